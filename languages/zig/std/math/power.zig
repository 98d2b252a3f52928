//! `pow`, with Zig's rounding: repeated squaring for the nearest whole exponent, and `@exp` and `@log` for the rest.

const math = @import("../math.zig");

pub fn pow(comptime T: type, x: T, y: T) T {
    if (T == comptime_int or @typeInfo(T) == .int) return math.powi(T, x, y) catch unreachable;
    if (T != f32 and T != f64) @compileError("pow not implemented for " ++ @typeName(T));

    if (y == 0 or x == 1) return 1;
    if (x != x or y != y) return math.nan(T);
    if (x < 0 and math.isFinite(x) and y != @trunc(y)) return math.nan(T);

    const size = ofSize(T, @abs(x), y);
    const is_odd = y == @trunc(y) and y / 2 != @trunc(y / 2);
    return if (is_odd) math.copysign(size, x) else size;
}

/// `x` is not negative.
fn ofSize(comptime T: type, x: T, y: T) T {
    if (x == 1 or y == 1) return x;
    if (x == 0 or math.isInf(x) or @abs(y) >= 1 << (@bitSizeOf(T) - 1)) return if ((x > 1) == (y > 0)) math.inf(T) else 0;
    if (y == 0.5) return @sqrt(x);
    if (y == -0.5) return 1 / @sqrt(x);

    const below = @trunc(@abs(y));
    const whole = if (@abs(y) - below > 0.5) below + 1 else below;
    const rest = @abs(y) - whole;

    // Exponents are kept apart from significands, so nothing overflows or underflows before the end.
    var product: math.Frexp(T) = .{ .significand = if (rest == 0) 1 else @exp(rest * @log(x)), .exponent = 0 };
    var square = math.frexp(x);
    var bits: u64 = @intFromFloat(whole);
    while (bits != 0) : (bits >>= 1) {
        const is_out_of_range = @abs(square.exponent) > 1 << 12;
        if (bits & 1 == 1 or is_out_of_range) {
            product.significand *= square.significand;
            product.exponent += square.exponent;
        }
        if (is_out_of_range) break;

        square.significand *= square.significand;
        square.exponent *= 2;
        if (square.significand < 0.5) {
            square.significand *= 2;
            square.exponent -= 1;
        }
    }

    return if (y < 0) math.ldexp(1 / product.significand, -product.exponent) else math.ldexp(product.significand, product.exponent);
}
