local try = require("try")

local function values(start, limit, step)
  local seen = {}
  for i = start, limit, step do
    seen[#seen + 1] = i
    if #seen == 4 then break end
  end
  return "[" .. table.concat(seen, " ") .. "]"
end
for _ = 1, 200 do values(1, 3, 1) end

local big, small = math.maxinteger, math.mininteger
print(values(1, 3, 1), values(3, 1, -1), values(1, 0, 1), values(1, 2.9, 1), values(-1, -2.9, -1))
print(values(big - 1, big, 1), values(small + 1, -math.huge, -1), values(1, math.huge, big))
print(values((1 << 48) - 1, (1 << 48) + 1, 1), values(1, 0 / 0, 1), values(big, -1e300, 1))
print(values(1.0, 2, 1), values(1, 2, 0.5), values(1, 0, -0.5), values(1, "2", 1))
print(try(values, 1, 2, 0))
print(try(values, 1, {}, 1))
print(try(values, nil, 2, 1))
