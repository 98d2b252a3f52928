local word = "planet"
print(word:sub(2, 4), word:sub(-3), word:sub(0), #word:sub(5, 2), word:sub(math.mininteger, math.maxinteger)) -- expect: lan	net	planet	0	planet
print(word:byte(1), word:byte(-2, 100)) -- expect: 112	101	116
print(select("#", word:byte(7)), string.char(104, 105), #string.char()) -- expect: 0	hi	0
print(word:upper(), ("MiXed É"):lower(), word:reverse(), ("a\0b"):len()) -- expect: PLANET	mixed É	tenalp	3
print(("ab"):rep(3, "-"), #("ab"):rep(-1), #(""):rep(1000), #("x"):rep(1e5, "yz")) -- expect: ab-ab-ab	0	0	299998
print(string.len(1234), string.rep(1.5, 2), "10" + 5, "0x10" * "2", "7" // "2.0", -"3") -- expect: 4	1.51.5	15	32	3.0	-3

print(pcall(string.char, 256)) -- expect: false	bad argument #1 to 'string.char' (value out of range)
print(pcall(string.rep)) -- expect: false	bad argument #1 to 'string.rep' (string expected, got no value)
print(pcall(string.sub, word, 1.5)) -- expect: false	bad argument #2 to 'string.sub' (number has no integer representation)
print(pcall(string.rep, "abc", math.maxinteger)) -- expect: false	resulting string too large
