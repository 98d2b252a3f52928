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
print(values(1, 3, 1), values(3, 1, -1), values(1, 0, 1), values(1, 2.9, 1), values(-1, -2.9, -1)) -- expect: [1 2 3]	[3 2 1]	[]	[1 2]	[-1 -2]
print(values(big - 1, big, 1), values(small + 1, -math.huge, -1), values(1, math.huge, big)) -- expect: [9223372036854775806 9223372036854775807]	[-9223372036854775807 -9223372036854775808]	[1]
print(values((1 << 48) - 1, (1 << 48) + 1, 1), values(1, 0 / 0, 1), values(big, -1e300, 1)) -- expect: [281474976710655 281474976710656 281474976710657]	[]	[]
print(values(1.0, 2, 1), values(1, 2, 0.5), values(1, 0, -0.5), values(1, "2", 1)) -- expect: [1.0 2.0]	[1.0 1.5 2.0]	[1.0 0.5 0.0]	[1 2]
print(try(values, 1, 2, 0)) -- expect: false	line 5: 'for' step is zero
print(try(values, 1, {}, 1)) -- expect: false	line 5: bad 'for' limit (number expected, got table)
print(try(values, nil, 2, 1)) -- expect: false	line 5: bad 'for' initial value (number expected, got nil)
