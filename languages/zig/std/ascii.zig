const mem = @import("mem.zig");
const Allocator = mem.Allocator;

pub const whitespace = [_]u8{ ' ', '\t', '\n', '\r', 0x0b, 0x0c };
pub const lowercase = "abcdefghijklmnopqrstuvwxyz";
pub const uppercase = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
pub const letters = lowercase ++ uppercase;

pub const control_code = struct {
    pub const nul = 0x00;
    pub const soh = 0x01;
    pub const stx = 0x02;
    pub const etx = 0x03;
    pub const eot = 0x04;
    pub const enq = 0x05;
    pub const ack = 0x06;
    pub const bel = 0x07;
    pub const bs = 0x08;
    pub const ht = 0x09;
    pub const lf = 0x0a;
    pub const vt = 0x0b;
    pub const ff = 0x0c;
    pub const cr = 0x0d;
    pub const so = 0x0e;
    pub const si = 0x0f;
    pub const dle = 0x10;
    pub const dc1 = 0x11;
    pub const dc2 = 0x12;
    pub const dc3 = 0x13;
    pub const dc4 = 0x14;
    pub const nak = 0x15;
    pub const syn = 0x16;
    pub const etb = 0x17;
    pub const can = 0x18;
    pub const em = 0x19;
    pub const sub = 0x1a;
    pub const esc = 0x1b;
    pub const fs = 0x1c;
    pub const gs = 0x1d;
    pub const rs = 0x1e;
    pub const us = 0x1f;
    pub const del = 0x7f;
};

pub fn isAscii(c: u8) bool {
    return c < 0x80;
}

pub const isASCII = isAscii;

pub fn isDigit(c: u8) bool {
    return c -% '0' < 10;
}

pub fn isHex(c: u8) bool {
    return isDigit(c) or (c | 0x20) -% 'a' < 6;
}

pub fn isLower(c: u8) bool {
    return c -% 'a' < 26;
}

pub fn isUpper(c: u8) bool {
    return c -% 'A' < 26;
}

pub fn isAlphabetic(c: u8) bool {
    return isLower(c | 0x20);
}

pub fn isAlphanumeric(c: u8) bool {
    return isAlphabetic(c) or isDigit(c);
}

pub fn isControl(c: u8) bool {
    return c < ' ' or c == 0x7f;
}

pub fn isPrint(c: u8) bool {
    return c >= ' ' and c <= '~';
}

pub fn isWhitespace(c: u8) bool {
    return c == ' ' or c -% '\t' < 5;
}

pub fn toLower(c: u8) u8 {
    return if (isUpper(c)) c ^ 0x20 else c;
}

pub fn toUpper(c: u8) u8 {
    return if (isLower(c)) c ^ 0x20 else c;
}

pub fn lowerString(output: []u8, text: []const u8) []u8 {
    for (output[0..text.len], text) |*to, c| to.* = toLower(c);
    return output[0..text.len];
}

pub fn upperString(output: []u8, text: []const u8) []u8 {
    for (output[0..text.len], text) |*to, c| to.* = toUpper(c);
    return output[0..text.len];
}

pub fn allocLowerString(allocator: Allocator, text: []const u8) Allocator.Error![]u8 {
    return lowerString(try allocator.alloc(u8, text.len), text);
}

pub fn allocUpperString(allocator: Allocator, text: []const u8) Allocator.Error![]u8 {
    return upperString(try allocator.alloc(u8, text.len), text);
}

pub fn eqlIgnoreCase(a: []const u8, b: []const u8) bool {
    if (a.len != b.len) return false;
    for (a, b) |left, right| {
        if (toLower(left) != toLower(right)) return false;
    }
    return true;
}

pub fn startsWithIgnoreCase(haystack: []const u8, needle: []const u8) bool {
    return needle.len <= haystack.len and eqlIgnoreCase(haystack[0..needle.len], needle);
}

pub fn endsWithIgnoreCase(haystack: []const u8, needle: []const u8) bool {
    return eqlIgnoreCase(haystack[haystack.len -| needle.len..], needle);
}

pub fn indexOfIgnoreCase(haystack: []const u8, needle: []const u8) ?usize {
    return indexOfIgnoreCasePos(haystack, 0, needle);
}

pub fn indexOfIgnoreCasePos(haystack: []const u8, start: usize, needle: []const u8) ?usize {
    var at = start;
    while (at + needle.len <= haystack.len) : (at += 1) {
        if (startsWithIgnoreCase(haystack[at..], needle)) return at;
    }
    return null;
}

pub fn orderIgnoreCase(a: []const u8, b: []const u8) @import("math.zig").Order {
    const order = @import("math.zig").order;
    for (0..@min(a.len, b.len)) |at| {
        if (order(toLower(a[at]), toLower(b[at])).differ()) |result| return result;
    }
    return order(a.len, b.len);
}

pub fn lessThanIgnoreCase(a: []const u8, b: []const u8) bool {
    return orderIgnoreCase(a, b) == .lt;
}
