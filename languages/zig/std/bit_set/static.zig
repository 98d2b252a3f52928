//! Bit sets whose size is part of their type.

const Methods = @import("methods.zig").Methods;
const ValueMethods = @import("methods.zig").ValueMethods;

pub fn IntegerBitSet(comptime size: u16) type {
    return struct {
        mask: MaskInt,

        const Self = @This();
        pub usingnamespace Methods(Self, MaskInt);
        pub usingnamespace ValueMethods(Self);
        pub const bit_length: usize = size;
        pub const MaskInt = @Type(.{ .int = .{ .signedness = .unsigned, .bits = size } });

        pub fn initEmpty() Self {
            return .{ .mask = 0 };
        }

        pub fn initFull() Self {
            return .{ .mask = (1 << size) - 1 };
        }

        pub inline fn capacity(_: *const Self) usize {
            return size;
        }

        pub fn words(self: *const Self) []MaskInt {
            return @as(*[1]MaskInt, @constCast(&self.mask));
        }
    };
}

pub fn ArrayBitSet(comptime Word: type, comptime size: usize) type {
    return struct {
        masks: [word_count]Word,

        const Self = @This();
        pub usingnamespace Methods(Self, Word);
        pub usingnamespace ValueMethods(Self);
        const word_count = (size + @bitSizeOf(Word) - 1) / @bitSizeOf(Word);
        pub const bit_length: usize = size;
        pub const MaskInt = Word;

        pub fn initEmpty() Self {
            return .{ .masks = [_]Word{0} ** word_count };
        }

        pub fn initFull() Self {
            return initEmpty().complement();
        }

        pub inline fn capacity(_: *const Self) usize {
            return size;
        }

        pub fn words(self: *const Self) []Word {
            return @constCast(&self.masks);
        }
    };
}
