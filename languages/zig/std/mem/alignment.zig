/// A power of two, held as its exponent.
pub const Alignment = enum(u5) {
    @"1" = 0,
    @"2" = 1,
    @"4" = 2,
    @"8" = 3,
    @"16" = 4,
    @"32" = 5,
    @"64" = 6,
    _,

    pub fn toByteUnits(self: Alignment) usize {
        return @as(usize, 1) << @intFromEnum(self);
    }

    pub fn fromByteUnits(bytes: usize) Alignment {
        return @enumFromInt(@ctz(bytes));
    }

    pub fn forward(self: Alignment, address: usize) usize {
        return self.backward(address + self.toByteUnits() - 1);
    }

    pub fn backward(self: Alignment, address: usize) usize {
        return address & ~(self.toByteUnits() - 1);
    }

    pub fn check(self: Alignment, address: usize) bool {
        return self.backward(address) == address;
    }
};

pub fn alignForward(comptime T: type, address: T, alignment: T) T {
    return alignBackward(T, address + (alignment - 1), alignment);
}

pub fn alignBackward(comptime T: type, address: T, alignment: T) T {
    return address & ~(alignment - 1);
}

pub fn isAligned(address: usize, alignment: usize) bool {
    return address & (alignment - 1) == 0;
}
