//! UTF-8 as Wren reads it: any bytes are a string, and a long form or a surrogate is a code point like any other.

const rt = @import("runtime");
const utf8 = rt.utf8;

pub const isContinuation = utf8.isContinuation;

pub inline fn decode(text: []const u8) ?utf8.CodePoint {
    return utf8.decode(text, 4);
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
    rt.work.spendOnItems(next - index);
    return next;
}

pub fn isAscii(text: []const u8) bool {
    for (text) |byte| {
        if (byte >= 0x80) return false;
    }
    return true;
}
