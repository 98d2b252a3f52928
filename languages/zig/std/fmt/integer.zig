//! Integers as text.

const padding = @import("padding.zig");
const FormatOptions = padding.FormatOptions;

pub const Case = enum { lower, upper };

pub fn formatInt(value: anytype, base: u8, case: Case, options: FormatOptions, writer: anytype) @TypeOf(writer).Error!void {
    const T = @TypeOf(value);
    if (T == comptime_int) {
        if (@abs(value) < 1 << 128) return write(u128, @abs(value), if (value < 0) '-' else 0, base, case, options, writer);
        return padding.formatBuf(comptime hugeDecimal(value), options, writer);
    }

    const info = @typeInfo(T).int;
    const shows_plus = info.signedness == .signed and (options.width orelse 0) != 0;
    const sign: u8 = if (value < 0) '-' else if (shows_plus) '+' else 0;
    return write(if (info.bits <= 64) u64 else u128, @abs(value), sign, base, case, options, writer);
}

fn write(comptime T: type, magnitude: T, sign: u8, base: u8, case: Case, options: FormatOptions, writer: anytype) @TypeOf(writer).Error!void {
    var text: [@bitSizeOf(T) + 1]u8 = undefined;
    var start: usize = text.len;
    var rest = magnitude;
    while (true) {
        start -= 1;
        text[start] = digitToChar(@intCast(rest % base), case);
        rest /= base;
        if (rest == 0) break;
    }

    if (sign != 0) {
        start -= 1;
        text[start] = sign;
    }
    return padding.formatBuf(text[start..], options, writer);
}

fn hugeDecimal(comptime value: comptime_int) []const u8 {
    @setEvalBranchQuota(100_000);
    var text: []const u8 = "";
    var rest = @abs(value);
    while (rest != 0) : (rest /= 10) text = [1]u8{'0' + rest % 10} ++ text;
    return if (value < 0) "-" ++ text else text;
}

pub fn digitToChar(digit: u8, case: Case) u8 {
    if (digit < 10) return '0' + digit;
    return digit - 10 + @as(u8, if (case == .upper) 'A' else 'a');
}

pub fn formatIntValue(value: anytype, comptime spec: []const u8, options: FormatOptions, writer: anytype) @TypeOf(writer).Error!void {
    const T = @TypeOf(value);
    if (spec.len > 1) @import("value.zig").invalidFmtError(spec, value);

    switch (if (spec.len == 0) 'd' else spec[0]) {
        'd' => return formatInt(value, 10, .lower, options, writer),
        'b' => return formatInt(value, 2, .lower, options, writer),
        'o' => return formatInt(value, 8, .lower, options, writer),
        'x' => return formatInt(value, 16, .lower, options, writer),
        'X' => return formatInt(value, 16, .upper, options, writer),
        'c' => {
            if (T != comptime_int and @bitSizeOf(T) > 8) @compileError("cannot print integer that is larger than 8 bits as an ASCII character");
            return padding.formatBuf(&[1]u8{value}, options, writer);
        },
        'u' => {
            if (T != comptime_int and @bitSizeOf(T) > 21) @compileError("cannot print integer that is larger than 21 bits as an UTF-8 sequence");
            var bytes: [4]u8 = undefined;
            return padding.formatBuf(padding.encode(value, &bytes), options, writer);
        },
        else => @import("value.zig").invalidFmtError(spec, value),
    }
}
