//! Arithmetic and bitwise operators, for any values. A unary one gets its operand twice, as its metamethod does.

const std = @import("std");
const rt = @import("runtime");
const calling = @import("calling.zig");
const conversions = @import("conversions.zig");
const messages = @import("messages.zig");
const metatables = @import("metatables.zig");
const Event = metatables.Event;
const Integer = rt.Integer;
const Origin = messages.Origin;
const Value = rt.Value;

pub inline fn isBitwise(operator: Event) bool {
    return @intFromEnum(operator) >= @intFromEnum(Event.band);
}

pub inline fn givesFloat(operator: Event) bool {
    return operator == .div or operator == .pow;
}

pub inline fn divides(operator: Event) bool {
    return operator == .idiv or operator == .mod;
}

/// An operator that `divides` needs a `b` other than 0.
pub inline fn ofIntegers(operator: Event, a: i64, b: i64) i64 {
    return switch (operator) {
        .add => a +% b,
        .sub => a -% b,
        .mul => a *% b,
        .idiv => if (b == -1) 0 -% a else @divFloor(a, b),
        .mod => if (b == -1) 0 else floorRemainder(a, b),
        .unm => 0 -% a,
        .band => a & b,
        .bor => a | b,
        .bxor => a ^ b,
        .shl => shiftLeft(a, b),
        .shr => shiftLeft(a, 0 -% b),
        .bnot => ~a,
        else => unreachable,
    };
}

inline fn floorRemainder(a: i64, b: i64) i64 {
    const remainder = @rem(a, b);
    return if (remainder != 0 and remainder ^ b < 0) remainder + b else remainder;
}

inline fn shiftLeft(a: i64, count: i64) i64 {
    const bits: u64 = @bitCast(a);
    if (count <= -64 or count >= 64) return 0;
    return @bitCast(if (count >= 0) bits << @intCast(count) else bits >> @intCast(-count));
}

pub inline fn ofFloats(comptime operator: Event, a: f64, b: f64) f64 {
    return switch (operator) {
        .add => a + b,
        .sub => a - b,
        .mul => a * b,
        .div => a / b,
        .idiv => @floor(a / b),
        .mod => floatRemainder(a, b),
        .pow => if (b == 2) a * a else power(a, b),
        .unm => -a,
        else => unreachable,
    };
}

/// Below this, whole floats are integers of which the remainder is exact.
const exact_limit: f64 = 1 << 53;

inline fn floatRemainder(a: f64, b: f64) f64 {
    if (a > 0 and a < exact_limit and b >= 1 and b < exact_limit and a == @floor(a) and b == @floor(b)) {
        return @floatFromInt(@as(u64, @intFromFloat(a)) % @as(u64, @intFromFloat(b)));
    }
    return anyFloatRemainder(a, b);
}

noinline fn anyFloatRemainder(a: f64, b: f64) f64 {
    const remainder = @rem(a, b);
    return if (remainder != 0 and (remainder < 0) != (b < 0)) remainder + b else remainder;
}

noinline fn power(a: f64, b: f64) f64 {
    if (a == 1 or (a == -1 and std.math.isInf(b))) return 1;
    return Value.foreignFloat(std.math.pow(f64, a, b)).asFloat();
}

/// For a native, with the operator as source spells it, or "unary-".
pub inline fn ofNumbers(comptime spelling: []const u8, a: Value, b: Value) Value {
    const spellings = .{ "+", "-", "*", "/", "//", "%", "^", "unary-" };
    inline for (spellings, @intFromEnum(Event.add)..) |each, event| {
        if (comptime std.mem.eql(u8, each, spelling)) return apply(&calling.unnamed_site, @enumFromInt(event), a, b);
    }
    @compileError("no such operator");
}

pub noinline fn apply(origin: Origin, operator: Event, a: Value, b: Value) Value {
    const are_numbers = conversions.isNumber(a) and conversions.isNumber(b);
    if (are_numbers and !isBitwise(operator)) return calculate(origin, operator, a, b);
    if (are_numbers) bitwise: {
        const left = conversions.toInteger(a) orelse break :bitwise;
        const right = conversions.toInteger(b) orelse break :bitwise;
        return Integer.box(ofIntegers(operator, left, right));
    }

    const handler = metatables.handlerOfEither(a, b, operator);
    if (handler != .nil) return calling.handle(origin, operator, handler, .{ a, b });

    const is_unary = operator == .unm or operator == .bnot;
    if (are_numbers) messages.refuseFraction(origin, @intFromBool(!is_unary and conversions.toInteger(a) != null));

    const culprit = @intFromBool(conversions.isNumber(a));
    const verb = if (isBitwise(operator)) "perform bitwise operation on" else "perform arithmetic on";
    messages.refuse(origin, verb, if (culprit == 0) a else b, messages.noteOn(origin, culprit));
}

fn calculate(origin: Origin, operator: Event, a: Value, b: Value) Value {
    if (a.isFloat() or b.isFloat() or givesFloat(operator)) {
        inline for (.{ .add, .sub, .mul, .div, .idiv, .mod, .pow, .unm }) |each| {
            if (operator == each) return Value.float(ofFloats(each, conversions.toFloat(a), conversions.toFloat(b)));
        }
    }

    if (b == Value.int(0) and operator == .idiv) messages.failAt(origin, "attempt to divide by zero", .{});
    if (b == Value.int(0) and operator == .mod) messages.failAt(origin, "attempt to perform 'n%0'", .{});
    return Integer.box(ofIntegers(operator, Integer.unbox(a), Integer.unbox(b)));
}
