local code = [[
local Shape = {}
function Shape:area(scale, ...)
  local info = debug.getinfo(1)
  return info, debug.traceback("note"), debug.getinfo(Shape.area)
end
local info, trace, own = (function() return table.unpack({ Shape:area() }) end)()
return info, trace, own]]

local info, trace, own = load(code, "@shapes.lua")()
print(info.source, info.short_src, info.what, info.currentline) -- expect: @shapes.lua	shapes.lua	Lua	3
print(info.name, info.namewhat, info.linedefined, info.lastlinedefined) -- expect: area	method	2	5
print(own.nparams, own.isvararg, own.nups, own.currentline) -- expect: 2	true	2	-1
print((trace:gsub("\n\t[^\n]*\n\t%[C%]: in %?$", ""))) -- expect: note
-- expect: stack traceback:
-- expect: 	shapes.lua:4: in function 'Shape:area'
-- expect: 	shapes.lua:6: in function <shapes.lua:6>
-- expect: 	shapes.lua:6: in main chunk

print(debug.getinfo(1, "S").what, debug.getinfo(print).what, debug.getinfo(50)) -- expect: main	C	nil
print(debug.traceback(true)) -- expect: true

local co = coroutine.create(function()
  coroutine.yield()
end)
coroutine.resume(co)
print(debug.getinfo(co, 1, "l").currentline) -- expect: 24

local function deep(n) return n == 0 and debug.traceback() or (deep(n - 1)) end
print(deep(100):match("%(skipping %d+ levels%)")) -- expect: (skipping 81 levels)

print(debug.getinfo(2, "S").what, debug.getinfo(3), (pcall(debug.getlocal, 4, 1))) -- expect: C	nil	false
package.preload.library = function() print(debug.getinfo(3) ~= nil, (pcall(debug.getlocal, 4, 1))) end
require("library") -- expect: true	true

local chunk = load("collectgarbage() return debug.getinfo(1, 'f').func")
print(chunk() == chunk) -- expect: true
