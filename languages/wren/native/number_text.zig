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
    rt.work.spendOnItems(padded.len);
    const text = std.mem.trim(u8, padded, rt.numbers.white_space);
    if (text.len == 0) return if (padded.len == 0) .nil else Value.float(0);

    const unsigned = rt.numbers.withoutSign(text);
    const size = parseUnsigned(unsigned) orelse return .nil;
    return Value.foreignFloat(if (text[0] == '-') -size else size);
}

fn parseUnsigned(text: []const u8) ?f64 {
    const isWord = std.ascii.eqlIgnoreCase;
    if (isWord(text, "inf") or isWord(text, "infinity")) return std.math.inf(f64);
    if (isWord(text, "nan")) return std.math.nan(f64);

    const form = rt.numbers.checkFloat(text) orelse return null;
    const number = rt.numbers.parseFloat(text);
    if (form != .zero and !std.math.isNormal(number)) rt.fail("Number literal is too large.", .{});
    return number;
}
