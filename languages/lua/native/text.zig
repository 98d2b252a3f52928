//! Values as text: `tostring` and concatenation.

const rt = @import("runtime");
const calling = @import("calling.zig");
const conversions = @import("conversions.zig");
const messages = @import("messages.zig");
const metatables = @import("metatables.zig");
const String = rt.String;
const Value = rt.Value;

/// Most text that is put together is shorter, and then leaves no garbage.
pub const buffer_bytes = 256;

/// As `tostring`.
pub noinline fn toText(value: Value) *String {
    const handler = metatables.handlerOf(value, .tostring);
    if (handler != .nil) {
        const result = calling.call1(handler, .{value});
        if (conversions.isNumber(result)) return conversions.numberToString(result);
        return result.to(String) orelse messages.fail("'__tostring' must return a string", .{});
    }
    if (value.is(String)) return value.as(String);
    if (conversions.isNumber(value)) return conversions.numberToString(value);

    var out = rt.Builder{};
    addRawText(&out, value);
    return String.create(out.slice());
}

pub fn addText(out: *rt.Builder, value: Value) void {
    if (metatables.handlerOf(value, .tostring) == .nil) addRawText(out, value) else out.add(toText(value).slice());
}

pub fn addRawText(out: *rt.Builder, value: Value) void {
    if (value.to(String)) |string| return out.add(string.slice());
    if (conversions.isNumber(value)) return conversions.addNumber(out, value);
    if (!value.isObject()) return out.add(if (value == .nil) "nil" else if (value == .yes) "true" else "false");

    out.print("{}: 0x", .{messages.kindName(value)});
    for (0..8) |digit| out.addByte("0123456789abcdef"[value.payload() >> @intCast(28 - 4 * digit) & 15]);
}

pub inline fn joins(value: Value) bool {
    return value.is(String) or conversions.isNumber(value);
}

pub noinline fn joinStrings(a: *String, b: *String) Value {
    if (b.length == 0) return Value.of(a);
    if (a.length == 0) return Value.of(b);
    return Value.of(String.concat(a.slice(), b.slice()));
}

/// Of strings and numbers.
pub noinline fn joinAll(values: []const Value) Value {
    var buffer: [buffer_bytes]u8 = undefined;
    var out = rt.Builder{ .bytes = &buffer, .capacity = buffer.len };

    var length: u64 = 0;
    for (values) |value| length += if (value.is(String)) value.as(String).length else 0;
    if (length > buffer.len) return joinLong(values);

    for (values) |value| {
        if (value.is(String)) out.add(value.as(String).slice()) else conversions.addNumber(&out, value);
    }
    return out.finish();
}

/// It copies each byte once.
noinline fn joinLong(values: []const Value) Value {
    const strings = rt.Values.create(values.len).slice();
    var length: u64 = 0;
    for (values, strings) |value, *string| {
        string.* = if (value.is(String)) value else Value.of(conversions.numberToString(value));
        length += string.as(String).length;
    }

    const result = String.blank(rt.heap.bytesFor(length, 1));
    var out = rt.Builder{ .bytes = result.bytes(), .capacity = result.length };
    for (strings) |string| out.add(string.as(String).slice());
    return Value.of(result.finish());
}

/// `a` is that operand of the site, and `b` the next or what has been made of the rest.
pub noinline fn concatenate(origin: messages.Origin, operand: u32, a: Value, b: Value) Value {
    if (joins(a) and joins(b)) return joinAll(&.{ a, b });

    const handler = metatables.handlerOfEither(a, b, .concat);
    if (handler != .nil) return calling.handle(origin, .concat, handler, .{ a, b });
    if (joins(a)) messages.refuse(origin, "concatenate", b, messages.noteOn(origin, operand + 1));
    messages.refuse(origin, "concatenate", a, messages.noteOn(origin, operand));
}
