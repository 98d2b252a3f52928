-- Tight loops over an array, where a step is as short as it gets.
local function countPrimes(limit)
  local composite, count = {}, 0
  for n = 1, limit do composite[n] = false end
  for n = 2, limit do
    if not composite[n] then
      count = count + 1
      for multiple = n * n, limit, n do composite[multiple] = true end
    end
  end
  return count
end

local total = 0
for _ = 1, 1000 do total = total + countPrimes(50000) end
print(total)
