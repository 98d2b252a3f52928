//! What the adapters between typed and dynamic code call. `complaint` is the string to raise for a value that does not fit.

const rt = @import("runtime.zig");
const Value = rt.Value;

/// 2^63, the first float that no `i64` holds.
const integer_limit: f64 = 1 << 63;

pub fn toInteger(value: Value, min: i64, max: i64, complaint: Value) i64 {
    const integer = if (value.isFloat()) whole(value, complaint) else exact(value, complaint);
    if (integer < min or integer > max) refuse(value, complaint);
    return integer;
}

inline fn whole(value: Value, complaint: Value) i64 {
    const number = value.asFloat();
    if (!(number >= -integer_limit and number < integer_limit) or number != @trunc(number)) refuse(value, complaint);
    return @intFromFloat(number);
}

inline fn exact(value: Value, complaint: Value) i64 {
    if (!rt.Integer.holds(value)) refuse(value, complaint);
    return rt.Integer.unbox(value);
}

pub fn toFloat(value: Value, complaint: Value) f64 {
    return if (value.isFloat()) value.asFloat() else @floatFromInt(exact(value, complaint));
}

pub fn toBoolean(value: Value, complaint: Value) bool {
    if (!value.hasKind(.boolean)) refuse(value, complaint);
    return value == .yes;
}

pub fn toText(value: Value, complaint: Value) []const u8 {
    return (value.to(rt.String) orelse refuse(value, complaint)).slice();
}

pub fn fromFloat(number: f64) Value {
    return Value.foreignFloat(number);
}

pub fn fromText(text: []const u8) Value {
    return rt.String.from(text);
}

pub fn fromInteger(bits: i64, is_signed: bool, complaint: Value) Value {
    if (bits < 0 and !is_signed) rt.errors.raise(complaint);
    return rt.Integer.box(bits);
}

pub fn fromIntegerAsFloat(bits: i64, is_signed: bool, complaint: Value) Value {
    const size: u64 = if (is_signed) @abs(bits) else @bitCast(bits);
    if (size != 0 and @as(u32, @clz(size)) + @ctz(size) < 64 - 53) rt.errors.raise(complaint);
    return Value.float(if (is_signed) @floatFromInt(bits) else @floatFromInt(size));
}

/// Calls a value with the first `count` transfer values, and gives its first result.
pub fn callForOne(callee: Value, count: u32) Value {
    const result = if (callee.to(rt.Function)) |function|
        function.forward(rt.Call.gathered(function, callee, count))
    else
        @import("root").host.invoke(callee, Value.int(count), .nil);
    return rt.transfer.at(result, 0);
}

noinline fn refuse(value: Value, complaint: Value) noreturn {
    var message = rt.Builder{};
    message.print("{}, got ", .{complaint});

    if (value.isFloat()) {
        rt.numbers.addFloat(&message, value.asFloat(), .general, 14);
    } else if (rt.Integer.holds(value)) {
        rt.numbers.addInteger(&message, rt.Integer.unbox(value));
    } else {
        message.add(switch (value.kind()) {
            .nil => "nothing",
            .boolean => "a boolean",
            .string => "a string",
            .function => "a function",
            else => "an object",
        });
    }
    rt.errors.raise(message.finish());
}
