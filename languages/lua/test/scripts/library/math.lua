print(math.floor(-2.5), math.ceil(-2.5), math.floor(1e100), math.floor(2 ^ 60), math.abs(math.mininteger), math.abs(-0.0)) -- expect: -3	-2	1e+100	1152921504606846976	-9223372036854775808	0.0
print(math.max(1, 2.5, 2), math.min(3, 1, 1.0), math.max(1, 2, 3, 4, 5, 6)) -- expect: 2.5	1	6
print(math.fmod(-7, 2), math.fmod(7, -2.0), math.fmod(math.mininteger, -1), math.modf(-3.25)) -- expect: -1	1.0	0	-3	-0.25
print(math.modf(math.huge)) -- expect: inf	0.0
print(math.sqrt(16), math.log(8, 2), math.log(1000, 10), math.exp(0), math.atan(1, -1), math.deg(math.pi)) -- expect: 4.0	3.0	3.0	1.0	2.3561944901923	180.0
print(math.tointeger(3.0), math.tointeger(3.5), math.type(1), math.type(1.0), math.type("1"), math.ult(1, -1)) -- expect: 3	nil	integer	float	nil	true

math.randomseed(2031)
print(math.random(100), math.random(-5, 5), math.random(0), math.random()) -- expect: 48	-3	4385060905167643435	0.001011501156291

print(pcall(math.random, 2, 1)) -- expect: false	bad argument #1 to 'math.random' (interval is empty)
print(pcall(math.fmod, 1, 0)) -- expect: false	bad argument #2 to 'math.fmod' (zero)
print(pcall(math.max)) -- expect: false	bad argument #1 to 'math.max' (value expected)
print(pcall(math.floor, "x")) -- expect: false	bad argument #1 to 'math.floor' (number expected, got string)
