-- The string library, on lines and on whole pages.
local lines = {}
for n = 1, 200 do lines[n] = string.format("entry %d weighs %d grams", n, n * n) end

local total = 0
for _ = 1, 4000 do
  local page = table.concat(lines, "\n"):upper()
  for weight in page:gmatch("WEIGHS (%d+)") do total = total + tonumber(weight) end
  total = total + #page:gsub("GRAMS", "g") + page:find("ENTRY 200", 1, true)
end
print(total)
