local text = "aé€😀"
print(utf8.char(97, 233, 8364, 128512), utf8.len(text), #text, #utf8.char(0x7fffffff)) -- expect: aé€😀	4	10	6
print(utf8.codepoint(text, 1, -1)) -- expect: 97	233	8364	128512
print(utf8.offset(text, 3), utf8.offset(text, -1), utf8.offset(text, 0, 5), utf8.offset(text, 9)) -- expect: 4	7	4	nil
print(utf8.len("ab\xff")) -- expect: nil	3
print(utf8.len("\u{d800}"), utf8.len("\u{d800}", 1, -1, true), utf8.len("\xc0\x80")) -- expect: nil	1	nil	1
print(select(2, text:gsub(utf8.charpattern, ""))) -- expect: 4

local found = {}
for position, code in utf8.codes(text) do
  found[#found + 1] = position .. ":" .. code
end
print(table.concat(found, " ")) -- expect: 1:97 2:233 4:8364 7:128512

print(pcall(utf8.codepoint, "\xff")) -- expect: false	invalid UTF-8 code
print(pcall(utf8.offset, text, 1, 3)) -- expect: false	initial position is a continuation byte
print(pcall(utf8.char, -1)) -- expect: false	bad argument #1 to 'utf8.char' (value out of range)
