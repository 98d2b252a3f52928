//! Text to the nearest float, with ties to even.

const ascii = @import("../ascii.zig");
const math = @import("../math.zig");
const Wide = @import("Wide.zig");

pub const ParseFloatError = error{InvalidCharacter};

/// A midpoint between two f64s has at most 768 significant digits, so later ones only break ties.
const max_digits = 800;

pub fn parseFloat(comptime T: type, text: []const u8) ParseFloatError!T {
    if (@typeInfo(T) != .float) @compileError("Cannot parse a float into a non-floating point type.");

    const negative = text.len > 0 and text[0] == '-';
    const unsigned = if (negative or (text.len > 0 and text[0] == '+')) text[1..] else text;
    const lowest = math.floatExponentMin(T) - math.floatMantissaBits(T);
    const magnitude: T = @floatCast(try parseMagnitude(unsigned, math.floatMantissaBits(T) + 1, lowest));
    return if (negative) -magnitude else magnitude;
}

/// Rounds to `precision` bits, of which none is worth less than 2 to the `lowest`.
fn parseMagnitude(text: []const u8, precision: i32, lowest: i32) ParseFloatError!f64 {
    if (ascii.eqlIgnoreCase(text, "inf") or ascii.eqlIgnoreCase(text, "infinity")) return math.inf(f64);
    if (ascii.eqlIgnoreCase(text, "nan")) return math.nan(f64);

    const hex = text.len > 2 and text[0] == '0' and text[1] | 0x20 == 'x';
    const base: u8 = if (hex) 16 else 10;
    var digits: Wide = undefined;
    digits.set(0);
    var count: i32 = 0;
    var scale: i32 = 0;
    var seen_digit = false;
    var seen_point = false;
    var inexact = false;

    var at: usize = if (hex) 2 else 0;
    while (at < text.len) : (at += 1) {
        if (text[at] == '.' and !seen_point) {
            seen_point = true;
        } else if (digitOf(text[at], base)) |digit| {
            seen_digit = true;
            if (seen_point) scale -= 1;
            if (count < max_digits) {
                digits.mulAdd(base, digit);
                if (digits.len != 0) count += 1;
            } else {
                scale += 1;
                inexact = inexact or digit != 0;
            }
        } else if (!isSeparator(text, at, base)) break;
    }
    if (!seen_digit) return error.InvalidCharacter;

    var exponent: i32 = 0;
    if (at < text.len) {
        if (text[at] | 0x20 != @as(u8, if (hex) 'p' else 'e')) return error.InvalidCharacter;
        exponent = try parseExponent(text[at + 1 ..]);
    }
    if (digits.len == 0) return 0;
    if (hex) return divide(&digits, 0, exponent + 4 * scale, inexact, precision, lowest);

    exponent += scale;
    if (count + exponent > 310) return math.inf(f64);
    if (count + exponent < -325) return 0;

    // Both operands are exact, so one operation rounds correctly.
    if (precision == 53 and count <= 15 and @abs(exponent) <= 22) {
        const high: u64 = if (digits.len == 2) digits.limbs[1] else 0;
        const whole: f64 = @floatFromInt(high << 32 | digits.limbs[0]);
        var power: f64 = 1;
        for (0..@abs(exponent)) |_| power *= 10;
        return if (exponent < 0) whole / power else whole * power;
    }
    return divide(&digits, exponent, 0, inexact, precision, lowest);
}

fn digitOf(char: u8, base: u8) ?u8 {
    return @import("parse_int.zig").charToDigit(char, base) catch null;
}

fn isSeparator(text: []const u8, at: usize, base: u8) bool {
    if (text[at] != '_' or at == 0 or at + 1 == text.len) return false;
    return digitOf(text[at - 1], base) != null and digitOf(text[at + 1], base) != null;
}

fn parseExponent(text: []const u8) ParseFloatError!i32 {
    const start: usize = @intFromBool(text.len > 0 and (text[0] == '-' or text[0] == '+'));
    if (start == text.len) return error.InvalidCharacter;

    var value: i32 = 0;
    for (start..text.len) |at| {
        if (isSeparator(text, at, 10)) continue;
        value = @min(value * 10 + (digitOf(text[at], 10) orelse return error.InvalidCharacter), 100_000_000);
    }
    return if (text[0] == '-') -value else value;
}

/// Rounds `rest * 10^tens * 2^twos`, finding one bit of the quotient at a time.
fn divide(rest: *Wide, tens: i32, twos: i32, inexact: bool, precision: i32, lowest: i32) f64 {
    var unit: Wide = undefined;
    unit.set(1);
    (if (tens < 0) &unit else rest).mulPow10(@abs(tens));

    var top = rest.bitCount() - unit.bitCount();
    (if (top < 0) rest else &unit).mulPow2(@abs(top));
    if (rest.compare(&unit) < 0) {
        rest.mulAdd(2, 0);
        top -= 1;
    }
    top += twos;

    const last = @max(top - precision + 1, lowest);
    if (top < last - 1) return 0;

    var mantissa: u64 = 0;
    for (0..@intCast(top - last + 1)) |_| {
        mantissa *= 2;
        if (rest.compare(&unit) >= 0) {
            rest.combine(rest, -1, &unit);
            mantissa += 1;
        }
        rest.mulAdd(2, 0);
    }

    const past_half = rest.compare(&unit);
    if (past_half > 0 or (past_half == 0 and (inexact or mantissa % 2 == 1))) mantissa += 1;
    return math.ldexp(@as(f64, @floatFromInt(mantissa)), last);
}
