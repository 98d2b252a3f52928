-- Calls, allocation and collection.
local function grow(depth)
  if depth == 0 then return {} end
  return { left = grow(depth - 1), right = grow(depth - 1) }
end

local function count(tree)
  return tree.left and 1 + count(tree.left) + count(tree.right) or 1
end

local total = 0
for _ = 1, 400 do total = total + count(grow(14)) end
print(total)
