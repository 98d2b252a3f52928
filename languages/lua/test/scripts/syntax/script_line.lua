#!lua -- anything
print(arg[0]:match("[%w_]+%.lua$"), select("#", ...)) -- expect: script_line.lua	0
setmetatable({}, { __gc = function() print("finalised") end })
error("stop") -- expect runtime error: script_line.lua:4: stop
-- expect: finalised
