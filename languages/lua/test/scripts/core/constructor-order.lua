-- An item wins over a key of its index, wherever that stands among its group of fifty.
local one, three = 1.0, 3
print(({ "item", [1] = "key" })[1], ({ [1] = "key", "item" })[1]) -- expect: item	item
print(table.unpack({ "a", "b", [one] = "key", [three] = "c", ["2"] = "text" })) -- expect: a	b	c
print(({ nil, [1] = "key" })[1]) -- expect: nil

local function first(count)
  return load("return {" .. ("'item', "):rep(count) .. "[1] = 'key' }")()[1]
end
print(first(49), first(50), first(51)) -- expect: item	key	key
print((select(2, pcall(function() return { 1, [nil] = 2 } end)):match(":%d+: .*"))) -- expect: :11: table index is nil
