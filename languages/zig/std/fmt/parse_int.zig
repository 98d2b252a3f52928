//! Text to integers.

pub const ParseIntError = error{ Overflow, InvalidCharacter };

/// A `base` of 0 reads it from a prefix: `0b`, `0o` or `0x`.
pub fn parseInt(comptime T: type, text: []const u8, base: u8) ParseIntError!T {
    if (text.len > 0 and text[0] == '-') return parse(T, text[1..], base, true);
    return parse(T, if (text.len > 0 and text[0] == '+') text[1..] else text, base, false);
}

pub fn parseUnsigned(comptime T: type, text: []const u8, base: u8) ParseIntError!T {
    return parse(T, text, base, false);
}

fn parse(comptime T: type, text: []const u8, base: u8, negative: bool) ParseIntError!T {
    const info = @typeInfo(T).int;
    const Magnitude = if (info.bits <= 64) u64 else u128;
    const signed = info.signedness == .signed;
    const most: Magnitude = (1 << (info.bits - @intFromBool(signed))) - 1;
    const most_negative: Magnitude = if (signed) most + 1 else 0;

    const magnitude = try parseMagnitude(Magnitude, text, base, if (negative) most_negative else most);
    if (!signed) return @intCast(magnitude);

    const value: if (info.bits <= 64) i64 else i128 = @bitCast(if (negative) 0 -% magnitude else magnitude);
    return @intCast(value);
}

fn parseMagnitude(comptime T: type, text: []const u8, given_base: u8, limit: T) ParseIntError!T {
    var base = if (given_base == 0) 10 else given_base;
    var digits = text;
    if (given_base == 0 and text.len > 2 and text[0] == '0') {
        base = switch (text[1] | 0x20) {
            'b' => 2,
            'o' => 8,
            'x' => 16,
            else => 10,
        };
        if (base != 10) digits = text[2..];
    }
    if (digits.len == 0 or digits[0] == '_' or digits[digits.len - 1] == '_') return error.InvalidCharacter;

    const last_to_scale = limit / base;
    var value: T = 0;
    for (digits) |char| {
        if (char == '_') continue;
        const digit = try charToDigit(char, base);
        if (value > last_to_scale) return error.Overflow;

        value *%= base;
        if (digit > limit - value) return error.Overflow;
        value += digit;
    }
    return value;
}

pub fn charToDigit(char: u8, base: u8) error{InvalidCharacter}!u8 {
    const digit = switch (char) {
        '0'...'9' => char - '0',
        'a'...'z' => char - 'a' + 10,
        'A'...'Z' => char - 'A' + 10,
        else => return error.InvalidCharacter,
    };
    return if (digit < base) digit else error.InvalidCharacter;
}
