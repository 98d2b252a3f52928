-- Runs for long enough to be specialised, and to fall back. It also has most kinds of statement, for the front end.
local Counter = {}
Counter.__index = Counter

function Counter.new(...)
  return setmetatable({ total = 0, recent = { ... } }, Counter)
end

function Counter:add(amount)
  if amount > 100 and not self.isClosed then
    self.total = self.total + amount % 7
  elseif amount == -1 or #self.recent ~= 2 then
    error("cannot add " .. amount)
  else
    self.total = self.total * 2 // 3
  end
end

local counter = Counter.new(0, 0)
local function run(from, to, visit)
  for turn = from, to do
    counter.recent[(turn & 1) + 1] = turn
    visit({ amount = counter.recent[1] })
  end
end

do
  local rounds, scale = 0, 1
  while rounds < 4 do
    run(1, 100000, function(item) counter:add(item.amount * scale) end)
    rounds, scale = rounds + 1, rounds > 1 and 0.5 or 1
  end
end

--[[ A module that is not there, and a chunk that is loaded by the program. ]]
local isFound = pcall(require, 'absent')
for _, text in ipairs { "return 1.0e3" } do
  print(("%s %.0f"):format(isFound, load(text)() + counter.total))
end
