-- Generators, a pipeline, a recursive walk and a scheduler of short-lived tasks.
local function numbers(last)
  return coroutine.wrap(function()
    for i = 1, last do coroutine.yield(i) end
  end)
end

local function filter(source, keep)
  return coroutine.wrap(function()
    for item in source do
      if keep(item) then coroutine.yield(item) end
    end
  end)
end

local function walk(depth)
  if depth == 0 then return coroutine.yield(1) end
  walk(depth - 1)
  walk(depth - 1)
end

local total = 0
for item in filter(numbers(1500000), function(n) return n % 3 == 0 end) do total = total + item end
for leaf in coroutine.wrap(function() walk(19) end) do total = total + leaf end

local function task(value)
  for _ = 1, 10 do value = value + coroutine.yield(value) end
  return value
end

for _ = 1, 80 do
  local tasks = {}
  for i = 1, 1000 do tasks[i] = coroutine.create(task) end
  while coroutine.status(tasks[1]) ~= "dead" do
    for i, running in ipairs(tasks) do total = total + select(2, coroutine.resume(running, i)) end
  end
end
print(total)
