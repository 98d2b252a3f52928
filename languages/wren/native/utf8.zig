//! UTF-8 as Wren reads it: any bytes are a string, and a long form or a surrogate is a code point like any other.

pub const CodePoint = struct { value: u32, length: u32 };

pub inline fn isContinuation(byte: u8) bool {
    return byte & 0xc0 == 0x80;
}

/// The code point that `text` starts with, if it starts with a whole one.
pub fn decode(text: []const u8) ?CodePoint {
    const length: u32 = @clz(~text[0]);
    if (length == 0) return .{ .value = text[0], .length = 1 };
    if (length == 1 or length > 4 or length > text.len) return null;

    var value: u32 = text[0] & (@as(u8, 0x7f) >> @intCast(length));
    for (text[1..length]) |byte| {
        if (!isContinuation(byte)) return null;
        value = value << 6 | (byte & 0x3f);
    }
    return .{ .value = value, .length = length };
}

/// The bytes of the code point at `index`, or just that byte if none starts there.
pub fn characterAt(text: []const u8, index: u32) []const u8 {
    const rest = text[index..];
    return rest[0..if (decode(rest)) |code_point| code_point.length else 1];
}

/// Where the next code point after `index` starts, which may be the end.
pub inline fn after(text: []const u8, index: u32) u32 {
    var next = index + 1;
    while (next < text.len and isContinuation(text[next])) next += 1;
    return next;
}

pub fn isAscii(text: []const u8) bool {
    for (text) |byte| {
        if (byte >= 0x80) return false;
    }
    return true;
}
