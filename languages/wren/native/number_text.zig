//! Numbers as text.

const std = @import("std");
const rt = @import("runtime");
const Value = rt.Value;

const significant_digits = 14;

pub fn add(out: *rt.Builder, number: f64) void {
    if (std.math.isInf(number)) return out.add(if (number > 0) "infinity" else "-infinity");
    rt.numbers.addFloat(out, number, .general, significant_digits);
}

pub noinline fn format(number: f64) Value {
    var buffer: [32]u8 = undefined;
    var out = rt.Builder{ .bytes = &buffer, .capacity = buffer.len };
    add(&out, number);
    return out.finish();
}

/// Takes what C's `strtod` does, with white space around it. Anything else gives `null`.
pub fn parse(padded: []const u8) Value {
    const text = std.mem.trim(u8, padded, " \t\n\r\x0b\x0c");
    if (text.len == 0) return if (padded.len == 0) .nil else Value.float(0);

    const unsigned = withoutSign(text);
    const size = parseUnsigned(unsigned) orelse return .nil;
    return Value.foreignFloat(if (text[0] == '-') -size else size);
}

fn withoutSign(text: []const u8) []const u8 {
    return if (text.len > 0 and (text[0] == '+' or text[0] == '-')) text[1..] else text;
}

fn parseUnsigned(text: []const u8) ?f64 {
    const isWord = std.ascii.eqlIgnoreCase;
    if (isWord(text, "inf") or isWord(text, "infinity")) return std.math.inf(f64);
    if (isWord(text, "nan")) return std.math.nan(f64);

    const is_hex = std.ascii.startsWithIgnoreCase(text, "0x");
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

    const number = rt.numbers.parseFloat(text);
    if (!is_zero and !std.math.isNormal(number)) rt.fail("Number literal is too large.", .{});
    return number;
}

fn isExponent(text: []const u8, letter: u8) bool {
    const digits = withoutSign(text[1..]);
    for (digits) |digit| {
        if (!std.ascii.isDigit(digit)) return false;
    }
    return digits.len > 0 and std.ascii.toLower(text[0]) == letter;
}
