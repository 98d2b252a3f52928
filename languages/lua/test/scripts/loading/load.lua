print(load("return ...")(1, 2)) -- expect: 1	2
print(load("return x", "name", "t", { x = "own" })()) -- expect: own
print(pcall(load("return x", "=c", "t", nil))) -- expect: false	c:1: attempt to index a nil value (upvalue '_ENV')
print(load("return '\xff\xc3\xa9\xed\xb2\x80'")():byte(1, -1)) -- expect: 255	195	169	237	178	128

local pieces = { "ret", "urn ", 4, "2", "", "ignored" }
print(load(function() return table.remove(pieces, 1) end)()) -- expect: 42
print(load(function() error("broken", 0) end)) -- expect: nil	broken

print(load("x =")) -- expect: nil	[string "x ="]:1: unexpected symbol near <eof>
print(load("x\n=")) -- expect: nil	[string "x..."]:2: unexpected symbol near <eof>
print(load("#!/bin/lua", "@file")) -- expect: nil	file:1: unexpected symbol near '#'
print(load("return 1", "c", "b")) -- expect: nil	attempt to load a text chunk (mode is 'b')
print(load("\27Lua")) -- expect: nil	attempt to load a binary chunk: binary chunks are not supported
