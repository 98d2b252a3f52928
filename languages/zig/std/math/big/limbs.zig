//! Arithmetic on magnitudes, whose 32-bit limbs run from the least significant.

const Order = @import("../../math.zig").Order;

/// The length without leading zeros. Zero keeps one limb.
pub fn usedLength(limbs: []const u32) usize {
    var len = limbs.len;
    while (len > 1 and limbs[len - 1] == 0) len -= 1;
    return len;
}

pub fn order(a: []const u32, b: []const u32) Order {
    if (a.len != b.len) return if (a.len < b.len) .lt else .gt;

    var at = a.len;
    while (at > 0) {
        at -= 1;
        if (a[at] != b[at]) return if (a[at] < b[at]) .lt else .gt;
    }
    return .eq;
}

/// Adds `b * factor` to `total`. A carry out of its top is dropped.
pub fn addProduct(total: []u32, b: []const u32, factor: u32) void {
    var carry: u64 = 0;
    for (total[0..b.len], b) |*limb, other| {
        carry +%= @as(u64, other) *% factor +% limb.*;
        limb.* = @truncate(carry);
        carry >>= 32;
    }

    for (total[b.len..]) |*limb| {
        if (carry == 0) return;
        carry +%= limb.*;
        limb.* = @truncate(carry);
        carry >>= 32;
    }
}

/// Subtracts `b * factor` from `total`, and says whether that went below zero.
pub fn subtractProduct(total: []u32, b: []const u32, factor: u32) bool {
    var owed: u64 = 0;
    for (total, 0..) |*limb, at| {
        if (at < b.len) owed +%= @as(u64, b[at]) *% factor;
        const low: u32 = @truncate(owed);
        owed = (owed >> 32) +% @intFromBool(limb.* < low);
        limb.* -%= low;
    }
    return owed != 0;
}

/// Divides in place, and returns the remainder.
pub fn divideByLimb(limbs: []u32, divisor: u32) u32 {
    var rest: u64 = 0;
    var at = limbs.len;
    while (at > 0) {
        at -= 1;
        rest = rest << 32 | limbs[at];
        limbs[at] = @truncate(rest / divisor);
        rest %= divisor;
    }
    return @intCast(rest);
}

/// Long division, which leaves the remainder in `rest`. The divisor's top bit is set and `rest` has a
/// spare top limb, so a guess from the leading limbs is at most two too high.
pub fn divide(quotient: []u32, rest: []u32, divisor: []const u32) void {
    var at = quotient.len;
    while (at > 0) {
        at -= 1;
        const window = rest[at..][0 .. divisor.len + 1];
        const leading = @as(u64, window[divisor.len]) << 32 | window[divisor.len - 1];
        var guess: u32 = @min(leading / divisor[divisor.len - 1], 0xffff_ffff);

        if (subtractProduct(window, divisor, guess)) {
            while (window[divisor.len] != 0) : (guess -= 1) addProduct(window, divisor, 1);
        }
        quotient[at] = guess;
    }
}
