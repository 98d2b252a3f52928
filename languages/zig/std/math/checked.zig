//! Arithmetic that returns an error where the operators would panic.

const math = @import("../math.zig");

fn unlessOverflowed(comptime T: type, result: struct { T, u1 }) error{Overflow}!T {
    return if (result[1] != 0) error.Overflow else result[0];
}

pub fn add(comptime T: type, a: T, b: T) error{Overflow}!T {
    return if (T == comptime_int) a + b else unlessOverflowed(T, @addWithOverflow(a, b));
}

pub fn sub(comptime T: type, a: T, b: T) error{Overflow}!T {
    return if (T == comptime_int) a - b else unlessOverflowed(T, @subWithOverflow(a, b));
}

pub fn mul(comptime T: type, a: T, b: T) error{Overflow}!T {
    return if (T == comptime_int) a * b else unlessOverflowed(T, @mulWithOverflow(a, b));
}

pub fn negate(value: anytype) error{Overflow}!@TypeOf(value) {
    return sub(@TypeOf(value), 0, value);
}

pub fn shlExact(comptime T: type, value: T, amount: math.Log2Int(T)) error{Overflow}!T {
    return unlessOverflowed(T, @shlWithOverflow(value, amount));
}

fn checkDivision(comptime T: type, a: T, b: T) !void {
    if (b == 0) return error.DivisionByZero;
    if (@typeInfo(T) == .int and @typeInfo(T).int.signedness == .signed and a == math.minInt(T) and b == -1) return error.Overflow;
}

pub fn divTrunc(comptime T: type, a: T, b: T) !T {
    try checkDivision(T, a, b);
    return @divTrunc(a, b);
}

pub fn divFloor(comptime T: type, a: T, b: T) !T {
    try checkDivision(T, a, b);
    return @divFloor(a, b);
}

pub fn divCeil(comptime T: type, a: T, b: T) !T {
    try checkDivision(T, a, b);
    if (@typeInfo(T) == .float or T == comptime_float) return @ceil(a / b);

    const toward_zero = @divTrunc(a, b);
    return if (toward_zero * b != a and (a < 0) == (b < 0)) toward_zero + 1 else toward_zero;
}

pub fn divExact(comptime T: type, a: T, b: T) !T {
    const quotient = try divTrunc(T, a, b);
    return if (quotient * b == a) quotient else error.UnexpectedRemainder;
}

pub fn mod(comptime T: type, a: T, b: T) error{ DivisionByZero, NegativeDenominator }!T {
    return if (b == 0) error.DivisionByZero else if (b < 0) error.NegativeDenominator else @mod(a, b);
}

pub fn rem(comptime T: type, a: T, b: T) error{ DivisionByZero, NegativeDenominator }!T {
    return if (b == 0) error.DivisionByZero else if (b < 0) error.NegativeDenominator else @rem(a, b);
}

pub fn powi(comptime T: type, base: T, exponent: T) error{ Overflow, Underflow }!T {
    if (comptime math.maxInt(T) == 0) return if (exponent == 0 or base == 0) error.Overflow else base;
    if (exponent < 0) {
        if (@abs(base) != 1) return if (base == 0) error.Overflow else error.Underflow;
        return if (exponent & 1 == 0) 1 else base;
    }

    var result: T = 1;
    var square = base;
    var rest = exponent;
    while (true) {
        if (rest & 1 == 1) result = try mul(T, result, square);
        if (rest <= 1) return result;
        rest >>= 1;
        square = try mul(T, square, square);
    }
}

pub fn cast(comptime T: type, value: anytype) ?T {
    return if (value < math.minInt(T) or value > math.maxInt(T)) null else @intCast(value);
}

/// Converts between any two number types, saturating where the value does not fit.
pub fn lossyCast(comptime T: type, value: anytype) T {
    const from_integer = @typeInfo(@TypeOf(value)) == .int or @TypeOf(value) == comptime_int;
    if (@typeInfo(T) == .float) return if (from_integer) @floatFromInt(value) else @floatCast(value);

    if (value != value) return 0;
    if (value <= math.minInt(T)) return math.minInt(T);
    if (value >= math.maxInt(T)) return math.maxInt(T);
    return if (from_integer) @intCast(value) else @intFromFloat(value);
}
