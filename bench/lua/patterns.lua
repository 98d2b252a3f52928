-- Reads a log with find, match, gmatch and gsub.
local verbs = { "GET", "POST", "PUT", "DELETE" }
local lines = {}
for i = 1, 2000 do
  lines[i] = ("  10.0.%d.%d [2024-%02d-%02d] %s /shop/item_%d?user=u%d&page=%d took %dms  "):format(
    i % 256, i * 7 % 256, i % 12 + 1, i % 28 + 1, verbs[i % 4 + 1], i, i % 50, i % 9, i * 37 % 900)
end
local log = table.concat(lines, "\n")

local total = 0
for _ = 1, 25 do
  for line in log:gmatch("[^\n]+") do
    local trimmed = line:match("^%s*(.-)%s*$")
    local _, month, day = trimmed:match("%[(%d+)-(%d+)-(%d+)%]")
    total = total + #trimmed + tonumber(month) + tonumber(day) + trimmed:find("took", 1, true)
    for key, value in trimmed:gmatch("(%w+)=(%w+)") do total = total + #key + #value end
    if trimmed:find("P%u+ /") then total = total + 1 end
  end

  local squeezed, gaps = log:gsub("%s+", " ")
  local doubled = log:gsub("(%d+)ms", function(ms) return ms * 2 .. "ms" end)
  local lowered = log:gsub("%u+", { GET = "get", PUT = "put" })
  total = total + #squeezed + gaps + #doubled + #lowered
end
print(total)
