//! Unsigned division of integers wider than 64 bits. No divisor is zero.

const Result = struct { quotient: u64, remainder: u64 };

pub fn quotient128(a: u128, b: u128) u128 {
    if (high(b) != 0) return shortQuotient(a, b);

    const divisor = low(b);
    if (high(a) == 0) return low(a) / divisor;
    const lower = divideByLimb(high(a) % divisor, low(a), divisor).quotient;
    return @as(u128, high(a) / divisor) << 64 | lower;
}

pub fn remainder128(a: u128, b: u128) u128 {
    if (high(b) != 0) return a -% b *% shortQuotient(a, b);

    const divisor = low(b);
    if (high(a) == 0) return low(a) % divisor;
    const upper = if (high(a) < divisor) high(a) else high(a) % divisor;
    return divideByLimb(upper, low(a), divisor).remainder;
}

fn low(value: u128) u64 {
    return @truncate(value);
}

fn high(value: u128) u64 {
    return @truncate(value >> 64);
}

/// For a divisor of more than 64 bits. Its top 64 give a quotient that is right, or too large by one.
fn shortQuotient(a: u128, b: u128) u64 {
    const zeros: u6 = @truncate(@clz(high(b)));
    const half = a >> 1;
    const estimate = divideByLimb(high(half), low(half), high(b << zeros)).quotient >> ~zeros;

    const quotient = estimate -| 1;
    return if (a -% b *% quotient >= b) quotient +% 1 else quotient;
}

/// Long division in 32-bit digits. `upper` is less than `divisor`, so the quotient has two.
fn divideByLimb(upper: u64, lower: u64, divisor: u64) Result {
    const zeros: u6 = @truncate(@clz(divisor));
    const scaled = divisor << zeros;
    const rest = lower << zeros;

    const first = nextDigit(upper << zeros | lower >> 1 >> ~zeros, rest >> 32, scaled);
    const second = nextDigit(first.remainder, rest & 0xffff_ffff, scaled);
    return .{ .quotient = first.quotient << 32 | second.quotient, .remainder = second.remainder >> zeros };
}

/// The top bit of `divisor` is set, so a guess from its upper digit is too large by two at most.
fn nextDigit(remainder: u64, digit: u64, divisor: u64) Result {
    var guess = remainder / (divisor >> 32);
    const have = (remainder -% guess *% (divisor >> 32)) << 32 | digit;
    const need = guess *% (divisor & 0xffff_ffff);
    if (need > have) guess -%= if (need -% have > divisor) 2 else 1;
    return .{ .quotient = guess, .remainder = (remainder << 32 | digit) -% guess *% divisor };
}

/// `limbs` holds three numbers of `count` limbs: the dividend, which becomes the quotient, the divisor, and room for
/// the remainder.
pub fn divideLimbs(limbs: [*]u64, count: usize) void {
    const quotient = limbs[0..count];
    const divisor = limbs[count .. 2 * count];
    const remainder = limbs[2 * count .. 3 * count];
    @memset(remainder, 0);

    for (0..64 * count) |_| {
        const carry = shiftIn(remainder, shiftIn(quotient, 0));
        if (carry == 0 and isLess(remainder, divisor)) continue;
        subtract(remainder, divisor);
        quotient[0] |= 1;
    }
}

/// Shifts `bit` in at the bottom, and returns the one that leaves the top.
fn shiftIn(number: []u64, bit: u64) u64 {
    var carry = bit;
    for (number) |*limb| {
        const top = limb.* >> 63;
        limb.* = limb.* << 1 | carry;
        carry = top;
    }
    return carry;
}

fn isLess(a: []const u64, b: []const u64) bool {
    var index = a.len - 1;
    while (index > 0 and a[index] == b[index]) index -= 1;
    return a[index] < b[index];
}

fn subtract(a: []u64, b: []const u64) void {
    var borrow: u64 = 0;
    for (a, b) |*limb, other| {
        const borrows = limb.* < other or limb.* -% other < borrow;
        limb.* = limb.* -% other -% borrow;
        borrow = @intFromBool(borrows);
    }
}
