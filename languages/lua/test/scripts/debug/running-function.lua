local function caller()
  return debug.getinfo(2, "f").func
end

local function single()
  return (caller())
end
print(single() == single) -- expect: true

-- What Lua 5.1's `setfenv(1, ...)` is written with.
local function isolated()
  debug.upvaluejoin(caller(), 1, load("", "", "t", { answer = 42 }), 1)
  local function read() return answer end
  return read()
end
print(isolated(), answer) -- expect: 42	nil

-- Unlike in Lua, one closure among several is not found.
local several = {}
for index = 1, 2 do
  several[index] = function() return index, (caller()) end
end
print(select(2, pcall(several[1])):match("not supported")) -- expect: not supported
