-- Sorts numbers, strings and records, with and without a comparator.
local seed = 42
local function random()
  seed = seed * 16807 % 2147483647
  return seed
end

local function sorted(count, make, before)
  local items = {}
  for i = 1, count do items[i] = make(i) end
  table.sort(items, before)
  return items
end

local function word() return "w" .. random() % 100000 end
local function record(id) return { id = id, score = random() % 1000 } end
local function byScore(a, b)
  if a.score ~= b.score then return a.score > b.score end
  return a.id < b.id
end

for _ = 1, 4 do
  print(
    sorted(60000, random)[1000],
    sorted(60000, random, function(a, b) return a > b end)[1000],
    sorted(30000, word)[1000],
    sorted(30000, record, byScore)[1000].id
  )
end
