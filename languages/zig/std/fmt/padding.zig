//! Width, fill and alignment.

pub const Alignment = enum { left, center, right };

pub const FormatOptions = struct {
    precision: ?usize = null,
    width: ?usize = null,
    alignment: Alignment = .right,
    fill: u21 = ' ',
};

/// Writes `text` padded to the width, which counts code points.
pub fn formatBuf(text: []const u8, options: FormatOptions, writer: anytype) @TypeOf(writer).Error!void {
    var missing = options.width orelse return writer.writeAll(text);
    for (text) |byte| {
        if (byte & 0xc0 != 0x80) missing -|= 1;
    }

    const before = switch (options.alignment) {
        .left => 0,
        .center => missing / 2,
        .right => missing,
    };
    var bytes: [4]u8 = undefined;
    const fill = encode(options.fill, &bytes);

    for (0..before) |_| try writer.writeAll(fill);
    try writer.writeAll(text);
    for (before..missing) |_| try writer.writeAll(fill);
}

/// UTF-8, with U+FFFD for what is not a scalar value.
pub fn encode(code_point: u21, out: *[4]u8) []const u8 {
    if (code_point < 0x80) {
        out[0] = @intCast(code_point);
        return out[0..1];
    }
    if (code_point > 0x10ffff or code_point >> 11 == 0xd800 >> 11) return "\u{fffd}";

    const len: usize = if (code_point < 0x800) 2 else if (code_point < 0x10000) 3 else 4;
    var rest: u32 = code_point;
    var at = len - 1;
    while (at > 0) : (at -= 1) {
        out[at] = @intCast(0x80 | (rest & 0x3f));
        rest >>= 6;
    }
    out[0] = @truncate((@as(u32, 0xf00) >> @intCast(len)) | rest);
    return out[0..len];
}
