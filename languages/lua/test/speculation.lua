-- What the programs of speculation.test.ts work on. Each turn may change a type, a shape or a metatable.
local Shape = { size = 7 }
Shape.__index = Shape
function Shape:hit(amount)
  self.size = (self.size + amount) % 50
  return self.size
end

local Circle = setmetatable({}, Shape)
Circle.__index = Circle
function Circle.__add(_, other) return other end
function Circle:hit(amount) return amount, self.size end

local function shape(turn)
  if turn % 3 == 0 then return setmetatable({ size = turn }, Shape) end
  if turn % 3 == 1 then return setmetatable({ 4, 5, radius = 1, size = 0.5 }, Circle) end
  return setmetatable({}, { __index = Shape })
end

local function number(value) return math.type(value) and value == value and value or 2 end
local function index(value) return math.type(value) == "integer" and value % 6 or 1 end
local function several(count, ...) return select(index(count) % 2 + 1, ...) end

local function each(count, visit)
  for k = 1, count do visit(k) end
  return count
end

local held = shape(0)
local alias = held
local items = { 1, 2, 3, 4, size = 3 }
total = 0

local function show(value)
  if value ~= value then return "nan" end
  return type(value) == "table" and "table" or tostring(value)
end

local function drive(body)
  for turn = 1, 40 do
    local isFine, result = pcall(body, turn, turn < 30 and turn or turn / 2)
    print(isFine, show(result), show(total), show(held.size), show(items[2]), show(items.size))
  end
end
