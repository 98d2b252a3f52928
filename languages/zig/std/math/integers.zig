//! Bits, powers of two and whole logarithms.

const math = @import("../math.zig");

fn Unsigned(comptime bits: u16) type {
    return @Type(.{ .int = .{ .signedness = .unsigned, .bits = bits } });
}

fn WithBits(comptime T: type, comptime bits: u16) type {
    return @Type(.{ .int = .{ .signedness = @typeInfo(T).int.signedness, .bits = bits } });
}

fn bitsFor(comptime value: comptime_int) u16 {
    var bits: u16 = 0;
    while (value >> bits > 0) bits += 1;
    return bits;
}

pub fn Log2Int(comptime T: type) type {
    return if (T == comptime_int) comptime_int else Unsigned(bitsFor(@bitSizeOf(T) - 1));
}

pub fn Log2IntCeil(comptime T: type) type {
    return if (T == comptime_int) comptime_int else Unsigned(bitsFor(@bitSizeOf(T)));
}

pub fn IntFittingRange(comptime from: comptime_int, comptime to: comptime_int) type {
    return if (from >= 0) Unsigned(bitsFor(to)) else WithBits(i8, 1 + bitsFor(@max(-from - 1, to)));
}

pub fn ByteAlignedInt(comptime T: type) type {
    return WithBits(T, (@bitSizeOf(T) + 7) / 8 * 8);
}

fn shift(comptime T: type, value: T, distance: anytype, left: bool) T {
    if (distance >= @bitSizeOf(T)) return if (!left and value < 0) ~@as(T, 0) else 0;
    return if (left) value << @intCast(distance) else value >> @intCast(distance);
}

/// Any amount is allowed, and a negative one shifts the other way.
pub fn shl(comptime T: type, value: T, amount: anytype) T {
    return shift(T, value, @abs(amount), amount >= 0);
}

pub fn shr(comptime T: type, value: T, amount: anytype) T {
    return shift(T, value, @abs(amount), amount < 0);
}

pub fn rotl(comptime T: type, value: T, amount: anytype) T {
    const bits = @bitSizeOf(T);
    if (bits == 0) return 0;

    const left = reduced(amount, bits);
    return value << @intCast(left) | value >> @intCast((bits - left) % bits);
}

pub fn rotr(comptime T: type, value: T, amount: anytype) T {
    return if (T == u0) 0 else rotl(T, value, @bitSizeOf(T) - reduced(amount, @bitSizeOf(T)));
}

/// `amount` modulo `bits`, whatever its type.
inline fn reduced(amount: anytype, comptime bits: u32) u32 {
    const distance: u32 = @intCast(@abs(amount) % bits);
    return if (amount < 0) (bits - distance) % bits else distance;
}

pub fn mulWide(comptime T: type, a: T, b: T) WithBits(T, 2 * @bitSizeOf(T)) {
    return @as(WithBits(T, 2 * @bitSizeOf(T)), a) *% b;
}

pub fn gcd(a: anytype, b: anytype) @TypeOf(a, b) {
    const Common = @TypeOf(a, b);
    const T = if (Common == comptime_int) IntFittingRange(0, @max(a, b)) else Common;
    if (@typeInfo(T).int.signedness == .signed) @compileError("`a` and `b` must be unsigned integers");

    var larger: T = a;
    var smaller: T = b;
    while (smaller != 0) {
        const remainder = larger % smaller;
        larger = smaller;
        smaller = remainder;
    }
    return larger;
}

pub fn isPowerOfTwo(value: anytype) bool {
    if (value <= 0) unreachable;
    return value & (value - 1) == 0;
}

pub fn floorPowerOfTwo(comptime T: type, value: T) T {
    return if (value <= 0) 0 else @as(T, 1) << log2_int(T, value);
}

pub fn ceilPowerOfTwo(comptime T: type, value: T) error{Overflow}!T {
    const exponent = log2_int_ceil(T, value);
    return if (exponent >= @bitSizeOf(T)) error.Overflow else @as(T, 1) << @intCast(exponent);
}

pub fn ceilPowerOfTwoAssert(comptime T: type, value: T) T {
    return ceilPowerOfTwo(T, value) catch unreachable;
}

pub fn ceilPowerOfTwoPromote(comptime T: type, value: T) WithBits(T, @bitSizeOf(T) + 1) {
    return ceilPowerOfTwoAssert(WithBits(T, @bitSizeOf(T) + 1), value);
}

pub fn log2_int(comptime T: type, value: T) Log2Int(T) {
    return if (T == comptime_int) bitsFor(value) - 1 else @intCast(@bitSizeOf(T) - 1 - @clz(value));
}

pub fn log2_int_ceil(comptime T: type, value: T) Log2IntCeil(T) {
    return if (T == comptime_int) bitsFor(value - 1) else @bitSizeOf(T) - @clz(value - 1);
}

pub fn log_int(comptime T: type, base: T, value: T) Log2Int(T) {
    if (base <= 1 or value <= 0) unreachable;

    var exponent: Log2Int(T) = 0;
    var rest = value;
    while (rest >= base) : (rest = @divTrunc(rest, base)) exponent += 1;
    return exponent;
}

pub fn log10_int(value: anytype) Log2Int(@TypeOf(value)) {
    const T = @TypeOf(value);
    return if (T != comptime_int and math.maxInt(T) < 10) 0 else log_int(T, 10, value);
}

/// All ones or all zeros.
pub fn boolMask(comptime T: type, value: bool) T {
    return if (value) ~@as(T, 0) else 0;
}
