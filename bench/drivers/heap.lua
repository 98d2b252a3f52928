-- Runs a program in lua5.4, and reports on standard error the most bytes that it held at any thousandth instruction.
local peak = 0
debug.sethook(function() peak = math.max(peak, collectgarbage("count")) end, "", 1000)

arg = table.move(arg, 1, #arg, 0, {})
dofile(arg[0])
io.stderr:write(("%.0f"):format(peak * 1024))
