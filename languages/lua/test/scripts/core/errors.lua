local try = require("try")

print(try(error, "no place")) -- expect: false	no place
print(try(function() error("here") end)) -- expect: false	line 4: here
print(try(function() error("none", 0) end)) -- expect: false	none
local function blame() error("caller", 2) end
print(try(function() -- expect: false	line 8: caller
  blame()
end))
print(select(2, pcall(error, { code = 7 })).code, pcall(error)) -- expect: 7	false	nil

print(try(string.rep)) -- expect: false	bad argument #1 to 'string.rep' (string expected, got no value)
print(try(function() return ("x"):rep({}) end)) -- expect: false	line 13: bad argument #1 to 'rep' (number expected, got table)
print(try(function() local object = { rep = string.rep }; object:rep(1) end)) -- expect: false	line 14: calling 'rep' on bad self (string expected, got table)
print(try(setmetatable, {})) -- expect: false	bad argument #2 to 'setmetatable' (nil or table expected, got no value)
print(try(function(...) return ... end, 1, 2, 3, 4, 5, 6)) -- expect: true	1	2	3	4	5	6
print(xpcall(function(...) return ... end, print, 1, 2, 3, 4, 5)) -- expect: true	1	2	3	4	5
print(assert(1, 2, 3, 4, 5)) -- expect: 1	2	3	4	5
print(select(-2, "a", "b", "c")) -- expect: b	c

print(xpcall(function() error({ 5 }) end, function(failure) return failure[1] + 1 end)) -- expect: false	6
print(xpcall(error, function(count) return count < 3 and error(count + 1) or count end, 0)) -- expect: false	3

local function endless() return 1 + endless() end
print(select(2, pcall(endless)):find("stack overflow") ~= nil) -- expect: true

local log = {}
local function resource(label, failure)
  return setmetatable({}, { __close = function(_, cause)
    log[#log + 1] = label .. ":" .. tostring(cause)
    if failure then error(failure, 0) end
  end })
end
print(try(function() -- expect: false	second
  local a <close> = resource("a")
  do local b <close> = resource("b") end
  local c <close> = resource("c", "second")
  error("first", 0)
end))
print(table.concat(log, " ")) -- expect: b:nil c:first a:second
print(try(function() local wrong <close> = 1 end)) -- expect: false	line 41: variable 'wrong' got a non-closable value
