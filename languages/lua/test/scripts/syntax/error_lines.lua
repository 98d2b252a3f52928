local function failure(code) print(select(2, pcall(load(code, "=x")))) end

failure("local a = {}\nreturn 1\n+\na") -- expect: x:3: attempt to perform arithmetic on a table value (local 'a')
failure("local t = {}\nt\n:run\n(\n)") -- expect: x:4: attempt to call a nil value (method 'run')
failure("local t\nreturn (function() t:run() end)()") -- expect: x:2: attempt to index a nil value (upvalue 't')
failure("local t = {}\nreturn t.a\n.b") -- expect: x:3: attempt to index a nil value (field 'a')
failure("local t = {} return t[1][2]") -- expect: x:1: attempt to index a nil value (field 'integer index')
failure("return 'a' .. 'b' .. none .. 'c'") -- expect: x:1: attempt to concatenate a nil value (global 'none')
failure("function none.f()\n\nend") -- expect: x:1: attempt to index a nil value (global 'none')
failure("for _ in\n5 do end") -- expect: x:2: attempt to call a number value (for iterator 'for iterator')
failure("\r\r\n\n\r\nerror('here')") -- expect: x:5: here
