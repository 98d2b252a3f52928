//! `a * b + c` with one rounding, for which WebAssembly has no instruction.

/// A finite number, as `magnitude * 2 ** exponent`.
const Exact = struct {
    is_negative: bool,
    magnitude: u128,
    exponent: i32,

    fn of(x: f64) Exact {
        const bits: u64 = @bitCast(x);
        const biased: i32 = @intCast(bits >> 52 & 0x7ff);
        const fraction = bits & (1 << 52) - 1;
        return .{
            .is_negative = bits >> 63 == 1,
            .magnitude = if (biased == 0) fraction else fraction | 1 << 52,
            .exponent = if (biased == 0) lowest_exponent else biased + lowest_exponent - 1,
        };
    }

    /// With its top bit at 125, which leaves room for a carry.
    fn normalized(x: Exact) Exact {
        const shift: u7 = @intCast(@clz(x.magnitude) - 2);
        return .{ .is_negative = x.is_negative, .magnitude = x.magnitude << shift, .exponent = x.exponent - shift };
    }
};

const lowest_exponent = -1074;

pub fn mulAdd(a: f64, b: f64, c: f64) f64 {
    if (!isFinite(a) or !isFinite(b) or a == 0 or b == 0) return a * b + c;
    if (!isFinite(c)) return c;
    if (c == 0) return a * b;

    const x = Exact.of(a);
    const y = Exact.of(b);
    const product: Exact = .{
        .is_negative = x.is_negative != y.is_negative,
        .magnitude = x.magnitude * y.magnitude,
        .exponent = x.exponent + y.exponent,
    };
    return round(add(product.normalized(), Exact.of(c).normalized()));
}

/// For narrower floats, whose product is exact in an `f64`. An inexact sum gets an odd last bit, so that narrowing it
/// rounds as the exact sum would.
pub fn mulAddToOdd(a: f64, b: f64, c: f64) f64 {
    const product = a * b;
    const sum = product + c;
    const part = sum - product;
    const lost = (product - (sum - part)) + (c - part);

    const bits: u64 = @bitCast(sum);
    if (!isFinite(sum) or lost == 0 or bits & 1 == 1) return sum;
    return @bitCast(if ((lost < 0) == (sum < 0)) bits + 1 else bits - 1);
}

fn isFinite(x: f64) bool {
    return x - x == 0;
}

fn add(x: Exact, y: Exact) Exact {
    const is_smaller = x.exponent < y.exponent or (x.exponent == y.exponent and x.magnitude < y.magnitude);
    var large = if (is_smaller) y else x;
    const small = if (is_smaller) x else y;

    const aligned = shiftSticky(small.magnitude, large.exponent - small.exponent);
    large.magnitude = if (x.is_negative == y.is_negative) large.magnitude + aligned else large.magnitude - aligned;
    return large;
}

/// The lowest bit is set if any set bit was shifted out.
fn shiftSticky(magnitude: u128, count: i32) u128 {
    if (count >= 128) return 1;
    const shift: u7 = @intCast(count);
    return magnitude >> shift | @intFromBool(magnitude >> shift << shift != magnitude);
}

fn round(x: Exact) f64 {
    if (x.magnitude == 0) return 0;
    const exponent: i32 = @max(x.exponent + 128 - @as(i32, @clz(x.magnitude)) - 53, lowest_exponent);

    // Two more bits than are kept: the half, and whether anything is below it.
    const excess = exponent - x.exponent - 2;
    const kept: u64 = @intCast(if (excess < 0) x.magnitude << @intCast(-excess) else shiftSticky(x.magnitude, excess));
    const significand = (kept + 1 + (kept >> 2 & 1)) >> 2;

    const biased: u64 = @intCast(@min(exponent - lowest_exponent, 0x7ff));
    const bits: u64 = @min((biased << 52) + significand, 0x7ff << 52);
    return @bitCast(@as(u64, @intFromBool(x.is_negative)) << 63 | bits);
}
