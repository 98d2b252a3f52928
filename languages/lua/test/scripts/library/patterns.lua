print(("one two"):find("two"), ("a.b"):find(".", 1, true), ("abc"):find("", 10), ("abc"):find("", 4)) -- expect: 5	2	nil	4	3
print(("key = value"):find("(%w+)%s*=%s*(%w+)")) -- expect: 1	11	key	value
print(("2031-07-04"):match("^(%d+)-(%d+)-(%d+)$")) -- expect: 2031	07	04
print(("  padded  "):match("^%s*(.-)%s*$"), ("abc"):match("()b()")) -- expect: padded	2	3
print(("f(a(b)c)d"):match("%b()"), ("THE (quick) fox"):match("%f[%l]%a+"), ([[say "hi" now]]):match("([\"'])(.-)%1")) -- expect: (a(b)c)	quick	"	hi
print(("a-]^z"):match("[%]^-]+"), ("x7_"):match("[^%a]+"), #("a\0b"):match("a%z?[\0]b")) -- expect: -]^	7_	3

local pairs_found = {}
for key, value in ("a=1, b=2, c=3"):gmatch("(%w)=(%w)", 2) do
  pairs_found[#pairs_found + 1] = value .. key
end
print(table.concat(pairs_found, " ")) -- expect: 2b 3c

print(("hello world"):gsub("(%w+) (%w+)", "%2 %1 %0 %%")) -- expect: world hello hello world %	1
print(("abc"):gsub("", "-")) -- expect: -a-b-c-	4
print(("abc d"):gsub("%w*", "x")) -- expect: x x	2
print(("$a $b $c"):gsub("%$(%w)", { a = 1, b = false })) -- expect: 1 $b $c	3
print(("1 2 3"):gsub("%d", function(digit) return digit * 2 end, 2)) -- expect: 2 4 3	2
print(("aaa"):gsub("^a", "b")) -- expect: baa	1

print(pcall(string.find, "a", "[a")) -- expect: false	malformed pattern (missing ']')
print(pcall(string.find, "a", "[a", 3)) -- expect: true	nil
print(pcall(string.find, "a", "a%")) -- expect: false	malformed pattern (ends with '%')
print(pcall(string.match, "a", "(a")) -- expect: false	unfinished capture
print(pcall(string.match, "a", "a)")) -- expect: false	invalid pattern capture
print(pcall(string.match, "a", "%1")) -- expect: false	invalid capture index %1
print(pcall(string.gsub, "a", "a", "%2")) -- expect: false	invalid capture index %2
print(pcall(string.gsub, "a", "a", { a = {} })) -- expect: false	invalid replacement value (a table)
print(pcall(string.match, ("a"):rep(300), ("a?"):rep(300))) -- expect: false	pattern too complex

-- When every match is kept, the subject is not copied.
local long = ("kept "):rep(20)
local same, count = long:gsub("%a+", {})
print(("%p"):format(same) == ("%p"):format(long), count) -- expect: true	20

-- A repetition gives back, or takes more, wherever the rest could start.
print(("aaab"):match("^(a*)(a?)(ab)$")) -- expect: aa		ab
print(("x = 1 ; y ;  "):match("^(.-)%s*;?%s*$"), ("a1b22"):match("(%w+)%d"), ("ab"):match("(.-)()$")) -- expect: x = 1 ; y	a1b2	ab	3
print(("abab"):match("(.+)%1"), ("a(b)"):match(".*%b()"), #("one two"):match(".*%f[%a]")) -- expect: ab	a(b)	4

-- A fault is reported only when a match reaches it.
print(("b"):match("a["), pcall(string.match, "a", "a[")) -- expect: nil	false	malformed pattern (missing ']')

-- The same text is anchored for `match` and not for `gmatch`.
print(("a^a"):match("^a"), ("a^a"):gmatch("^a")(), ("a^a"):match("^a")) -- expect: a	^a	a

-- A match goes on with its own pattern while a callback uses many others.
print(("1 22 333"):gsub("%d+", function(digits)
  for count = 1, 100 do assert(("x" .. count):find("^[x]" .. count .. "$")) end
  collectgarbage()
  return #digits
end)) -- expect: 1 2 3	3
