//! `string.format`.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("../lua.zig");
const arguments = @import("arguments.zig");
const conversions = @import("conversions.zig");
const isIn = @import("character_sets.zig").isIn;
const Builder = rt.Builder;
const Call = rt.Call;
const Conversion = conversions.Conversion;
const Value = rt.Value;

/// With its `%` and its letter.
const max_directive_length = 22;

pub noinline fn format(call: Call) Value {
    const template = lua.checkString(call, 0).slice();
    const kept = arguments.Kept.of(call);
    var buffer: [256]u8 = undefined;
    var out = Builder{ .bytes = &buffer, .capacity = buffer.len };

    var index: u32 = 0;
    var at: u32 = 0;
    while (at < template.len) {
        if (template[at] != '%' or template.ptr[at + 1] == '%') {
            out.addByte(template[at]);
            at += if (template[at] == '%') 2 else 1;
            continue;
        }

        rt.poll();
        index += 1;
        if (index >= call.count) lua.argError(call, index, "no value", .{});

        const directive = directiveAt(template, at);
        addArgument(&out, directive, kept.at(index), index);
        at += directive.len;
    }

    rt.pollFor(out.length);
    return out.finish();
}

/// At the end of the template, its letter is the NUL that follows every string.
inline fn directiveAt(template: []const u8, start: u32) []const u8 {
    var end = start + 1;
    while (isModifier(template.ptr[end])) end += 1;

    if (end + 1 - start > max_directive_length) lua.fail("invalid format (too long)", .{});
    return template.ptr[start .. end + 1];
}

inline fn isModifier(byte: u8) bool {
    return byte -% '0' < 10 or byte == '.' or byte == '-' or byte == '+' or byte == '#' or byte == ' ';
}

fn addArgument(out: *Builder, directive: []const u8, call: Call, index: u32) void {
    const is_plain = directive.len == 2;
    switch (directive[directive.len - 1]) {
        'd', 'i' => {
            const number = lua.checkInteger(call, index);
            if (is_plain) return rt.numbers.addInteger(out, number);
            parse(directive, "-+0 .").addInteger(out, number);
        },
        'u', 'o', 'x', 'X' => |letter| {
            const number = lua.checkInteger(call, index);
            parse(directive, if (letter == 'u') "-0." else "-#0.").addInteger(out, number);
        },
        'a', 'A' => parse(directive, "-+#0 .").addFloat(out, lua.checkNumber(call, index)),
        'e', 'E', 'f', 'g', 'G' => {
            const number = lua.checkNumber(call, index);
            parse(directive, "-+#0 .").addFloat(out, number);
        },
        'c' => {
            const conversion = parse(directive, "-");
            const byte: u8 = @truncate(@as(u64, @bitCast(lua.checkInteger(call, index))));
            conversion.addText(out, &.{byte});
        },
        'p' => parse(directive, "-").addText(out, addressOf(call.arg(index))),
        'q' => {
            if (!is_plain) lua.fail("specifier '%q' cannot have modifiers", .{});
            addLiteral(out, call, index);
        },
        's' => {
            const text = call.arg(index).to(rt.String) orelse lua.toText(call.arg(index));
            rt.pollFor(text.length);
            if (is_plain) return out.add(text.slice());

            if (text.indexOf("\x00", 0) != null) lua.argError(call, index, "string contains zeros", .{});
            parse(directive, "-.").addText(out, text.slice());
        },
        else => lua.fail("invalid conversion '{}' to 'format'", .{std.mem.trimRight(u8, directive, "\x00")}),
    }
}

/// `allowed` has the flags that the letter takes, and a point if it takes a precision.
fn parse(directive: []const u8, allowed: []const u8) Conversion {
    var self = Conversion{ .letter = directive[directive.len - 1] };

    var at: u32 = 1;
    while (directive[at] != '.' and has(allowed, directive[at])) : (at += 1) {
        switch (directive[at]) {
            '-' => self.is_left_aligned = true,
            '0' => self.is_zero_padded = true,
            '#' => self.is_alternative = true,
            else => self.sign = @max(self.sign, directive[at]),
        }
    }

    if (directive[at] != '0') {
        self.width = twoDigits(directive, &at);
        if (directive[at] == '.' and has(allowed, '.')) {
            at += 1;
            self.precision = twoDigits(directive, &at);
        }
    }
    if (at != directive.len - 1) lua.fail("invalid conversion specification: '{}'", .{directive});
    return self;
}

inline fn has(bytes: []const u8, wanted: u8) bool {
    for (bytes) |byte| {
        if (byte == wanted) return true;
    }
    return false;
}

inline fn twoDigits(text: []const u8, at: *u32) u32 {
    var number: u32 = 0;
    const end = at.* + 2;
    while (at.* < end and isIn('d', text[at.*])) : (at.* += 1) number = 10 * number + (text[at.*] - '0');
    return number;
}

fn addressOf(value: Value) []const u8 {
    if (!value.isObject() or value.is(rt.Integer)) return "(null)";

    var out = Builder{};
    out.add("0x");
    conversions.addDigits(&out, value.payload(), 16, 8);
    return out.slice();
}

/// Source text that reads back as the same value.
fn addLiteral(out: *Builder, call: Call, index: u32) void {
    const value = call.arg(index);
    if (value.to(rt.String)) |text| return addQuoted(out, text.slice());
    if (value.isFloat()) return addFloatLiteral(out, value.asFloat());

    if (rt.Integer.holds(value)) {
        const number = rt.Integer.unbox(value);
        return if (number == std.math.minInt(i64)) out.add("0x8000000000000000") else rt.numbers.addInteger(out, number);
    }
    if (value.isObject()) lua.argError(call, index, "value has no literal form", .{});
    out.add(lua.toText(value).slice());
}

fn addFloatLiteral(out: *Builder, number: f64) void {
    if (number != number) return out.add("(0/0)");
    if (number - number != 0) return out.add(if (number < 0) "-1e9999" else "1e9999");
    (Conversion{ .letter = 'a' }).addFloat(out, number);
}

fn addQuoted(out: *Builder, text: []const u8) void {
    out.addByte('"');
    for (text, 1..) |byte, next| {
        const is_escaped_as_it_is = byte == '"' or byte == '\\' or byte == '\n';
        if (is_escaped_as_it_is or isIn('c', byte)) out.addByte('\\');

        if (is_escaped_as_it_is or !isIn('c', byte)) {
            out.addByte(byte);
        } else {
            conversions.addDigits(out, byte, 10, if (isIn('d', text.ptr[next])) 3 else 1);
        }
        rt.poll();
    }
    out.addByte('"');
}
