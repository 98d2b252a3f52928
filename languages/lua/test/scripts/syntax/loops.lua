local closures = {}
for i = 1, 3 do
  closures[i] = function() return i end
  i = i * 10
end
print(closures[1](), closures[3]()) -- expect: 10	30

local turns = 0
for _ = math.maxinteger - 1, math.maxinteger do turns = turns + 1 end
for _ = 1, 0 do turns = turns + 100 end
for _ = 1, 0, -0.5 do turns = turns + 1 end
print(turns) -- expect: 5

for same, same in ipairs({ "a", "b" }) do io.write(same) end
print() -- expect: ab

local n = 0
repeat
  local done = n == 2
  n = n + 1
until done
print(n) -- expect: 3

for i = 1, 3 do
  if i == 2 then goto continue end
  local shown = i
  io.write(shown)
  ::continue::
end
print() -- expect: 13

local guard = setmetatable({}, { __close = function() print("closed") end })
for _ in next, { 1, 2 }, nil, guard do break end -- expect: closed
