local function hex(bytes)
  return (bytes:gsub(".", function(byte) return ("%02x"):format(byte:byte()) end))
end

print(hex(string.pack("<i2 >i2 B", -2, 258, 255)), hex(string.pack(">i12", -1))) -- expect: feff0102ff	ffffffffffffffffffffffff
print(hex(string.pack(">f d", 1.5, -2)), hex(string.pack("z s1 c4", "ab", "cd", "e"))) -- expect: 3fc00000c000000000000000	61620002636465000000
print(hex(string.pack("<!4 b i4 b Xi2", 1, 2, 3)), string.packsize("!8 b d"), string.packsize("j n T")) -- expect: 01000000020000000300	16	24
print(string.unpack("<i2 z s1", "\254\255ab\0\2cd")) -- expect: -2	ab	cd	9
print(string.unpack("B", "abc", -1)) -- expect: 99	4

print(pcall(string.pack, "b", 128)) -- expect: false	bad argument #2 to 'string.pack' (integer overflow)
print(pcall(string.pack, "i17", 1)) -- expect: false	integral size (17) out of limits [1,16]
print(pcall(string.pack, "z", "a\0")) -- expect: false	bad argument #2 to 'string.pack' (string contains zeros)
print(pcall(string.pack, "!4 i3", 1)) -- expect: false	bad argument #1 to 'string.pack' (format asks for alignment not power of 2)
print(pcall(string.packsize, "s")) -- expect: false	bad argument #1 to 'string.packsize' (variable-length format)
print(pcall(string.unpack, "i4", "abc")) -- expect: false	bad argument #2 to 'string.unpack' (data string too short)
print(pcall(string.unpack, "<i9", ("\1"):rep(9))) -- expect: false	9-byte integer does not fit into Lua Integer

-- A missing value is called nil.
print(select(2, pcall(string.pack, "bb", 1)):match("#.*%d"), select(2, pcall(string.pack, "bb", 1)):match("%(.*")) -- expect: #3	(number expected, got nil)
print(select(2, pcall(string.pack, "z")):match("%(.*")) -- expect: (string expected, got nil)
