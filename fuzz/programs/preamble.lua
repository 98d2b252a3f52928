-- What generated programs work on. Each turn may change a type, a shape, a metatable or a definition.
local Shape = { size = 7 }
Shape.__index = Shape
function Shape:hit(amount)
  self.size = (self.size + amount) % 50
  return self.size
end

local Circle = setmetatable({}, Shape)
Circle.__index = Circle
function Circle:hit(amount) return amount, self.size end

local function number(value) return math.type(value) and value == value and value or 2 end
local function index(value) return math.type(value) == "integer" and value % 6 or 1 end
local function integer(value) return math.type(value) == "integer" and value or 3 end
local function several(count, ...) return select(index(count) % 2 + 1, ...) end

local function show(value)
  if value ~= value then return "nan" end
  if type(value) == "table" or type(value) == "function" then return type(value) end
  if type(value) == "string" then return (value:gsub("^[^\n]-%.lua:", ""):gsub("%-nan", "nan"):sub(1, 90)) end
  return tostring(value)
end

-- Every operator works on one of these, so it can take a number's place.
local Boxed = {}
local function box(value) return setmetatable({ value = value }, Boxed) end
local function open(value) return number(type(value) == "table" and rawget(value, "value") or value) end
for at, event in ipairs { "add", "sub", "mul", "div", "mod", "idiv", "band", "bor", "bxor", "shl", "shr", "unm", "bnot" } do
  Boxed["__" .. event] = function(left, right) return open(left) - open(right) + at end
end
function Boxed.__lt(left, right) return open(left) < open(right) end
function Boxed.__le(left, right) return open(left) <= open(right) and 0 end
function Boxed.__eq(left, right) return open(left) == open(right) end
function Boxed.__call(self, value) return open(self), value end

local function shape(turn)
  if turn % 3 == 0 then return setmetatable({ size = turn }, Shape) end
  if turn % 3 == 1 then return setmetatable({ 4, 5, radius = 1, size = 0.5 }, Circle) end
  return setmetatable({}, { __index = Shape })
end

local function each(count, visit)
  for k = 1, count do visit(k) end
  return count
end

local function sum(...)
  local result = select("#", ...)
  for at = 1, result do result = result + number((select(at, ...))) end
  return result
end

local function descend(depth, value)
  if depth == 0 then return value end
  if depth % 2 == 0 then return descend(depth - 1, value + 1) end
  return 1 + descend(depth - 1, value)
end

local function upTo(count)
  return coroutine.wrap(function()
    for k = 1, count do coroutine.yield(k) end
  end)
end

local log = {}
local function note(...)
  for at = 1, select("#", ...) do
    if #log < 200 then log[#log + 1] = show((select(at, ...))) end
  end
end

local function closing(value) return setmetatable({}, { __close = function(_, failure) note(value, failure) end }) end

local held = shape(0)
local alias = held
local items = { 1, 2, 3, 4, size = 3 }
-- It never has a hole, so its length is defined.
local list = { 1, 2, 3, 4, 5, 6 }
local kept = function() return 1 end
total = 0
step = 1
function scale(value) return value * 2 end

local function drive(body)
  for turn = 1, 40 do
    local thread = coroutine.create(body)
    repeat
      note(coroutine.resume(thread, turn, turn < 30 and turn or turn / 2, turn, 2))
    until coroutine.status(thread) == "dead"
    coroutine.close(thread)
    print(table.concat(log, " "), show(total), show(held.size), show(items[2]), show(items.size), #list, show(list[1]))
    log = {}
  end
end
