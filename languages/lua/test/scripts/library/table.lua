local list = { "b", "d" }
table.insert(list, "e")
table.insert(list, 1, "a")
table.insert(list, 3, "c")
print(table.concat(list), table.concat(list, ", ", 2, 4), table.concat({ 1, 2.5 }, "+")) -- expect: abcde	b, c, d	1+2.5
print(table.remove(list), table.remove(list, 1), table.remove({}), #list) -- expect: e	a	nil	3
print(table.unpack(list, 2, 5)) -- expect: c	d	nil	nil
print(table.pack(nil, nil).n, select("#", table.unpack({}, 1, 5000))) -- expect: 2	5000
print(table.concat(table.move({ 1, 2, 3 }, 1, 3, 2)), table.concat(table.move({ 1, 2, 3 }, 2, 3, 1))) -- expect: 1123	233

local behind = { 3, 1, 2 }
local proxy = setmetatable({}, { __index = behind, __newindex = behind, __len = function() return #behind end })
table.insert(proxy, 1, 4)
table.sort(proxy)
print(table.concat(proxy), next(proxy)) -- expect: 1234	nil

local words = { "pear", "Fig", "apple", "fig" }
table.sort(words)
print(table.concat(words, " ")) -- expect: Fig apple fig pear

local numbers = {}
for index = 1, 500 do
  numbers[index] = index * 7919 % 503
end
table.sort(numbers, function(a, b) return a > b end)
print(table.unpack(numbers, 1, 4)) -- expect: 502	501	500	499

print(pcall(table.insert, list, 9, "x")) -- expect: false	bad argument #2 to 'table.insert' (position out of bounds)
print(pcall(table.insert, list)) -- expect: false	wrong number of arguments to 'insert'
print(pcall(table.concat, { 1, {} })) -- expect: false	invalid value (table) at index 2 in table for 'concat'
print(pcall(table.unpack, {}, 1, 1e8)) -- expect: false	too many results to unpack
print(pcall(table.sort, { 1, "a" })) -- expect: false	attempt to compare string with number
print(pcall(table.sort, { 1, 2, 3, 4, 5 }, function() return true end)) -- expect: false	invalid order function for sorting
