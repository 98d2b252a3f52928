-- Makes and calls closures: counters, composition, iterators and varargs.
local function counter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end

local function compose(f, g)
  return function(...) return f(g(...)) end
end

local function range(last)
  local i = 0
  return function()
    i = i + 1
    if i <= last then return i end
  end
end

local function map(items, transform)
  local out = {}
  for i, item in ipairs(items) do out[i] = transform(item) end
  return out
end

local function sum(...)
  local total = 0
  for i = 1, select("#", ...) do total = total + select(i, ...) end
  return total
end

local total = 0
for round in range(200000) do
  local tick = counter(round % 7)
  local scale = compose(function(x) return x * 2 end, function(x) return x + tick() end)
  total = total + sum(table.unpack(map({ 1, 2, 3, 4, 5, round }, scale))) % 1000
end
print(total)
