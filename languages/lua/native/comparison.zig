//! Equality and order, for any values.

const rt = @import("runtime");
const calling = @import("calling.zig");
const conversions = @import("conversions.zig");
const messages = @import("messages.zig");
const metatables = @import("metatables.zig");
const Integer = rt.Integer;
const Origin = messages.Origin;
const Value = rt.Value;

const integer_limit = conversions.integer_limit;

pub fn rawEquals(a: Value, b: Value) bool {
    if (a.isFloat()) return equalsFloat(b, a.asFloat());
    if (b.isFloat()) return equalsFloat(a, b.asFloat());
    return a.same(b);
}

fn equalsFloat(value: Value, float: f64) bool {
    if (value.isFloat()) return value.asFloat() == float;
    return Integer.holds(value) and Integer.unbox(value) == (conversions.floatToInteger(float) orelse return false);
}

pub inline fn equals(a: Value, b: Value) bool {
    return areEqual(null, a, b);
}

pub noinline fn areEqual(origin: Origin, a: Value, b: Value) bool {
    if (rawEquals(a, b)) return true;
    if (a.tag() != b.tag() or !(a.is(rt.Table) or a.is(rt.Record) or a.is(rt.Host))) return false;

    const handler = metatables.handlerOfEither(a, b, .eq);
    return handler != .nil and calling.handle(origin, .eq, handler, .{ a, b }).isTruthy();
}

pub inline fn lessThan(a: Value, b: Value) bool {
    if (a.isInt() and b.isInt()) return a.asInt() < b.asInt();
    if (a.isFloat() and b.isFloat()) return a.asFloat() < b.asFloat();
    return isOrdered(null, false, a, b);
}

pub inline fn precedes(or_equal: bool, a: anytype, b: @TypeOf(a)) bool {
    return if (or_equal) a <= b else a < b;
}

pub noinline fn isOrdered(origin: Origin, or_equal: bool, a: Value, b: Value) bool {
    if (a.is(rt.String) and b.is(rt.String)) return precedes(or_equal, a.as(rt.String).compare(b.as(rt.String)), 0);
    if (conversions.isNumber(a) and conversions.isNumber(b)) return areNumbersOrdered(or_equal, a, b);

    const event: metatables.Event = if (or_equal) .le else .lt;
    const handler = metatables.handlerOfEither(a, b, event);
    if (handler != .nil) return calling.handle(origin, event, handler, .{ a, b }).isTruthy();

    // As in the reference implementation's usual build, `a <= b` may be `not (b < a)`.
    const converse = if (or_equal) metatables.handlerOfEither(b, a, .lt) else .nil;
    if (converse == .nil) messages.refuseOrder(origin, a, b);
    return !calling.handle(origin, .le, converse, .{ b, a }).isTruthy();
}

/// Exactly, though a float cannot hold every integer.
fn areNumbersOrdered(or_equal: bool, a: Value, b: Value) bool {
    if (a.isFloat() and b.isFloat()) return precedes(or_equal, a.asFloat(), b.asFloat());
    if (b.isFloat()) return precedesFloat(or_equal, Integer.unbox(a), b.asFloat());
    if (a.isFloat()) return a.asFloat() == a.asFloat() and !precedesFloat(!or_equal, Integer.unbox(b), a.asFloat());
    return precedes(or_equal, Integer.unbox(a), Integer.unbox(b));
}

fn precedesFloat(or_equal: bool, integer: i64, float: f64) bool {
    if (!(float >= -integer_limit and float < integer_limit)) return float > 0;
    return precedes(or_equal, integer, @as(i64, @intFromFloat(if (or_equal) @floor(float) else @ceil(float))));
}
