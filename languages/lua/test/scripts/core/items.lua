local try = require("try")

local function get(list, key) return list[key] end
local function set(list, key, value) list[key] = value end

local list = {}
for i = 1, 500 do list[#list + 1] = i end
for i = 1, 500 do set(list, i, get(list, i) * 2) end
print(#list, get(list, 500), get(list, 501), get(list, 0), get(list, 2.0), get(list, "2")) -- expect: 500	1000	nil	nil	4	nil
for _ = 1, 498 do list[#list] = nil end
print(#list) -- expect: 2

set(list, 2^53, "float")
set(list, 1.5, "fraction")
print(get(list, 1 << 53), get(list, 1.5), get(list, nil), get(list, 0 / 0)) -- expect: float	fraction	nil	nil
print(try(set, list, nil, 1)) -- expect: false	line 4: table index is nil
print(try(set, list, 0 / 0, 1)) -- expect: false	line 4: table index is NaN

local proxy = setmetatable({ 1, nil, 3 }, {
  __index = function(_, key) return -key end,
  __newindex = function(self, key, value) rawset(self, key, value * 10) end,
  __len = function() return "long" end,
})
print(get(proxy, 2), get(proxy, 9), #proxy) -- expect: -2	-9	long
set(proxy, 1, 5)
set(proxy, 2, 5)
print(get(proxy, 1), get(proxy, 2)) -- expect: 5	50

-- A constructor that has learnt to leave room still makes tables that look the same.
local function grown(count)
  local made = { "first", name = "n" }
  for i = 2, count do made[i], made["k" .. i] = i, i end
  return made
end
for _ = 1, 300 do grown(6) end
local keys = 0
for _ in pairs(grown(1)) do keys = keys + 1 end
print(keys, #grown(1), #grown(30), grown(30).k30) -- expect: 2	1	30	30

local function pack(...) return { ... } end
print(#pack(), #pack(1, nil, 3), #{ 1, nil, 3 }, ({ [1] = "keyed", [2] = "kept", (pack(1))[1] })[2]) -- expect: 0	3	3	kept
print(({ [1] = "keyed", table.unpack({ "spread" }) })[1]) -- expect: spread

local mixed = { 10, 20, 30, x = 1, y = 2, [1.5] = 3, [true] = 4 }
local pairCount = 0
for outer in pairs(mixed) do
  for _ in pairs(mixed) do pairCount = pairCount + 1 end
  mixed[outer] = nil
end
print(pairCount, next(mixed)) -- expect: 28	nil
print(try(next, { 1 }, 0)) -- expect: false	invalid key to 'next'

local sum = 0
for _, value in ipairs(setmetatable({ 1, 2 }, { __index = { [3] = 30 } })) do sum = sum + value end
print(sum) -- expect: 33
