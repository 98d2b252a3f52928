local try = require("try")

local Vector = {}
local function vector(x) return setmetatable({ x = x }, Vector) end
local function valueOf(operand) return type(operand) == "table" and operand.x or operand end
function Vector.__mul(a, b) return vector(valueOf(a) * valueOf(b)), "dropped" end
function Vector.__unm(a) return vector(-a.x) end
function Vector.__concat(a, b) return "(" .. valueOf(a) .. "," .. valueOf(b) .. ")" end
function Vector.__tostring(a) return "<" .. a.x .. ">" end
function Vector.__call(self, ...) return self.x, select("#", ...), ... end

local function product(a, b) return a * b end
for _ = 1, 300 do product(product(vector(2), 3), -product(2, vector(1))) end
print(product(vector(2), vector(3)), product(2, vector(4)), product("2", vector(5)), -vector(1)) -- expect: <6>	<8>	<10>	<-1>
Vector.__mul = function() end
print(product(vector(2), 3)) -- expect: nil
Vector.__mul = 1
print(try(product, vector(2), 3)) -- expect: false	line 12: attempt to call a number value (metamethod 'mul')

print(1 .. 2.5 .. "x", "a" .. "b" .. vector(1) .. "c" .. "d", #(("y"):rep(300) .. 1 .. "z")) -- expect: 12.5x	ab(1,cd)	302
print(try(function() local missing; return "a" .. "b" .. missing .. "c" end)) -- expect: false	line 21: attempt to concatenate a nil value (local 'missing')

local function call(callee, ...) return callee(...) end
for _ = 1, 300 do call(vector(1), 2) end
print(call(vector(7), 1, 2, 3, 4, 5)) -- expect: 7	5	1	2	3	4	5
print(call(setmetatable({}, { __call = setmetatable({}, { __call = function(...) return select("#", ...) end }) }), 1)) -- expect: 3
print(try(call, {})) -- expect: false	line 23: attempt to call a table value (local 'callee')

local guarded = setmetatable({}, { __metatable = "hidden", __name = "Thing" })
print(getmetatable(guarded), try(setmetatable, guarded, {})) -- expect: hidden	false	cannot change a protected metatable
print(try(product, guarded, 1)) -- expect: false	line 12: attempt to perform arithmetic on a Thing value (local 'a')
for key, value in pairs(setmetatable({}, { __pairs = function() return next, { a = 1 } end })) do
  print(key, value) -- expect: a	1
end
