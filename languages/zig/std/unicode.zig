//! UTF-8, and conversion to and from UTF-16.

const Allocator = @import("mem/Allocator.zig");

pub const replacement_character: u21 = 0xfffd;

const DecodeError = error{ Utf8ExpectedContinuation, Utf8OverlongEncoding, Utf8EncodesSurrogateHalf, Utf8CodepointTooLarge };

pub fn isSurrogateCodepoint(code_point: u21) bool {
    return code_point >= 0xd800 and code_point <= 0xdfff;
}

pub fn utf8ValidCodepoint(code_point: u21) bool {
    return code_point <= 0x10ffff and !isSurrogateCodepoint(code_point);
}

pub fn utf8CodepointSequenceLength(code_point: u21) error{CodepointTooLarge}!u3 {
    return switch (code_point) {
        0...0x7f => 1,
        0x80...0x7ff => 2,
        0x800...0xffff => 3,
        0x10000...0x10ffff => 4,
        else => error.CodepointTooLarge,
    };
}

pub fn utf8ByteSequenceLength(first_byte: u8) error{Utf8InvalidStartByte}!u3 {
    return switch (@clz(~first_byte)) {
        0 => 1,
        2, 3, 4 => |ones| @intCast(ones),
        else => error.Utf8InvalidStartByte,
    };
}

pub fn utf8Encode(code_point: u21, out: []u8) error{ Utf8CannotEncodeSurrogateHalf, CodepointTooLarge }!u3 {
    if (isSurrogateCodepoint(code_point)) return error.Utf8CannotEncodeSurrogateHalf;

    const len = try utf8CodepointSequenceLength(code_point);
    var bytes: [4]u8 = undefined;
    @memcpy(out[0..len], @import("fmt/padding.zig").encode(code_point, &bytes));
    return len;
}

pub inline fn utf8EncodeComptime(comptime code_point: u21) [utf8CodepointSequenceLength(code_point) catch unreachable]u8 {
    comptime {
        var bytes: [4]u8 = undefined;
        const len = utf8Encode(code_point, &bytes) catch unreachable;
        return bytes[0..len].*;
    }
}

/// `bytes` is exactly one sequence.
pub fn utf8Decode(bytes: []const u8) DecodeError!u21 {
    if (bytes.len == 1) return bytes[0];

    var code_point: u21 = bytes[0] & (@as(u8, 0x7f) >> @intCast(bytes.len));
    for (bytes[1..]) |byte| {
        if (byte & 0xc0 != 0x80) return error.Utf8ExpectedContinuation;
        code_point = code_point << 6 | (byte & 0x3f);
    }

    const needed = utf8CodepointSequenceLength(code_point) catch return error.Utf8CodepointTooLarge;
    if (needed < bytes.len) return error.Utf8OverlongEncoding;
    return if (isSurrogateCodepoint(code_point)) error.Utf8EncodesSurrogateHalf else code_point;
}

pub fn utf8Decode2(bytes: [2]u8) DecodeError!u21 {
    return utf8Decode(&bytes);
}

pub fn utf8Decode3(bytes: [3]u8) DecodeError!u21 {
    return utf8Decode(&bytes);
}

pub fn utf8Decode4(bytes: [4]u8) DecodeError!u21 {
    return utf8Decode(&bytes);
}

pub fn utf16IsHighSurrogate(unit: u16) bool {
    return unit >> 10 == 0xd800 >> 10;
}

pub fn utf16IsLowSurrogate(unit: u16) bool {
    return unit >> 10 == 0xdc00 >> 10;
}

pub fn utf16DecodeSurrogatePair(units: []const u16) error{ExpectedSecondSurrogateHalf}!u21 {
    if (!utf16IsLowSurrogate(units[1])) return error.ExpectedSecondSurrogateHalf;
    return 0x10000 + (@as(u21, units[0] & 0x3ff) << 10) + (units[1] & 0x3ff);
}

pub fn utf8CountCodepoints(text: []const u8) (DecodeError || error{ Utf8InvalidStartByte, TruncatedInput })!usize {
    var count: usize = 0;
    var rest = text;
    while (rest.len != 0) : (count += 1) {
        const len = try utf8ByteSequenceLength(rest[0]);
        if (len > rest.len) return error.TruncatedInput;
        _ = try utf8Decode(rest[0..len]);
        rest = rest[len..];
    }
    return count;
}

pub fn utf8ValidateSlice(text: []const u8) bool {
    _ = utf8CountCodepoints(text) catch return false;
    return true;
}

pub const Utf8View = struct {
    bytes: []const u8,

    pub fn init(text: []const u8) error{InvalidUtf8}!Utf8View {
        return if (utf8ValidateSlice(text)) .{ .bytes = text } else error.InvalidUtf8;
    }

    pub fn initUnchecked(text: []const u8) Utf8View {
        return .{ .bytes = text };
    }

    pub inline fn initComptime(comptime text: []const u8) Utf8View {
        @setEvalBranchQuota(1000 + 10 * text.len);
        return comptime init(text) catch @compileError("invalid utf8");
    }

    pub fn iterator(self: Utf8View) Utf8Iterator {
        return .{ .bytes = self.bytes, .i = 0 };
    }
};

pub const Utf8Iterator = struct {
    bytes: []const u8,
    i: usize,

    pub fn nextCodepointSlice(self: *Utf8Iterator) ?[]const u8 {
        if (self.i >= self.bytes.len) return null;
        const start = self.i;
        self.i += utf8ByteSequenceLength(self.bytes[start]) catch unreachable;
        return self.bytes[start..self.i];
    }

    pub fn nextCodepoint(self: *Utf8Iterator) ?u21 {
        return utf8Decode(self.nextCodepointSlice() orelse return null) catch unreachable;
    }

    pub fn peek(self: *Utf8Iterator, count: usize) []const u8 {
        var ahead = self.*;
        for (0..count) |_| _ = ahead.nextCodepointSlice() orelse break;
        return self.bytes[self.i..ahead.i];
    }
};

pub const Utf16LeIterator = struct {
    units: []const u16,

    pub const NextCodepointError = error{ DanglingSurrogateHalf, ExpectedSecondSurrogateHalf, UnexpectedSecondSurrogateHalf };

    pub fn init(units: []const u16) Utf16LeIterator {
        return .{ .units = units };
    }

    pub fn nextCodepoint(self: *Utf16LeIterator) NextCodepointError!?u21 {
        if (self.units.len == 0) return null;
        const first: u21 = self.units[0];
        self.units = self.units[1..];
        if (!isSurrogateCodepoint(first)) return first;
        if (first >= 0xdc00) return error.UnexpectedSecondSurrogateHalf;
        if (self.units.len == 0) return error.DanglingSurrogateHalf;

        const second = self.units[0];
        if (second & 0xfc00 != 0xdc00) return error.ExpectedSecondSurrogateHalf;
        self.units = self.units[1..];
        return 0x10000 + ((first & 0x3ff) << 10 | (second & 0x3ff));
    }
};

pub fn utf16LeToUtf8(out: []u8, units: []const u16) Utf16LeIterator.NextCodepointError!usize {
    var len: usize = 0;
    var code_points = Utf16LeIterator.init(units);
    while (try code_points.nextCodepoint()) |code_point| len += utf8Encode(code_point, out[len..]) catch unreachable;
    return len;
}

pub fn utf16LeToUtf8Alloc(allocator: Allocator, units: []const u16) ![]u8 {
    const out = try allocator.alloc(u8, 3 * units.len);
    errdefer allocator.free(out);
    return allocator.realloc(out, try utf16LeToUtf8(out, units));
}

pub fn utf8ToUtf16Le(out: []u16, text: []const u8) error{InvalidUtf8}!usize {
    var len: usize = 0;
    var code_points = (try Utf8View.init(text)).iterator();
    while (code_points.nextCodepoint()) |code_point| : (len += 1) {
        if (code_point >= 0x10000) {
            out[len] = @intCast(0xd800 + ((code_point - 0x10000) >> 10));
            len += 1;
        }
        out[len] = @intCast(if (code_point >= 0x10000) 0xdc00 + (code_point & 0x3ff) else code_point);
    }
    return len;
}

pub fn utf8ToUtf16LeAlloc(allocator: Allocator, text: []const u8) error{ InvalidUtf8, OutOfMemory }![]u16 {
    const out = try allocator.alloc(u16, text.len);
    errdefer allocator.free(out);
    return allocator.realloc(out, try utf8ToUtf16Le(out, text));
}

pub fn calcUtf16LeLen(text: []const u8) error{InvalidUtf8}!usize {
    var len: usize = 0;
    var code_points = (try Utf8View.init(text)).iterator();
    while (code_points.nextCodepoint()) |code_point| len += if (code_point >= 0x10000) 2 else 1;
    return len;
}

pub fn utf8ToUtf16LeStringLiteral(comptime text: []const u8) *const [calcUtf16LeLen(text) catch @compileError("invalid utf8"):0]u16 {
    const units = comptime convert: {
        var out: [calcUtf16LeLen(text) catch unreachable:0]u16 = undefined;
        out[utf8ToUtf16Le(&out, text) catch unreachable] = 0;
        break :convert out;
    };
    return &units;
}

pub fn utf8ToUtf16LeAllocZ(allocator: Allocator, text: []const u8) error{ InvalidUtf8, OutOfMemory }![:0]u16 {
    const units = try allocator.allocSentinel(u16, try calcUtf16LeLen(text), 0);
    _ = utf8ToUtf16Le(units, text) catch unreachable;
    return units;
}

/// WTF-8 is UTF-8 that also takes lone surrogates.
pub fn wtf8Encode(code_point: u21, out: []u8) error{CodepointTooLarge}!u3 {
    if (!isSurrogateCodepoint(code_point)) return utf8Encode(code_point, out) catch error.CodepointTooLarge;
    out[0..3].* = .{ 0xed, @intCast(0x80 | (code_point >> 6 & 0x3f)), @intCast(0x80 | (code_point & 0x3f)) };
    return 3;
}

pub fn wtf8Decode(bytes: []const u8) error{ Utf8ExpectedContinuation, Utf8OverlongEncoding, Utf8CodepointTooLarge }!u21 {
    return utf8Decode(bytes) catch |err| switch (err) {
        error.Utf8EncodesSurrogateHalf => 0xd000 + (@as(u21, bytes[1] & 0x3f) << 6) + (bytes[2] & 0x3f),
        else => |other| other,
    };
}
