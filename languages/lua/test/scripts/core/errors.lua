local try = require("try")

print(try(error, "no place"))
print(try(function() error("here") end))
print(try(function() error("none", 0) end))
local function blame() error("caller", 2) end
print(try(function()
  blame()
end))
print(select(2, pcall(error, { code = 7 })).code, pcall(error))

print(try(string.rep))
print(try(function() return ("x"):rep({}) end))
print(try(function() local object = { rep = string.rep }; object:rep(1) end))
print(try(setmetatable, {}))
print(try(function(...) return ... end, 1, 2, 3, 4, 5, 6))
print(xpcall(function(...) return ... end, print, 1, 2, 3, 4, 5))
print(assert(1, 2, 3, 4, 5))
print(select(-2, "a", "b", "c"))

print(xpcall(function() error({ 5 }) end, function(failure) return failure[1] + 1 end))
print(xpcall(error, function(count) return count < 3 and error(count + 1) or count end, 0))

local function endless() return 1 + endless() end
print(select(2, pcall(endless)):find("stack overflow") ~= nil)

local log = {}
local function resource(label, failure)
  return setmetatable({}, { __close = function(_, cause)
    log[#log + 1] = label .. ":" .. tostring(cause)
    if failure then error(failure, 0) end
  end })
end
print(try(function()
  local a <close> = resource("a")
  do local b <close> = resource("b") end
  local c <close> = resource("c", "second")
  error("first", 0)
end))
print(table.concat(log, " "))
print(try(function() local wrong <close> = 1 end))
