//! Sets of small integers, one bit each.

pub const IntegerBitSet = @import("bit_set/static.zig").IntegerBitSet;
pub const ArrayBitSet = @import("bit_set/static.zig").ArrayBitSet;
pub const DynamicBitSet = @import("bit_set/dynamic.zig").DynamicBitSet;
pub const DynamicBitSetUnmanaged = @import("bit_set/dynamic.zig").DynamicBitSetUnmanaged;
pub const Range = @import("bit_set/methods.zig").Range;
pub const IteratorOptions = @import("bit_set/methods.zig").IteratorOptions;

pub fn StaticBitSet(comptime size: usize) type {
    return if (size <= 64) IntegerBitSet(size) else ArrayBitSet(usize, size);
}
