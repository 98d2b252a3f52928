collectgarbage("incremental")

local function count(entries)
  local total = 0
  for _ in pairs(entries) do total = total + 1 end
  return total
end

local kept = {}
local values, keys = setmetatable({}, { __mode = "v" }), setmetatable({}, { __mode = "k" })
local function fill()
  values[1], values.name, values.kept, values.text = {}, {}, kept, ("x"):rep(50)
  local key = {}
  keys[key], keys[kept] = { key }, {}
  local generator = coroutine.wrap(function() coroutine.yield() end)
  values.generator = generator
  generator()
end
fill()
collectgarbage()
print(count(values), count(keys)) -- expect: 2	1

local order = {}
local Logged = { __gc = function(object) order[#order + 1] = object[1] end }
local function drop()
  local all = {}
  for i = 1, 3 do all[i] = setmetatable(setmetatable({ i }, Logged), Logged) end
end
drop()
collectgarbage()
print(table.concat(order, " ")) -- expect: 3 2 1

local lives = 0
local Phoenix = {}
function Phoenix.__gc(object)
  lives = lives + 1
  if lives < 3 then setmetatable(object, Phoenix) end
end
local function hatch() setmetatable({}, Phoenix) end
hatch()
repeat local _ = {} until lives == 3
print(lives) -- expect: 3

lives = 2
hatch()
repeat local _ = function() return kept end until lives == 3
print(lives) -- expect: 3

lives = 2
local function nest() return #{ setmetatable({}, Phoenix) } end
nest()
repeat local _ = {} until lives == 3
print(lives) -- expect: 3

print(collectgarbage("stop"), collectgarbage("isrunning"), collectgarbage("restart"), collectgarbage("isrunning")) -- expect: 0	false	0	true
print(collectgarbage("incremental") ~= nil, collectgarbage("generational"), math.type(collectgarbage("count"))) -- expect: true	incremental	float

warn("@on")
local function spoil() setmetatable({}, { __gc = function() error("spoilt", 0) end }) end
spoil()
collectgarbage() -- expect: Lua warning: error in __gc (spoilt)
