//! The conversions of C's `printf`.

const rt = @import("runtime");
const Builder = rt.Builder;

pub const Conversion = struct {
    letter: u8,
    is_left_aligned: bool = false,
    is_zero_padded: bool = false,
    is_alternative: bool = false,
    /// What goes before a number that is not negative: `+`, a space, or 0 for nothing.
    sign: u8 = 0,
    width: u32 = 0,
    precision: ?u32 = null,

    pub fn addText(self: *const Conversion, out: *Builder, text: []const u8) void {
        const start = out.length;
        out.add(text[0..@min(text.len, self.precision orelse text.len)]);
        self.pad(out, start, null);
    }

    /// For `d`, `i`, `u`, `o`, `x` and `X`.
    pub fn addInteger(self: *const Conversion, out: *Builder, number: i64) void {
        const start = out.length;
        const is_signed = self.letter == 'd' or self.letter == 'i';
        const is_hexadecimal = self.letter | 0x20 == 'x';
        if (is_signed) self.addSign(out, number < 0);
        if (is_hexadecimal and self.is_alternative and number != 0) out.add("0x");

        const digits_start = out.length;
        const size: u64 = if (is_signed) @abs(number) else @bitCast(number);
        addDigits(out, size, if (is_hexadecimal) 16 else if (self.letter == 'o') 8 else 10, self.precision orelse 1);

        const needs_zero = self.letter == 'o' and self.is_alternative;
        if (needs_zero and (out.length == start or out.bytes[start] != '0')) insert(out, start, '0', 1);
        if (self.letter == 'X') toUpper(out.slice()[start..]);
        self.pad(out, start, if (self.precision == null) digits_start else null);
    }

    /// For `a`, `e`, `f`, `g` and their capitals.
    pub fn addFloat(self: *const Conversion, out: *Builder, number: f64) void {
        const start = out.length;
        const size = @abs(number);
        const is_finite = size - size == 0;
        const style = self.letter | 0x20;
        self.addSign(out, @as(i64, @bitCast(number)) < 0);
        if (is_finite and style == 'a') out.add("0x");

        const digits_start = out.length;
        if (!is_finite) {
            out.add(if (size == size) "inf" else "nan");
        } else if (style == 'a') {
            addHexadecimal(out, size, self.precision);
        } else if (style == 'g' and self.is_alternative) {
            addWithTrailingZeros(out, size, @max(self.precision orelse 6, 1));
        } else {
            rt.numbers.addFloat(out, size, @enumFromInt(style), self.precision orelse 6);
        }

        if (is_finite and self.is_alternative) ensurePoint(out, digits_start, if (style == 'a') 'p' else 'e');
        if (self.letter != style) toUpper(out.slice()[start..]);
        self.pad(out, start, if (is_finite) digits_start else null);
    }

    fn addSign(self: *const Conversion, out: *Builder, is_negative: bool) void {
        if (is_negative) out.addByte('-') else if (self.sign != 0) out.addByte(self.sign);
    }

    /// Widens what has been added since `start`. Zeros, where they are allowed, go at `digits_start`.
    fn pad(self: *const Conversion, out: *Builder, start: u32, digits_start: ?u32) void {
        const count = self.width -| (out.length - start);
        if (count == 0) return;

        if (self.is_left_aligned) return out.addRepeated(' ', count);
        if (self.is_zero_padded and digits_start != null) return insert(out, digits_start.?, '0', count);
        insert(out, start, ' ', count);
    }
};

fn insert(out: *Builder, at: u32, byte: u8, count: u32) void {
    _ = out.reserve(count);
    var end = out.length;
    while (end > at) : (end -= 1) out.bytes[end - 1 + count] = out.bytes[end - 1];
    for (out.bytes[at..][0..count]) |*each| each.* = byte;
    out.length += count;
}

fn toUpper(text: []u8) void {
    for (text) |*byte| {
        if (byte.* >= 'a') byte.* -= 'a' - 'A';
    }
}

/// With zeros in front, up to `least` digits. So 0 has none unless they are asked for.
pub fn addDigits(out: *Builder, number: u64, base: u32, least: u32) void {
    var count: u32 = 0;
    var rest = number;
    while (rest != 0) : (rest /= base) count += 1;
    count = @max(count, least);

    const digits = out.reserve(count);
    out.length += count;
    rest = number;
    while (count > 0) : (rest /= base) {
        count -= 1;
        digits[count] = "0123456789abcdef"[@intCast(rest % base)];
    }
}

fn ensurePoint(out: *Builder, start: u32, exponent_letter: u8) void {
    var at = start;
    while (at < out.length and out.bytes[at] != exponent_letter) : (at += 1) {
        if (out.bytes[at] == '.') return;
    }
    insert(out, at, '.', 1);
}

/// `%#g`. It is the exponent after rounding that chooses between the two forms.
fn addWithTrailingZeros(out: *Builder, size: f64, digits: u32) void {
    const start = out.length;
    rt.numbers.addFloat(out, size, .exponent, digits - 1);

    var letter = out.length - 1;
    while (out.bytes[letter] != 'e') letter -= 1;
    var exponent: u32 = 0;
    for (out.slice()[letter + 2 ..]) |digit| exponent = 10 * exponent + (digit - '0');

    const is_small = out.bytes[letter + 1] == '-';
    if (if (is_small) exponent > 4 else exponent >= digits) return;

    out.length = start;
    rt.numbers.addFloat(out, size, .fixed, if (is_small) digits - 1 + exponent else digits - 1 - exponent);
}

/// Without a precision it has as many digits as the number needs.
fn addHexadecimal(out: *Builder, size: f64, precision: ?u32) void {
    const all_digits = 13;
    const bits: u64 = @bitCast(size);
    const biased: i32 = @intCast(bits >> 52);
    var significand = bits & (1 << 52) - 1 | @as(u64, @intFromBool(biased != 0)) << 52;

    const wanted = precision orelse all_digits - @min(@as(u32, @ctz(significand)) / 4, all_digits);
    const kept: u32 = @min(wanted, all_digits);
    if (kept < all_digits) {
        const dropped: u6 = @intCast(4 * (all_digits - kept));
        const below_half = (@as(u64, 1) << (dropped - 1)) - 1;
        significand = (significand + below_half + (significand >> dropped & 1)) >> dropped;
    }

    const start = out.length;
    addDigits(out, significand, 16, kept + 1);
    if (wanted > 0) insert(out, start + 1, '.', 1);
    out.addRepeated('0', wanted - kept);

    const exponent: i32 = if (size == 0) 0 else if (biased == 0) -1022 else biased - 1023;
    out.add(if (exponent < 0) "p" else "p+");
    rt.numbers.addInteger(out, exponent);
}
