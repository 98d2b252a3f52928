//! Between integers, floats and their text.

const std = @import("std");
const rt = @import("runtime");
const Integer = rt.Integer;
const Value = rt.Value;

/// 2^63, the first float that no integer equals.
pub const integer_limit: f64 = 1 << 63;

const significant_digits = 14;
/// Room for the text of any number, with what `addFloat` reserves.
const max_number_bytes = 48;

pub inline fn isNumber(value: Value) bool {
    return value.isInt() or value.isFloat() or value.is(Integer);
}

/// Of a number.
pub inline fn toFloat(number: Value) f64 {
    return if (number.isFloat()) number.asFloat() else @floatFromInt(Integer.unbox(number));
}

/// Null unless it is whole and in range.
pub inline fn floatToInteger(number: f64) ?i64 {
    if (!(number >= -integer_limit and number < integer_limit) or number != @floor(number)) return null;
    return @intFromFloat(number);
}

/// A string is converted.
pub inline fn toNumber(value: Value) ?Value {
    if (isNumber(value)) return value;
    return parse((value.to(rt.String) orelse return null).slice());
}

/// A string is converted, and so is a whole float.
pub fn toInteger(value: Value) ?i64 {
    const number = toNumber(value) orelse return null;
    return if (number.isFloat()) floatToInteger(number.asFloat()) else Integer.unbox(number);
}

pub noinline fn parse(padded: []const u8) ?Value {
    rt.work.spendOnItems(padded.len);
    const text = std.mem.trim(u8, padded, rt.numbers.white_space);
    const digits = rt.numbers.withoutSign(text);
    if (digits.len == 0) return null;

    const is_negative = text[0] == '-';
    const is_hex = digits.len > 2 and digits[0] == '0' and digits[1] | 0x20 == 'x';
    if (if (is_hex) parseWrapping(digits[2..], 16) else parseDecimal(digits, is_negative)) |size| {
        return signed(size, is_negative);
    }

    _ = rt.numbers.checkFloat(digits) orelse return null;
    const size = rt.numbers.parseFloat(digits);
    return Value.float(if (is_negative) -size else size);
}

/// What `tonumber` takes with a base.
pub fn parseInBase(padded: []const u8, base: u8) ?Value {
    rt.work.spendOnItems(padded.len);
    const text = std.mem.trim(u8, padded, rt.numbers.white_space);
    const digits = rt.numbers.withoutSign(text);
    if (digits.len == 0) return null;
    return signed(parseWrapping(digits, base) orelse return null, text[0] == '-');
}

fn signed(size: u64, is_negative: bool) Value {
    return Integer.box(@bitCast(if (is_negative) 0 -% size else size));
}

fn parseWrapping(digits: []const u8, base: u8) ?u64 {
    var size: u64 = 0;
    for (digits) |digit| {
        if (!std.ascii.isAlphanumeric(digit)) return null;

        const worth = if (digit <= '9') digit - '0' else (digit | 0x20) - 'a' + 10;
        if (worth >= base) return null;
        size = size *% base +% worth;
    }
    return size;
}

/// One that does not fit is read as a float.
fn parseDecimal(digits: []const u8, is_negative: bool) ?u64 {
    const most = @as(u64, std.math.maxInt(i64)) + @intFromBool(is_negative);
    var size: u64 = 0;
    for (digits) |digit| {
        if (!std.ascii.isDigit(digit) or size > most / 10) return null;
        size = size * 10 + (digit - '0');
    }
    return if (size <= most) size else null;
}

/// A float never looks like an integer.
pub fn addNumber(out: *rt.Builder, number: Value) void {
    if (!number.isFloat()) return rt.numbers.addInteger(out, Integer.unbox(number));

    const float = number.asFloat();
    if (float != float) return out.add(if (@as(i64, @bitCast(float)) < 0) "-nan" else "nan");

    const start = out.length;
    rt.numbers.addFloat(out, float, .general, significant_digits);
    for (out.slice()[start..]) |byte| {
        if (byte != '-' and !std.ascii.isDigit(byte)) return;
    }
    out.add(".0");
}

pub noinline fn numberToString(number: Value) *rt.String {
    var buffer: [max_number_bytes]u8 = undefined;
    var out = rt.Builder{ .bytes = &buffer, .capacity = buffer.len };
    addNumber(&out, number);
    return rt.String.create(out.slice());
}
