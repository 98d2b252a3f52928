//! Roots, logarithms and trigonometry. What has no builtin is computed in f64 by the host.

const math = @import("../math.zig");
const system = @import("../system.zig");

fn isInteger(comptime T: type) bool {
    return T == comptime_int or @typeInfo(T) == .int;
}

fn Root(comptime T: type) type {
    return if (@typeInfo(T) == .int) @Type(.{ .int = .{ .signedness = .unsigned, .bits = (@bitSizeOf(T) + 1) / 2 } }) else T;
}

pub fn sqrt(x: anytype) Root(@TypeOf(x)) {
    const T = @TypeOf(x);
    if (T == comptime_int) return comptime wholeRoot(u128, x);
    if (@typeInfo(T) != .int) return @sqrt(x);
    if (@typeInfo(T).int.signedness == .signed) @compileError("sqrt not implemented for signed integers");
    if (@bitSizeOf(T) <= 32) return @intFromFloat(@sqrt(@as(f64, @floatFromInt(x))));
    return @intCast(wholeRoot(T, x));
}

/// Newton's method from above, which falls until it reaches the root.
fn wholeRoot(comptime T: type, x: T) T {
    if (x < 2) return x;

    var root = @as(T, 2) << @intCast(math.log2_int(T, x) / 2);
    while (true) {
        const next = (root + x / root) / 2;
        if (next >= root) return root;
        root = next;
    }
}

pub fn hypot(x: anytype, y: anytype) @TypeOf(x, y) {
    if (math.isInf(x) or math.isInf(y)) return @max(@abs(x), @abs(y));

    // A power of two keeps the squares in range, and costs no accuracy.
    const larger: f64 = @max(@abs(x), @abs(y));
    const scale: f64 = if (larger > 0x1p400) 0x1p-600 else if (larger < 0x1p-400) 0x1p600 else 1;
    const a = scale * x;
    const b = scale * y;
    const root = @sqrt(a * a + b * b);
    if (@TypeOf(x, y) != f64 or !(root > 0)) return @floatCast(root / scale);

    // One step of Newton's method, on the exact squares, corrects the last bit.
    const major = @max(@abs(a), @abs(b));
    const minor = @min(@abs(a), @abs(b));
    const excess = (root * root - major * major - minor * minor) + (squareError(root) - squareError(major) - squareError(minor));
    return (root - excess / (2 * root)) / scale;
}

/// What rounding took from `x * x`. The halves of `x` have exact products.
fn squareError(x: f64) f64 {
    const spread = x * (0x1p27 + 1);
    const high = spread - (spread - x);
    const low = x - high;
    return high * high - x * x + 2 * high * low + low * low;
}

pub fn log(comptime T: type, base: T, x: T) T {
    if (comptime isInteger(T)) return math.log_int(T, base, x);
    if (base == 2) return @log2(x);
    if (base == 10) return @log10(x);
    return @floatCast(@log(@as(f64, x)) / @log(@as(f64, base)));
}

pub fn log2(x: anytype) @TypeOf(x) {
    return if (comptime isInteger(@TypeOf(x))) math.log2_int(@TypeOf(x), x) else @log2(x);
}

pub fn log10(x: anytype) @TypeOf(x) {
    return if (comptime isInteger(@TypeOf(x))) math.log10_int(x) else @log10(x);
}

pub fn atan2(y: anytype, x: anytype) @TypeOf(x, y) {
    return @floatCast(system.atan2(y, x));
}

pub fn asinh(x: anytype) @TypeOf(x) {
    const size: f64 = @abs(x);
    const result = if (size > 0x1p26) @log(size) + math.ln2 else system.log1p(size + size * size / (1 + @sqrt(1 + size * size)));
    return @floatCast(math.copysign(result, x));
}

pub fn acosh(x: anytype) @TypeOf(x) {
    const above = @as(f64, x) - 1;
    if (above < 0) return math.nan(@TypeOf(x));
    return @floatCast(if (above > 0x1p26) @log(above + 1) + math.ln2 else system.log1p(above + @sqrt(above * above + 2 * above)));
}

pub fn atanh(x: anytype) @TypeOf(x) {
    const size: f64 = @abs(x);
    return @floatCast(math.copysign(system.log1p(2 * size / (1 - size)) / 2, x));
}

pub fn lerp(a: anytype, b: anytype, t: anytype) @TypeOf(a, b, t) {
    return @mulAdd(@TypeOf(a, b, t), b - a, t, a);
}

pub fn degreesToRadians(angle: anytype) if (@TypeOf(angle) == comptime_int) comptime_float else @TypeOf(angle) {
    return angle * if (@typeInfo(@TypeOf(angle)) == .vector) @as(@TypeOf(angle), @splat(math.rad_per_deg)) else math.rad_per_deg;
}

pub fn radiansToDegrees(angle: anytype) if (@TypeOf(angle) == comptime_int) comptime_float else @TypeOf(angle) {
    return angle * if (@typeInfo(@TypeOf(angle)) == .vector) @as(@TypeOf(angle), @splat(math.deg_per_rad)) else math.deg_per_rad;
}

pub fn cbrt(x: anytype) @TypeOf(x) {
    return @floatCast(system.cbrt(x));
}

pub fn expm1(x: anytype) @TypeOf(x) {
    return @floatCast(system.expm1(x));
}

pub fn log1p(x: anytype) @TypeOf(x) {
    return @floatCast(system.log1p(x));
}

pub fn asin(x: anytype) @TypeOf(x) {
    return @floatCast(system.asin(x));
}

pub fn acos(x: anytype) @TypeOf(x) {
    return @floatCast(system.acos(x));
}

pub fn atan(x: anytype) @TypeOf(x) {
    return @floatCast(system.atan(x));
}

pub fn sinh(x: anytype) @TypeOf(x) {
    return @floatCast(system.sinh(x));
}

pub fn cosh(x: anytype) @TypeOf(x) {
    return @floatCast(system.cosh(x));
}

pub fn tanh(x: anytype) @TypeOf(x) {
    return @floatCast(system.tanh(x));
}

pub inline fn exp(x: anytype) @TypeOf(x) {
    return @exp(x);
}

pub inline fn exp2(x: anytype) @TypeOf(x) {
    return @exp2(x);
}

pub inline fn sin(x: anytype) @TypeOf(x) {
    return @sin(x);
}

pub inline fn cos(x: anytype) @TypeOf(x) {
    return @cos(x);
}

pub inline fn tan(x: anytype) @TypeOf(x) {
    return @tan(x);
}

pub inline fn floor(x: anytype) @TypeOf(x) {
    return @floor(x);
}

pub inline fn ceil(x: anytype) @TypeOf(x) {
    return @ceil(x);
}

pub inline fn round(x: anytype) @TypeOf(x) {
    return @round(x);
}

pub inline fn trunc(x: anytype) @TypeOf(x) {
    return @trunc(x);
}
