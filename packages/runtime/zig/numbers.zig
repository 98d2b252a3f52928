//! Numbers as text, the way C's library writes and reads them.

const std = @import("std");
const rt = @import("runtime.zig");
const decimal = @import("decimal.zig");

pub const max_integer_digits = 20;

/// The longest float before its fraction: a sign, 309 digits and a point, or an exponent.
const max_float_overhead = 320;

pub const Style = enum(u8) { exponent = 'e', fixed = 'f', general = 'g' };

pub fn addInteger(out: *rt.Builder, number: i64) void {
    if (number < 0) out.addByte('-');

    var rest = @abs(number);
    var count: u32 = 1;
    var bound: u64 = 10;
    while (count < max_integer_digits - 1 and rest >= bound) : (bound *= 10) count += 1;

    const digits = out.reserve(count);
    out.length += count;
    while (count > 0) : (rest /= 10) {
        count -= 1;
        digits[count] = @intCast('0' + rest % 10);
    }
}

/// As `%.Ne`, `%.Nf` or `%.Ng`. What is not finite is `inf`, `-inf` or `nan`.
pub fn addFloat(out: *rt.Builder, number: f64, style: Style, precision: u32) void {
    const is_short = style == .general and precision >= 14 and @abs(number) < 1e14;
    if (is_short and number == @trunc(number) and @as(u64, @bitCast(number)) != 1 << 63) {
        return addInteger(out, @intFromFloat(number));
    }

    if (style == .general and decimal.addGeneral(out, number, precision)) return;
    if (style == .fixed and decimal.addFixed(out, number, precision)) return;

    const room = if (style == .fixed) max_float_overhead + precision else 16 + precision;
    const written = rt.host.formatFloat(number, @intFromEnum(style), precision, out.reserve(room));
    out.length += written;
}

/// The nearest float to a decimal or hexadecimal literal that the caller has checked.
pub fn parseFloat(text: []const u8) f64 {
    return rt.host.parseFloat(text.ptr, text.len);
}

/// What C's `isspace` takes.
pub const white_space = " \t\n\r\x0b\x0c";

pub fn withoutSign(text: []const u8) []const u8 {
    return if (text.len > 0 and (text[0] == '+' or text[0] == '-')) text[1..] else text;
}

/// Null unless all of `text` is a decimal or hexadecimal literal without a sign.
pub fn checkFloat(text: []const u8) ?enum { zero, other } {
    const is_hex = text.len > 2 and text[0] == '0' and text[1] | 0x20 == 'x';
    var at: usize = if (is_hex) 2 else 0;
    var has_point = false;
    var has_digit = false;
    var is_zero = true;
    while (at < text.len) : (at += 1) {
        if (text[at] == '.' and !has_point) {
            has_point = true;
        } else if (if (is_hex) std.ascii.isHex(text[at]) else std.ascii.isDigit(text[at])) {
            has_digit = true;
            is_zero = is_zero and text[at] == '0';
        } else break;
    }
    if (!has_digit or (at < text.len and !isExponent(text[at..], if (is_hex) 'p' else 'e'))) return null;
    return if (is_zero) .zero else .other;
}

fn isExponent(text: []const u8, letter: u8) bool {
    const digits = withoutSign(text[1..]);
    for (digits) |digit| {
        if (!std.ascii.isDigit(digit)) return false;
    }
    return digits.len > 0 and std.ascii.toLower(text[0]) == letter;
}
