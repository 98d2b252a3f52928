//! `@exp` and the logarithms of an `f32` or an `f64`.
//!
//! Zig's results are not correctly rounded, and programs compare them exactly. These use the same approximations,
//! which are fdlibm's, in the argument's own precision. The order of the additions decides the last bit.

const floats = @import("floats.zig");

const Approximations = struct {
    /// ln 2 in two parts. The first is short enough that multiplying it by an exponent is exact.
    ln2_high: comptime_float,
    ln2_low: comptime_float,
    /// Below this size, e^x is 1 + x. Above the next, it is 0 or infinite.
    tiny: comptime_float,
    huge: comptime_float,
    /// About half of the square root of 2.
    least_significand: comptime_float,
    exp: []const comptime_float,
    log_odd: []const comptime_float,
    log_even: []const comptime_float,
};

fn approximations(comptime T: type) Approximations {
    if (T == f32) return .{
        .ln2_high = 6.9313812256e-1,
        .ln2_low = 9.0580006145e-6,
        .tiny = 0x1p-14,
        .huge = 110,
        .least_significand = 0x1.6a09e6p-1,
        .exp = &.{ 1.6666625440e-1, -2.7667332906e-3 },
        .log_odd = &.{ 0xaaaaaa.0p-24, 0x91e9ee.0p-25 },
        .log_even = &.{ 0xccce13.0p-25, 0xf89e26.0p-26 },
    };
    return .{
        .ln2_high = 6.93147180369123816490e-1,
        .ln2_low = 1.90821492927058770002e-10,
        .tiny = 0x1p-28,
        .huge = 750,
        .least_significand = 0x1.6a09ep-1,
        .exp = &.{ 1.66666666666666019037e-1, -2.77777777770155933842e-3, 6.61375632143793436117e-5, -1.65339022054652515390e-6, 4.13813679705723846039e-8 },
        .log_odd = &.{ 6.666666666666735130e-1, 2.857142874366239149e-1, 1.818357216161805012e-1, 1.479819860511658591e-1 },
        .log_even = &.{ 3.999999999940941908e-1, 2.222219843214978396e-1, 1.531383769920937332e-1 },
    };
}

/// The constant term comes first.
inline fn polynomial(x: anytype, comptime coefficients: []const comptime_float) @TypeOf(x) {
    return if (coefficients.len == 1) coefficients[0] else coefficients[0] + x * polynomial(x, coefficients[1..]);
}

/// e^x = 2^k * e^r, where r is at most half of ln 2 in size.
pub fn exp(x: anytype) @TypeOf(x) {
    const T = @TypeOf(x);
    const known = comptime approximations(T);
    if (!(@abs(x) <= known.huge)) return if (x < 0) 0 else x * floats.inf(T);
    if (@abs(x) <= known.tiny) return 1 + x;

    // The k of an f32 is small enough for a longer first part.
    const ln2_high = if (T == f32) 6.9314575195e-1 else known.ln2_high;
    const ln2_low = if (T == f32) 1.4286067653e-6 else known.ln2_low;
    const k = @trunc(x * 1.44269504088896338700 + @as(T, if (x < 0) -0.5 else 0.5));
    const high = x - k * ln2_high;
    const low = k * ln2_low;

    const r = high - low;
    const c = r - r * r * polynomial(r * r, known.exp);
    return floats.ldexp(1 + (r * c / (2 - c) - low + high), @intFromFloat(k));
}

/// x = 2^k * (1 + f), where 1 + f is between the square roots of 1/2 and 2, and ln (1 + f) = f - half_square + rest.
fn Reduced(comptime T: type) type {
    return struct { k: T, f: T, half_square: T, rest: T };
}

inline fn reduce(x: anytype) Reduced(@TypeOf(x)) {
    const known = comptime approximations(@TypeOf(x));
    const parts = floats.frexp(x);
    const is_low = parts.significand < known.least_significand;
    const f = (if (is_low) 2 * parts.significand else parts.significand) - 1;

    const s = f / (2 + f);
    const square = s * s;
    const fourth = square * square;
    const series = square * polynomial(fourth, known.log_odd) + fourth * polynomial(fourth, known.log_even);
    const half_square = 0.5 * f * f;
    return .{ .k = @floatFromInt(parts.exponent - @intFromBool(is_low)), .f = f, .half_square = half_square, .rest = s * (half_square + series) };
}

/// The logarithm, to any base, of what is not positive and finite.
inline fn special(x: anytype) ?@TypeOf(x) {
    if (x == 0) return -floats.inf(@TypeOf(x));
    if (x < 0) return floats.nan(@TypeOf(x));
    return if (floats.isFinite(x)) null else x;
}

pub fn log(x: anytype) @TypeOf(x) {
    if (special(x)) |result| return result;

    const known = comptime approximations(@TypeOf(x));
    const r = reduce(x);
    return r.rest + r.k * known.ln2_low - r.half_square + r.f + r.k * known.ln2_high;
}

pub fn log2(x: anytype) @TypeOf(x) {
    if (@TypeOf(x) == f32) return logToBase(x, .{ 1, 0 }, .{ 1.4428710938, -1.7605285393e-4 });
    return logToBase(x, .{ 1, 0 }, .{ 1.44269504072144627571, 1.67517131648865118353e-10 });
}

pub fn log10(x: anytype) @TypeOf(x) {
    if (@TypeOf(x) == f32) return logToBase(x, .{ 3.0102920532e-1, 7.9034151668e-7 }, .{ 4.3432617188e-1, -3.1689971365e-5 });
    return logToBase(x, .{ 3.01029995663611771306e-1, 3.69423907715893078616e-13 }, .{ 4.34294481878168880939e-1, 2.50829467116452752298e-11 });
}

/// The base is given by its logarithms of 2 and of e, each as a short part and the remainder.
inline fn logToBase(x: anytype, comptime of_2: [2]@TypeOf(x), comptime of_e: [2]@TypeOf(x)) @TypeOf(x) {
    const T = @TypeOf(x);
    if (special(x)) |result| return result;

    // With its last bits cleared, `high` has an exact product with a short part.
    const r = reduce(x);
    const kept = if (T == f32) ~@as(u32, 0xfff) else ~@as(u64, 0xffff_ffff);
    const high: T = @bitCast(@as(@TypeOf(kept), @bitCast(r.f - r.half_square)) & kept);
    const low = r.f - high - r.half_square + r.rest;

    const small = r.k * of_2[1] + (low + high) * of_e[1] + low * of_e[0];
    const middle = high * of_e[0];
    const large = r.k * of_2[0];
    if (T == f32) return small + middle + large;

    const sum = large + middle;
    return small + (large - sum + middle) + sum;
}
