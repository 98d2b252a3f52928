//! Floats as text.

const Decimal = @import("Decimal.zig");
const padding = @import("padding.zig");

pub const Format = enum { scientific, decimal };
pub const FormatOptions = struct { mode: Format = .scientific, precision: ?usize = null };
pub const FormatError = error{BufferTooSmall};

/// Holds any f64 in decimal, with room for a precision of 150 after the largest.
const buffer_size = 512;

/// A float of any width: `mantissa * 2^exponent`.
const Parts = struct {
    kind: enum { finite, inf, nan },
    negative: bool,
    mantissa: u64,
    exponent: i32,
    fraction_bits: u6,
    uneven: bool,

    fn of(value: anytype) Parts {
        return switch (@TypeOf(value)) {
            f16 => split(@as(u16, @bitCast(value)), 10, 5),
            f32 => split(@as(u32, @bitCast(value)), 23, 8),
            f80, f128 => @compileError("printing an " ++ @typeName(@TypeOf(value)) ++ " is not supported: use f64"),
            else => split(@bitCast(@as(f64, value)), 52, 11),
        };
    }

    fn split(bits: u64, fraction_bits: u6, exponent_bits: u5) Parts {
        const one = @as(u64, 1) << fraction_bits;
        const top = (@as(i32, 1) << exponent_bits) - 1;
        const fraction = bits & (one - 1);
        const biased = @as(i32, @intCast(bits >> fraction_bits)) & top;
        return .{
            .kind = if (biased != top) .finite else if (fraction == 0) .inf else .nan,
            .negative = bits >> (fraction_bits + exponent_bits) != 0,
            .mantissa = if (biased == 0) fraction else fraction | one,
            .exponent = @max(biased, 1) - (top >> 1) - @as(i32, fraction_bits),
            .fraction_bits = fraction_bits,
            .uneven = fraction == 0 and biased > 1,
        };
    }
};

const Text = struct {
    buffer: []u8,
    len: usize = 0,

    fn put(self: *Text, char: u8) void {
        if (self.len < self.buffer.len) self.buffer[self.len] = char;
        self.len += 1;
    }

    fn putAll(self: *Text, chars: []const u8) void {
        for (chars) |char| self.put(char);
    }

    fn putInt(self: *Text, value: i32) void {
        if (value < 0) self.put('-');
        if (@abs(value) >= 10) self.putInt(@intCast(@abs(value) / 10));
        self.put(@intCast('0' + @abs(value) % 10));
    }

    fn putDigits(self: *Text, decimal: *const Decimal, from: i32, to: i32) void {
        var index = from;
        while (index < to) : (index += 1) self.put(decimal.at(index));
    }
};

const Notation = enum { scientific, decimal, hexadecimal };

pub fn formatFloatValue(value: anytype, comptime spec: []const u8, options: padding.FormatOptions, writer: anytype) @TypeOf(writer).Error!void {
    if (spec.len > 1) @import("value.zig").invalidFmtError(spec, value);
    const notation: Notation = switch (if (spec.len == 0) 'e' else spec[0]) {
        'e' => .scientific,
        'd' => .decimal,
        'x' => .hexadecimal,
        else => @compileError("invalid format string '" ++ spec ++ "' for type '" ++ @typeName(@TypeOf(value)) ++ "'"),
    };

    var buffer: [buffer_size]u8 = undefined;
    const text = render(&buffer, Parts.of(value), notation, options.precision) catch "(float)";
    return padding.formatBuf(text, options, writer);
}

pub fn formatFloat(buffer: []u8, value: anytype, options: FormatOptions) FormatError![]const u8 {
    return render(buffer, Parts.of(value), if (options.mode == .decimal) .decimal else .scientific, options.precision);
}

fn render(buffer: []u8, parts: Parts, notation: Notation, precision: ?usize) FormatError![]const u8 {
    var text: Text = .{ .buffer = buffer };
    if (parts.negative) text.put('-');

    if (parts.kind != .finite) {
        text.putAll(if (parts.kind == .inf) "inf" else "nan");
    } else if (notation == .hexadecimal) {
        renderHexadecimal(&text, parts, precision);
    } else {
        renderDigits(&text, parts, notation == .scientific, precision);
    }
    return if (text.len > buffer.len) error.BufferTooSmall else buffer[0..text.len];
}

fn renderDigits(text: *Text, parts: Parts, scientific: bool, precision: ?usize) void {
    var decimal = Decimal.shortest(parts.mantissa, parts.exponent, parts.uneven);
    const places: ?i32 = if (precision) |count| @intCast(count) else null;
    if (places) |count| decimal.round(count + if (scientific) 1 else decimal.point);

    const whole = if (scientific) 1 else decimal.point;
    const end = if (places) |count| whole + count else @as(i32, @intCast(decimal.len));
    text.putDigits(&decimal, @min(0, whole - 1), whole);
    if (end > whole) text.put('.');
    text.putDigits(&decimal, whole, end);

    if (scientific) {
        text.put('e');
        text.putInt(decimal.point - 1);
    }
}

fn renderHexadecimal(text: *Text, parts: Parts, precision: ?usize) void {
    // The leading digit goes in the top four bits.
    var bits = parts.mantissa << (60 - parts.fraction_bits);
    var exponent = if (bits == 0) 0 else parts.exponent + parts.fraction_bits;
    if (precision != null and precision.? < 15) {
        const half = @as(u64, 1) << @intCast(59 - 4 * precision.?);
        bits = (bits + half) & ~(2 * half - 1);
        if (bits >> 61 != 0) {
            bits >>= 1;
            exponent += 1;
        }
    }

    const needed: usize = if (bits == 0) 1 else 15 -| @as(usize, @ctz(bits)) / 4;
    text.putAll("0x");
    for (0..1 + (precision orelse needed)) |index| {
        if (index == 1) text.put('.');
        text.put("0123456789abcdef"[@intCast(bits >> 60)]);
        bits <<= 4;
    }
    text.put('p');
    text.putInt(exponent);
}
