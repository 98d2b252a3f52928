print(io.type(io.stdout), io.type(42), io.output() == io.stdout, io.write() == io.stdout) -- expect: file	nil	true	true
print(io.stdout:close()) -- expect: nil	cannot close standard file
print(pcall(io.write, {})) -- expect: false	bad argument #1 to 'io.write' (string expected, got table)
print(pcall(io.open, "name", "rw")) -- expect: false	bad argument #2 to 'io.open' (invalid mode)

-- Unlike `tostring`, `write` adds no ".0" to a whole float.
io.write(1, " ", 2.0, " ", -0.0, " ", 2.5, " ", 1e100, " ", math.mininteger, "\n") -- expect: 1 2 -0 2.5 1e+100 -9223372036854775808
io.stdout:write("in "):write("order, ")
print("with print") -- expect: in order, with print
