//! Bit sets whose size is part of their type.

const Methods = @import("methods.zig").Methods;

pub fn IntegerBitSet(comptime size: u16) type {
    return struct {
        mask: MaskInt,

        const Self = @This();
        const methods = Methods(Self, MaskInt);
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

        pub const isSet = methods.isSet;
        pub const set = methods.set;
        pub const unset = methods.unset;
        pub const toggle = methods.toggle;
        pub const setValue = methods.setValue;
        pub const setRangeValue = methods.setRangeValue;
        pub const toggleAll = methods.toggleAll;
        pub const toggleSet = methods.toggleSet;
        pub const setUnion = methods.setUnion;
        pub const setIntersection = methods.setIntersection;
        pub const count = methods.count;
        pub const findFirstSet = methods.findFirstSet;
        pub const findLastSet = methods.findLastSet;
        pub const toggleFirstSet = methods.toggleFirstSet;
        pub const eql = methods.eql;
        pub const subsetOf = methods.subsetOf;
        pub const supersetOf = methods.supersetOf;
        pub const iterator = methods.iterator;
        pub const Iterator = methods.Iterator;
        pub const complement = methods.complement;
        pub const unionWith = methods.unionWith;
        pub const intersectWith = methods.intersectWith;
        pub const xorWith = methods.xorWith;
        pub const differenceWith = methods.differenceWith;
    };
}

pub fn ArrayBitSet(comptime Word: type, comptime size: usize) type {
    return struct {
        masks: [word_count]Word,

        const Self = @This();
        const methods = Methods(Self, Word);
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

        pub const isSet = methods.isSet;
        pub const set = methods.set;
        pub const unset = methods.unset;
        pub const toggle = methods.toggle;
        pub const setValue = methods.setValue;
        pub const setRangeValue = methods.setRangeValue;
        pub const toggleAll = methods.toggleAll;
        pub const toggleSet = methods.toggleSet;
        pub const setUnion = methods.setUnion;
        pub const setIntersection = methods.setIntersection;
        pub const count = methods.count;
        pub const findFirstSet = methods.findFirstSet;
        pub const findLastSet = methods.findLastSet;
        pub const toggleFirstSet = methods.toggleFirstSet;
        pub const eql = methods.eql;
        pub const subsetOf = methods.subsetOf;
        pub const supersetOf = methods.supersetOf;
        pub const iterator = methods.iterator;
        pub const Iterator = methods.Iterator;
        pub const complement = methods.complement;
        pub const unionWith = methods.unionWith;
        pub const intersectWith = methods.intersectWith;
        pub const xorWith = methods.xorWith;
        pub const differenceWith = methods.differenceWith;
    };
}
