//! The parts and the special values of floats.

fn Bits(comptime T: type) type {
    return @Type(.{ .int = .{ .signedness = .unsigned, .bits = @bitSizeOf(T) } });
}

/// The type that a value is worked on in.
pub fn Sized(comptime T: type) type {
    return if (T == comptime_float or T == comptime_int) f64 else T;
}

pub inline fn exponentBits(comptime T: type) comptime_int {
    return switch (T) {
        f16 => 5,
        f32 => 8,
        f64 => 11,
        else => @compileError("expected f16, f32 or f64, found '" ++ @typeName(T) ++ "'"),
    };
}

pub inline fn mantissaBits(comptime T: type) comptime_int {
    return @bitSizeOf(T) - 1 - exponentBits(T);
}

pub inline fn exponentMax(comptime T: type) comptime_int {
    return (1 << (exponentBits(T) - 1)) - 1;
}

pub inline fn exponentMin(comptime T: type) comptime_int {
    return 1 - exponentMax(T);
}

inline fn assemble(comptime T: type, comptime exponent: comptime_int, comptime fraction: comptime_int) T {
    return @bitCast(@as(Bits(T), ((exponent + exponentMax(T)) << mantissaBits(T)) + fraction));
}

pub inline fn floatMin(comptime T: type) T {
    return assemble(T, exponentMin(T), 0);
}

pub inline fn floatTrueMin(comptime T: type) T {
    return assemble(T, exponentMin(T) - 1, 1);
}

pub inline fn floatMax(comptime T: type) T {
    return assemble(T, exponentMax(T) + 1, -1);
}

pub inline fn floatEps(comptime T: type) T {
    return assemble(T, -mantissaBits(T), 0);
}

/// The step that the last bit of `x` stands for.
pub inline fn floatEpsAt(comptime T: type, x: T) T {
    const size = @abs(x);
    const is_odd = @as(@import("../meta.zig").Int(.unsigned, @bitSizeOf(T)), @bitCast(size)) % 2 == 1;
    return @abs(nextAfter(T, size, if (is_odd) 0 else inf(T)) - size);
}

pub inline fn inf(comptime T: type) T {
    return assemble(T, exponentMax(T) + 1, 0);
}

pub inline fn nan(comptime T: type) T {
    return assemble(T, exponentMax(T) + 1, 1 << (mantissaBits(T) - 1));
}

pub fn isNan(x: anytype) bool {
    return x != x;
}

pub fn isInf(x: anytype) bool {
    return @abs(x) == inf(Sized(@TypeOf(x)));
}

pub fn isPositiveInf(x: anytype) bool {
    return x > 0 and isInf(x);
}

pub fn isNegativeInf(x: anytype) bool {
    return x < 0 and isInf(x);
}

pub fn isPositiveZero(x: anytype) bool {
    return x == 0 and !signbit(x);
}

pub fn isNegativeZero(x: anytype) bool {
    return x == 0 and signbit(x);
}

pub fn isFinite(x: anytype) bool {
    return @abs(x) < inf(Sized(@TypeOf(x)));
}

pub fn isNormal(x: anytype) bool {
    return isFinite(x) and @abs(x) >= floatMin(@TypeOf(x));
}

pub fn signbit(x: anytype) bool {
    const T = Sized(@TypeOf(x));
    return @as(Bits(T), @bitCast(@as(T, x))) >> (@bitSizeOf(T) - 1) != 0;
}

pub fn copysign(magnitude: anytype, sign: @TypeOf(magnitude)) @TypeOf(magnitude) {
    return if (signbit(sign)) -@abs(magnitude) else @abs(magnitude);
}

fn powerOfTwo(exponent: i32) f64 {
    return @bitCast(@as(u64, @intCast(exponent + 1023)) << 52);
}

pub fn ldexp(x: anytype, n: i32) @TypeOf(x) {
    if (x == 0 or !isFinite(x)) return x;

    // The first product is exact, so the result is rounded only once.
    const parts = frexp(@as(f64, x));
    const exponent = @max(-2000, @min(parts.exponent +| n, 2000));
    const half = @divTrunc(exponent, 2);
    return @floatCast(parts.significand * powerOfTwo(half) * powerOfTwo(exponent - half));
}

pub fn Frexp(comptime T: type) type {
    return struct { significand: T, exponent: i32 };
}

pub fn frexp(x: anytype) Frexp(@TypeOf(x)) {
    if (x == 0 or !isFinite(x)) return .{ .significand = x, .exponent = 0 };

    const lift: i32 = if (@abs(@as(f64, x)) < floatMin(f64)) 64 else 0;
    const bits: u64 = @bitCast(@as(f64, x) * powerOfTwo(lift));
    const significand: f64 = @bitCast(bits & ~@as(u64, 0x7ff << 52) | 1022 << 52);
    return .{ .significand = @floatCast(significand), .exponent = @as(i32, @intCast(bits >> 52 & 0x7ff)) - 1022 - lift };
}

pub fn Modf(comptime T: type) type {
    return struct { fpart: T, ipart: T };
}

pub fn modf(x: anytype) Modf(@TypeOf(x)) {
    return .{ .ipart = @trunc(x), .fpart = x - @trunc(x) };
}

pub fn nextAfter(comptime T: type, x: T, toward: T) T {
    if (x == toward) return toward;
    if (@typeInfo(T) == .int) return if (x < toward) x + 1 else x - 1;
    if (isNan(x) or isNan(toward)) return nan(T);
    if (x == 0) return copysign(floatTrueMin(T), toward);

    const bits: Bits(T) = @bitCast(x);
    return @bitCast(if ((x < toward) == (x > 0)) bits + 1 else bits - 1);
}

pub fn approxEqAbs(comptime T: type, x: T, y: T, tolerance: T) bool {
    return x == y or @abs(x - y) <= tolerance;
}

pub fn approxEqRel(comptime T: type, x: T, y: T, tolerance: T) bool {
    return x == y or @abs(x - y) <= tolerance * @max(@abs(x), @abs(y));
}
