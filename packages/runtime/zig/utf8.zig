//! Reading UTF-8. Which long forms and surrogates are errors is up to the language.

pub const CodePoint = struct { value: u32, length: u32 };

pub inline fn isContinuation(byte: u8) bool {
    return byte & 0xc0 == 0x80;
}

/// The code point that `text` starts with, if it starts with a whole one of at most `longest` bytes.
pub fn decode(text: []const u8, longest: u32) ?CodePoint {
    const length: u32 = @clz(~text[0]);
    if (length == 0) return .{ .value = text[0], .length = 1 };
    if (length == 1 or length > longest or length > text.len) return null;

    var value: u32 = text[0] & (@as(u8, 0x7f) >> @intCast(length));
    for (text[1..length]) |byte| {
        if (!isContinuation(byte)) return null;
        value = value << 6 | (byte & 0x3f);
    }
    return .{ .value = value, .length = length };
}
