local function three() return 1, 2, 3 end
local function count(...) return select("#", ...) end

print(count(three(), three()), count((three())), count()) -- expect: 4	1	0
print(#{ three(), three() }, #{ three(), x = three() }) -- expect: 4	1

local a, b, c, d = 0, three()
print(a, b, c, d) -- expect: 0	1	2	3

local t, i = {}, 1
i, t[i] = i + 1, "first"
print(i, t[1], t[2]) -- expect: 2	first	nil

local function head(...) return (...), ... end
print(head("x", "y")) -- expect: x	x	y

local order = {}
local function seen(value) order[#order + 1] = value return value end
local mixed = { seen(1), x = seen(2), [seen(3) * 10] = seen(4), seen(5), x = seen(6), seen(7) }
print(table.concat(order), mixed[1], mixed[2], mixed[3], mixed[30], mixed.x) -- expect: 1234567	1	5	7	4	6

local made = 0
local function object() made = made + 1 return { is = function(self, other) return self ~= other end } end
print(object():is(nil), made) -- expect: true	1
