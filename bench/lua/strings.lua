-- Builds, formats, slices and indexes strings.
local function report(rows)
  local lines = {}
  for i = 1, rows do
    lines[#lines + 1] = string.format("%5d %-8s %.2f", i, "item" .. i % 97, i / 8) .. ";" .. tostring(i * 3)
  end
  return table.concat(lines, "\n")
end

local function checksum(text)
  local sum = 0
  for i = 1, #text do sum = (sum * 31 + text:byte(i)) % 1000003 end
  return sum
end

local function distinctTriples(text)
  local seen, count = {}, 0
  for i = 1, #text - 2 do
    local triple = text:sub(i, i + 2)
    if not seen[triple] then seen[triple], count = true, count + 1 end
  end
  return count
end

local function visits(steps)
  local grid, cells = {}, 0
  for i = 1, steps do
    local key = i * 7 % 101 .. "," .. i * 13 % 103
    if not grid[key] then cells = cells + 1 end
    grid[key] = (grid[key] or 0) + 1
  end
  return cells
end

local function rotate(text)
  local out = ""
  for i = 1, #text do out = out .. string.char((text:byte(i) + 13) % 128) end
  return out:upper():reverse()
end

local total = 0
for round = 1, 30 do
  local text = report(4000 + round)
  total = total + checksum(text) + distinctTriples(text) + visits(20000) + checksum(rotate(text:sub(1, 2000)))
end
print(total)
