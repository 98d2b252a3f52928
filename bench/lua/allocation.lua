-- Keeps a cache of records alive while replacing them, among much short-lived garbage. An argument scales both.
local size = 20000 * (tonumber(arg[1]) or 1)

local function record(id)
  return { id = id, name = "user" .. id, position = { x = id, y = -id }, scores = { id % 7, id % 11, id % 13 } }
end

local function moved(point, by) return { x = point.x + by, y = point.y - by } end

local cache, total = {}, 0
for id = 1, size do cache[id] = record(id) end
for step = 1, size * 10 do
  local slot = step * 7919 % size + 1
  local old = cache[slot]
  total = total + moved(old.position, old.scores[2]).x % 10 + #old.name
  cache[slot] = record(step)
end
print(total)
