//! An unsigned integer wide enough for exact conversion between floats and decimals.

const Wide = @This();

/// The largest operand is 10 to the 1,125th (800 digits below the smallest f64), which takes 117 limbs.
limbs: [128]u32,
/// The top limb is never zero.
len: usize,

pub fn set(self: *Wide, value: u64) void {
    self.limbs[0] = @truncate(value);
    self.limbs[1] = @truncate(value >> 32);
    self.len = if (value == 0) 0 else if (value >> 32 == 0) 1 else 2;
}

pub fn mulAdd(self: *Wide, factor: u32, addend: u32) void {
    var carry: u64 = addend;
    for (self.limbs[0..self.len]) |*limb| {
        carry += @as(u64, limb.*) * factor;
        limb.* = @truncate(carry);
        carry >>= 32;
    }

    if (carry != 0) {
        self.limbs[self.len] = @intCast(carry);
        self.len += 1;
    }
}

pub fn mulPow2(self: *Wide, exponent: u32) void {
    for (0..exponent / 31) |_| self.mulAdd(1 << 31, 0);
    self.mulAdd(@as(u32, 1) << @intCast(exponent % 31), 0);
}

pub fn mulPow10(self: *Wide, exponent: u32) void {
    for (0..exponent / 9) |_| self.mulAdd(1_000_000_000, 0);
    for (0..exponent % 9) |_| self.mulAdd(10, 0);
}

pub fn bitCount(self: *const Wide) i32 {
    return @intCast(self.len * 32 - @clz(self.limbs[self.len - 1]));
}

fn limbAt(self: *const Wide, index: usize) i64 {
    return if (index < self.len) self.limbs[index] else 0;
}

/// Negative, zero or positive, as `self - other` is.
pub fn compare(self: *const Wide, other: *const Wide) i64 {
    var index: usize = @max(self.len, other.len);
    while (index > 0) {
        index -= 1;
        const difference = self.limbAt(index) - other.limbAt(index);
        if (difference != 0) return difference;
    }
    return 0;
}

/// Sets `self` to `a + sign * b`, which must not be negative. `self` may be an operand.
pub fn combine(self: *Wide, a: *const Wide, sign: i64, b: *const Wide) void {
    var len = @as(usize, @max(a.len, b.len)) + 1;
    var carry: i64 = 0;
    for (0..len) |index| {
        carry += a.limbAt(index) + sign * b.limbAt(index);
        self.limbs[index] = @intCast(carry & 0xffff_ffff);
        carry >>= 32;
    }

    while (len > 0 and self.limbs[len - 1] == 0) len -= 1;
    self.len = len;
}
