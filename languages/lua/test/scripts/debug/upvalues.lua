local a, b = 1, 2
local function first() return a end
local function both() return b, a end

print(debug.getupvalue(both, 2)) -- expect: a	1
print(debug.setupvalue(first, 1, 10), a, debug.getupvalue(first, 2)) -- expect: a	10
print(debug.upvalueid(first, 1) == debug.upvalueid(both, 2), debug.upvalueid(first, 2)) -- expect: true	nil

debug.upvaluejoin(first, 1, both, 1)
print(first()) -- expect: 2

local chunk = load("return name")
print(debug.setupvalue(chunk, 1, { name = "other" }), chunk()) -- expect: _ENV	other

debug.sethook()
debug.sethook(print, "l") -- expect runtime error: hooks are not supported
