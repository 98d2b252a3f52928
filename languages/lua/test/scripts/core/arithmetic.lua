local try = require("try")

-- Each function's one site meets every form of operand, before and after it is warm.
local function warm(operate, a, b)
  for _ = 1, 300 do operate(a, b) end
  return operate
end
local big, small = math.maxinteger, math.mininteger

local add = warm(function(a, b) return a + b end, 1, 2)
print(add(1, 2), add(1.5, 2), add(1, 2.0), add(0.25, 0.5), add("10", 1), add("0x10", "1e1")) -- expect: 3	3.5	3.0	0.75	11	26.0
print(add((1 << 48) - 1, 1), add(1 << 48, -1), add(big, 1), add(big, 0.0)) -- expect: 281474976710656	281474976710655	-9223372036854775808	9.2233720368548e+18

local multiply = warm(function(a, b) return a * b end, 3, 4)
print(multiply(1 << 40, 1 << 20), multiply(1 << 40, 1 << 24), multiply(big, big), multiply(-0.0, 1)) -- expect: 1152921504606846976	0	1	-0.0

local divide = warm(function(a, b) return a // b end, 7, 2)
print(divide(7, 2), divide(-7, 2), divide(7, -2), divide(1 << 40, 3), divide(small, -1), divide(7.5, 2), divide(1, 0.0)) -- expect: 3	-4	-4	366503875925	-9223372036854775808	3.0	inf
print(try(divide, 1, 0)) -- expect: false	line 17: attempt to divide by zero

local modulo = warm(function(a, b) return a % b end, 7, 2)
print(modulo(7, 3), modulo(-7, 3), modulo(7, -3), modulo(small, -1), modulo(big, 10), modulo(0xffffffff, 1 << 32)) -- expect: 1	2	-2	0	7	4294967295
print(modulo(7.0, 3), modulo(-7.5, 2), modulo(7.5, -2), modulo(5, math.huge), modulo(-5, math.huge), modulo(2^60, 7)) -- expect: 1.0	0.5	-0.5	5.0	inf	1.0
print(try(modulo, 1, 0)) -- expect: false	line 21: attempt to perform 'n%0'

local shift = warm(function(a, b) return a << b end, 1, 2)
print(shift(1, 48), shift(1, 63), shift(1, 64), shift(-1, -1), shift(-1, small), shift(2.0, 3.0), shift(2^53, 1)) -- expect: 281474976710656	-9223372036854775808	0	9223372036854775807	0	16	18014398509481984
print(try(shift, 1, 1.5)) -- expect: false	line 26: number (local 'b') has no integer representation
print(try(shift, {}, 1)) -- expect: false	line 26: attempt to perform bitwise operation on a table value (local 'a')

local negate = warm(function(a) return -a end, 1)
print(negate(1), negate(-(1 << 48)), negate(small), negate(0.0), negate("2")) -- expect: -1	281474976710656	-9223372036854775808	-0.0	-2
print(7 / 2, 2 ^ 10, 2 ^ -1, (-8) ^ 2, ~0, 5 ~ 3, 1e15, 1e100, -1 / 0) -- expect: 3.5	1024.0	0.5	64.0	-1	6	1e+15	1e+100	-inf

local hash = 0
for i = 1, 1000 do hash = (hash * 6364136223846793005 + i) ~ (hash >> 33) end
print(hash) -- expect: -2605319819748884840

print(tonumber(" 0x1p4 "), tonumber("9223372036854775808"), tonumber("-9223372036854775808"), tonumber("0xffffffffffffffffff")) -- expect: 16.0	9.2233720368548e+18	-9223372036854775808	-1
print(tonumber("1e"), tonumber(""), tonumber("nan"), tonumber("1\0"), tonumber("-zz", 36), tonumber("8", 8)) -- expect: nil	nil	nil	nil	-1295	nil
