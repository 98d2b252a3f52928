//! Numbers. Limits and comparisons are here, and the rest is read on demand.

const checked = @import("math/checked.zig");
const floats = @import("math/floats.zig");
const integers = @import("math/integers.zig");
const real = @import("math/real.zig");

pub const complex = @import("math/complex.zig");
pub const Complex = complex.Complex;
pub const big = @import("math/big.zig");

pub const pi = 3.14159265358979323846264338327950288;
pub const tau = 2 * pi;
pub const e = 2.71828182845904523536028747135266250;
pub const phi = 1.61803398874989484820458683436563812;
pub const sqrt2 = 1.41421356237309504880168872420969808;
pub const sqrt1_2 = sqrt2 / 2.0;
pub const ln2 = 0.693147180559945309417232121458176568;
pub const ln10 = 2.30258509299404568401799145468436421;
pub const log2e = 1.44269504088896340735992468100189214;
pub const log10e = 0.434294481903251827651128918916605082;
pub const two_sqrtpi = 1.12837916709551257389615890312154517;
pub const rad_per_deg = 0.0174532925199432957692369076848861271;
pub const deg_per_rad = 57.2957795130823208767981548141051703;

pub const add = checked.add;
pub const sub = checked.sub;
pub const mul = checked.mul;
pub const negate = checked.negate;
pub const shlExact = checked.shlExact;
pub const divTrunc = checked.divTrunc;
pub const divFloor = checked.divFloor;
pub const divCeil = checked.divCeil;
pub const divExact = checked.divExact;
pub const mod = checked.mod;
pub const rem = checked.rem;
pub const powi = checked.powi;
pub const cast = checked.cast;
pub const lossyCast = checked.lossyCast;

pub const Log2Int = integers.Log2Int;
pub const Log2IntCeil = integers.Log2IntCeil;
pub const IntFittingRange = integers.IntFittingRange;
pub const ByteAlignedInt = integers.ByteAlignedInt;
pub const shl = integers.shl;
pub const shr = integers.shr;
pub const rotl = integers.rotl;
pub const rotr = integers.rotr;
pub const mulWide = integers.mulWide;
pub const boolMask = integers.boolMask;
pub const gcd = integers.gcd;
pub const isPowerOfTwo = integers.isPowerOfTwo;
pub const floorPowerOfTwo = integers.floorPowerOfTwo;
pub const ceilPowerOfTwo = integers.ceilPowerOfTwo;
pub const ceilPowerOfTwoAssert = integers.ceilPowerOfTwoAssert;
pub const ceilPowerOfTwoPromote = integers.ceilPowerOfTwoPromote;
pub const log2_int = integers.log2_int;
pub const log2_int_ceil = integers.log2_int_ceil;
pub const log10_int = integers.log10_int;
pub const log_int = integers.log_int;

pub const floatMantissaBits = floats.mantissaBits;
pub const floatFractionalBits = floats.mantissaBits;
pub const floatExponentBits = floats.exponentBits;
pub const floatExponentMin = floats.exponentMin;
pub const floatExponentMax = floats.exponentMax;
pub const floatMin = floats.floatMin;
pub const floatMax = floats.floatMax;
pub const floatTrueMin = floats.floatTrueMin;
pub const floatEps = floats.floatEps;
pub const floatEpsAt = floats.floatEpsAt;
pub const inf = floats.inf;
pub const nan = floats.nan;
pub const isNan = floats.isNan;
pub const isInf = floats.isInf;
pub const isPositiveInf = floats.isPositiveInf;
pub const isNegativeInf = floats.isNegativeInf;
pub const isPositiveZero = floats.isPositiveZero;
pub const isNegativeZero = floats.isNegativeZero;
pub const isFinite = floats.isFinite;
pub const isNormal = floats.isNormal;
pub const signbit = floats.signbit;
pub const copysign = floats.copysign;
pub const ldexp = floats.ldexp;
pub const scalbn = floats.ldexp;
pub const frexp = floats.frexp;
pub const Frexp = floats.Frexp;
pub const modf = floats.modf;
pub const nextAfter = floats.nextAfter;
pub const approxEqAbs = floats.approxEqAbs;
pub const approxEqRel = floats.approxEqRel;

pub const sqrt = real.sqrt;
pub const cbrt = real.cbrt;
pub const pow = @import("math/power.zig").pow;
pub const hypot = real.hypot;
pub const exp = real.exp;
pub const exp2 = real.exp2;
pub const expm1 = real.expm1;
pub const log = real.log;
pub const log2 = real.log2;
pub const log10 = real.log10;
pub const log1p = real.log1p;
pub const sin = real.sin;
pub const cos = real.cos;
pub const tan = real.tan;
pub const asin = real.asin;
pub const acos = real.acos;
pub const atan = real.atan;
pub const atan2 = real.atan2;
pub const sinh = real.sinh;
pub const cosh = real.cosh;
pub const tanh = real.tanh;
pub const asinh = real.asinh;
pub const acosh = real.acosh;
pub const atanh = real.atanh;
pub const floor = real.floor;
pub const ceil = real.ceil;
pub const round = real.round;
pub const trunc = real.trunc;
pub const lerp = real.lerp;
pub const degreesToRadians = real.degreesToRadians;
pub const radiansToDegrees = real.radiansToDegrees;

pub fn maxInt(comptime T: type) comptime_int {
    const info = @typeInfo(T).int;
    if (info.bits == 0) return 0;
    return (1 << (info.bits - @intFromBool(info.signedness == .signed))) - 1;
}

pub fn minInt(comptime T: type) comptime_int {
    const info = @typeInfo(T).int;
    return if (info.signedness == .unsigned or info.bits == 0) 0 else -(1 << (info.bits - 1));
}

pub fn clamp(value: anytype, lower: anytype, upper: anytype) @TypeOf(value, lower, upper) {
    if (@typeInfo(@TypeOf(value)) != .vector and lower > upper) unreachable;
    return @max(lower, @min(value, upper));
}

/// Brings `value` into the range from `-limit` up to, and not including, `limit`.
pub fn wrap(value: anytype, limit: anytype) @TypeOf(value) {
    const T = @TypeOf(value);
    const Wide = if (@typeInfo(T) == .int) i128 else T;
    const wrapped = @mod(@as(Wide, value) + limit, 2 * @as(Wide, limit)) - limit;
    return if (@typeInfo(T) == .int) @intCast(wrapped) else wrapped;
}

pub inline fn sign(value: anytype) @TypeOf(value) {
    const T = @TypeOf(value);
    if (@typeInfo(T) == .int and @typeInfo(T).int.signedness == .unsigned) return @intFromBool(value != 0);
    return if (value > 0) 1 else if (value < 0) -1 else 0;
}

pub const CompareOperator = enum { lt, lte, eq, gte, gt, neq };

pub const Order = enum {
    gt,
    lt,
    eq,

    pub fn invert(self: Order) Order {
        return switch (self) {
            .gt => .lt,
            .lt => .gt,
            .eq => .eq,
        };
    }

    pub fn differ(self: Order) ?Order {
        return if (self == .eq) null else self;
    }

    pub fn compare(self: Order, operator: CompareOperator) bool {
        return switch (operator) {
            .lt => self == .lt,
            .lte => self != .gt,
            .eq => self == .eq,
            .gte => self != .lt,
            .gt => self == .gt,
            .neq => self != .eq,
        };
    }
};

pub fn order(a: anytype, b: anytype) Order {
    return if (a < b) .lt else if (a > b) .gt else if (a == b) .eq else unreachable;
}

pub fn compare(a: anytype, operator: CompareOperator, b: anytype) bool {
    return switch (operator) {
        .lt => a < b,
        .lte => a <= b,
        .eq => a == b,
        .gte => a >= b,
        .gt => a > b,
        .neq => a != b,
    };
}
