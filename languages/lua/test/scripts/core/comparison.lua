local try = require("try")

local function less(a, b) return a < b end
local function atLeast(a, b) return a >= b end
local function equal(a, b) return a == b end
for i = 1, 300 do assert(less(i, 301) and atLeast(i, 1) and equal(i, i)) end

-- A float cannot hold every integer, and the comparison is exact all the same.
local big, nan = math.maxinteger, 0 / 0
print(less(big, 2^63), equal(big, 2^63), atLeast(2^53, (1 << 53) + 1), equal(1 << 53, 2^53), equal(-2^63, math.mininteger)) -- expect: true	false	false	true	true
print(less(1, 1.5), less(1.5, 1), equal(1, 1.0), equal(0.0, -0.0), equal(1 << 60, 1 << 60)) -- expect: true	false	true	true	true
print(less(nan, big), less(big, nan), atLeast(nan, big), atLeast(big, nan), equal(nan, nan)) -- expect: false	false	false	false	false

local long = ("x"):rep(50)
print(less("a", "b"), less("a\0b", "a\0c"), atLeast("", "a"), equal(long, ("x"):rep(50)), equal(long, "x"), equal("1", 1)) -- expect: true	true	false	true	false	false
print(equal(nil, false), equal(print, print), equal({}, {}), equal(1.5, {}), equal(true, true)) -- expect: false	true	false	false	true

local Version = {}
function Version.__eq(a, b) return a[1] == b[1] and "truthy" end
function Version.__lt(a, b) return a[1] < b[1] end
function Version.__le(a, b) return a[1] <= b[1] end
local one, two = setmetatable({ 1 }, Version), setmetatable({ 2 }, Version)
print(equal(one, { 1 }), equal({ 2 }, two), equal(one, two), equal(one, 1), less(one, two), atLeast(one, two)) -- expect: true	true	false	false	true	false

print(try(less, 1, "2")) -- expect: false	line 3: attempt to compare number with string
print(try(atLeast, {}, nil)) -- expect: false	line 4: attempt to compare nil with table
print(try(less, {}, {})) -- expect: false	line 3: attempt to compare two table values
