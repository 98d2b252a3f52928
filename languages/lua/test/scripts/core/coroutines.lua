local co = coroutine.create(function(...)
  local more = { coroutine.yield(...) }
  return #more, coroutine.isyieldable()
end)
print(coroutine.resume(co, 1, 2, 3, 4, 5, 6))
print(coroutine.status(co), coroutine.resume(co, "a", "b"))
print(coroutine.status(co), coroutine.resume(co))
print(coroutine.isyieldable(), select(2, coroutine.running()), pcall(coroutine.yield))

local across = coroutine.wrap(function()
  local lazy = setmetatable({}, { __index = function(_, key) return coroutine.yield(key) end })
  local _, failure = pcall(function() error(lazy.question, 0) end)
  for item in function() return coroutine.yield(failure) end do failure = item end
  return "end"
end)
print(across(), across("answer"), across("item"), across(nil))
print(pcall(across))

local outer
outer = coroutine.create(function()
  return coroutine.wrap(function() return coroutine.status(outer), coroutine.resume(outer) end)()
end)
print(coroutine.resume(outer))

local closed = {}
local function holding(failure)
  local held <close> = setmetatable({}, { __close = function(_, cause) closed[#closed + 1] = tostring(cause) end })
  if failure then error(failure, 0) end
  coroutine.yield()
end
local paused, failed = coroutine.create(holding), coroutine.create(holding)
coroutine.resume(paused)
coroutine.resume(failed, "broken")
print(#closed, coroutine.close(paused), coroutine.close(failed))
print(coroutine.close(failed), pcall(coroutine.wrap(holding), "wrapped"))
print(table.concat(closed, " "))

local function nest() return coroutine.wrap(nest)() end
print(select(2, pcall(nest)):find("C stack overflow") ~= nil)

local sum = 0
for value in coroutine.wrap(function() for i = 1, 1000 do coroutine.yield(i) end end) do sum = sum + value end
print(sum)
