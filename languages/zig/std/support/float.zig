//! The float operations that WebAssembly lacks. An `f16` is passed as its bits.

const sign_bit: u64 = 1 << 63;
const leading_one: u64 = 1 << 52;
const infinity: u64 = 0x7ff << 52;
const quiet_nan: u64 = infinity | leading_one >> 1;

/// The exact remainder, with the sign of `x`.
pub fn remainder(x: f64, y: f64) f64 {
    const sign = @as(u64, @bitCast(x)) & sign_bit;
    const dividend: u64 = @bitCast(@abs(x));
    const divisor: u64 = @bitCast(@abs(y));
    if (divisor == 0 or divisor > infinity or dividend >= infinity) return @bitCast(quiet_nan);
    if (dividend < divisor) return x;

    // A remainder has at most 53 bits, so 11 more of the dividend can be brought down at each step.
    const modulus = significand(divisor);
    var rest = significand(dividend);
    var gap = exponent(dividend) - exponent(divisor);
    while (gap > 11) : (gap -= 11) rest = (rest << 11) % modulus;
    rest = (rest << @truncate(gap)) % modulus;

    const scale: f64 = @bitCast(exponent(divisor) << 52);
    const magnitude = @as(f64, @floatFromInt(rest)) * 0x1p-52 * scale;
    return @bitCast(@as(u64, @bitCast(magnitude)) | sign);
}

/// Biased. Subnormal numbers have the scale of the smallest normal ones.
fn exponent(bits: u64) u64 {
    return @max(bits >> 52, 1);
}

fn significand(bits: u64) u64 {
    return if (bits < leading_one) bits else bits & (leading_one - 1) | leading_one;
}

pub fn halfToFloat(half: u16) f32 {
    const sign = @as(u32, half & 0x8000) << 16;
    const moved = @as(u32, half & 0x7fff) << 13;
    if (half & 0x7c00 == 0x7c00) return @bitCast(sign | 0x7f80_0000 | moved);

    // Multiplying corrects the exponent's bias, of subnormal numbers too.
    const magnitude = @as(f32, @bitCast(moved)) * 0x1p112;
    return @bitCast(sign | @as(u32, @bitCast(magnitude)));
}

/// Rounds to the nearest, and a tie to even.
pub fn halfFromDouble(x: f64) u16 {
    const sign: u16 = @truncate((@as(u64, @bitCast(x)) & sign_bit) >> 48);
    if (x != x) return sign | 0x7e00;
    if (@abs(x) >= 65520) return sign | 0x7c00;

    // Adding a number whose last bit is worth that of the result makes the machine do the rounding.
    const lowest = 1023 - 14;
    const scale: u64 = @max(@as(u64, @bitCast(@abs(x))) >> 52, lowest);
    const large: f64 = @bitCast((scale + 42) << 52);
    const units: u16 = @truncate(@as(u64, @bitCast(@abs(x) + large)));
    return sign | (@as(u16, @truncate(scale - lowest)) << 10) + units;
}
