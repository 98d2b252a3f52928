local co = coroutine.create(function(...)
  local more = { coroutine.yield(...) }
  return #more, coroutine.isyieldable()
end)
print(coroutine.resume(co, 1, 2, 3, 4, 5, 6)) -- expect: true	1	2	3	4	5	6
print(coroutine.status(co), coroutine.resume(co, "a", "b")) -- expect: suspended	true	2	true
print(coroutine.status(co), coroutine.resume(co)) -- expect: dead	false	cannot resume dead coroutine
print(coroutine.isyieldable(), select(2, coroutine.running()), pcall(coroutine.yield)) -- expect: false	true	false	attempt to yield from outside a coroutine

local across = coroutine.wrap(function()
  local lazy = setmetatable({}, { __index = function(_, key) return coroutine.yield(key) end })
  local _, failure = pcall(function() error(lazy.question, 0) end)
  for item in function() return coroutine.yield(failure) end do failure = item end
  return "end"
end)
print(across(), across("answer"), across("item"), across(nil)) -- expect: question	answer	item	end
print(pcall(across)) -- expect: false	cannot resume dead coroutine

local outer
outer = coroutine.create(function()
  return coroutine.wrap(function() return coroutine.status(outer), coroutine.resume(outer) end)()
end)
print(coroutine.resume(outer)) -- expect: true	normal	false	cannot resume non-suspended coroutine

local closed = {}
local function holding(failure)
  local held <close> = setmetatable({}, { __close = function(_, cause) closed[#closed + 1] = tostring(cause) end })
  if failure then error(failure, 0) end
  coroutine.yield()
end
local paused, failed = coroutine.create(holding), coroutine.create(holding)
coroutine.resume(paused)
coroutine.resume(failed, "broken")
print(#closed, coroutine.close(paused), coroutine.close(failed)) -- expect: 0	true	false	broken
print(coroutine.close(failed), pcall(coroutine.wrap(holding), "wrapped")) -- expect: true	false	wrapped
print(table.concat(closed, " ")) -- expect: nil broken wrapped

local function nest() return coroutine.wrap(nest)() end
print(select(2, pcall(nest)):find("C stack overflow") ~= nil) -- expect: true

local sum = 0
for value in coroutine.wrap(function() for i = 1, 1000 do coroutine.yield(i) end end) do sum = sum + value end
print(sum) -- expect: 500500
