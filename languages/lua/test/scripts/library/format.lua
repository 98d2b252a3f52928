local format = string.format
print(format("[%5d] [%-5d] [%05d] [%+d] [% d] [%.3d]", 42, 42, -42, 42, 42, 7)) -- expect: [   42] [42   ] [-0042] [+42] [ 42] [007]
print(format("%x %X %#x %o %c %i", 255, 255, 255, 8, 65, 3.0), format("%x %d", -1, math.mininteger)) -- expect: ff FF 0xff 10 A 3	ffffffffffffffff -9223372036854775808
print(format("%f %.0f %.0f %.2f %10.3f|%-10.1f|", 1 / 3, 0.5, 1.5, 2.675, math.pi, -0.0)) -- expect: 0.333333 0 2 2.67      3.142|-0.0      |
print(format("%e %.2E %g %g %g %#g", 12345.678, 0.00012, 1e5, 1e-5, 123456789, 1)) -- expect: 1.234568e+04 1.20E-04 100000 1e-05 1.23457e+08 1.00000
print(format("%a %A %.1a %a", 1, 0.1, 1.96875, 5e-324)) -- expect: 0x1p+0 0X1.999999999999AP-4 0x2.0p+0 0x0.0000000000001p-1022
print(format("%5.1f %f %.20f", math.huge, -math.huge, 0.1), #format("%.99f", 1e308)) -- expect:   inf -inf 0.10000000000000000555	409
print(format("[%s] [%6s] [%-6s] [%.2s] %%", nil, true, 1.5, "abc")) -- expect: [nil] [  true] [1.5   ] [ab] %
print(format("%s", setmetatable({}, { __tostring = function() return "mine" end }))) -- expect: mine
print(format("%q %q %q %q %q", 'a"\\\0001\r', 0.5, math.mininteger, 1 / 0, 0 / 0)) -- expect: "a\"\\\0001\13" 0x1p-1 0x8000000000000000 1e9999 (0/0)
print(format("%p", 1), format("%p", format) == format("%p", format), format("%p", {}) ~= "(null)") -- expect: (null)	true	true

print(pcall(format, "%d", 1.5)) -- expect: false	bad argument #2 to 'string.format' (number has no integer representation)
print(pcall(format, "%+x", 1.5)) -- expect: false	bad argument #2 to 'string.format' (number has no integer representation)
print(pcall(format, "%+c", 1.5)) -- expect: false	invalid conversion specification: '%+c'
print(pcall(format, "%d")) -- expect: false	bad argument #2 to 'string.format' (no value)
print(pcall(format, "%y", 1)) -- expect: false	invalid conversion '%y' to 'format'
print(pcall(format, "%100d", 1)) -- expect: false	invalid conversion specification: '%100d'
print(pcall(format, "%#s", "a")) -- expect: false	invalid conversion specification: '%#s'
print(pcall(format, "%5q", "a")) -- expect: false	specifier '%q' cannot have modifiers
print(pcall(format, "%q", {})) -- expect: false	bad argument #2 to 'string.format' (value has no literal form)
print(pcall(format, "%5s", "a\0b")) -- expect: false	bad argument #2 to 'string.format' (string contains zeros)

-- When both are wrong, the value is blamed before the directive, except for hexadecimal floats.
print(select(2, pcall(string.format, "%100g", "x")):match("%(.*")) -- expect: (number expected, got string)
print(select(2, pcall(string.format, "%100a", "x"))) -- expect: invalid conversion specification: '%100a'
