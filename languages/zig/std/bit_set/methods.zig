//! What all bit sets can do. A set gives its `capacity()` and its `words()`, whose spare bits are always zero.

pub const Range = struct { start: usize, end: usize };

pub const IteratorOptions = struct {
    kind: Type = .set,
    direction: Direction = .forward,

    pub const Type = enum { set, unset };
    pub const Direction = enum { forward, reverse };
};

pub fn Methods(comptime Set: type, comptime Word: type) type {
    return struct {
        const width = @max(1, @bitSizeOf(Word));

        fn bit(index: usize) Word {
            return if (Word == u0) unreachable else @as(Word, 1) << @intCast(index % width);
        }

        fn below(index: usize) Word {
            return if (Word == u0) 0 else bit(index) - 1;
        }

        fn wordOf(self: *const Set, index: usize) *Word {
            if (index >= self.capacity()) @panic("bit index out of bounds");
            return &self.words().ptr[index / width];
        }

        fn clearSpareBits(self: *Set) void {
            if (self.capacity() % width != 0) self.words()[self.capacity() / width] &= below(self.capacity());
        }

        pub fn isSet(self: *const Set, index: usize) bool {
            return wordOf(self, index).* & bit(index) != 0;
        }

        pub fn set(self: *Set, index: usize) void {
            wordOf(self, index).* |= bit(index);
        }

        pub fn unset(self: *Set, index: usize) void {
            wordOf(self, index).* &= ~bit(index);
        }

        pub fn toggle(self: *Set, index: usize) void {
            wordOf(self, index).* ^= bit(index);
        }

        pub fn setValue(self: *Set, index: usize, value: bool) void {
            if (value) set(self, index) else unset(self, index);
        }

        pub fn setRangeValue(self: *Set, range: Range, value: bool) void {
            var index = range.start;
            while (index < range.end) {
                const whole_word = index % width == 0 and range.end - index >= width and range.end <= self.capacity();
                if (whole_word) wordOf(self, index).* = if (value) ~@as(Word, 0) else 0 else setValue(self, index, value);
                index += if (whole_word) width else 1;
            }
        }

        pub fn setAll(self: *Set) void {
            unsetAll(self);
            toggleAll(self);
        }

        pub fn unsetAll(self: *Set) void {
            @memset(self.words(), 0);
        }

        pub fn toggleAll(self: *Set) void {
            for (self.words()) |*word| word.* = ~word.*;
            clearSpareBits(self);
        }

        pub fn toggleSet(self: *Set, other: Set) void {
            for (self.words(), other.words()) |*word, theirs| word.* ^= theirs;
        }

        pub fn setUnion(self: *Set, other: Set) void {
            for (self.words(), other.words()) |*word, theirs| word.* |= theirs;
        }

        pub fn setIntersection(self: *Set, other: Set) void {
            for (self.words(), other.words()) |*word, theirs| word.* &= theirs;
        }

        pub fn count(self: *const Set) usize {
            var total: usize = 0;
            for (self.words()) |word| total += @popCount(word);
            return total;
        }

        pub fn findFirstSet(self: *const Set) ?usize {
            for (self.words(), 0..) |word, index| {
                if (word != 0) return index * width + @ctz(word);
            }
            return null;
        }

        pub fn findLastSet(self: *const Set) ?usize {
            var backwards = iterator(self, .{ .direction = .reverse });
            return backwards.next();
        }

        pub fn toggleFirstSet(self: *Set) ?usize {
            const index = findFirstSet(self) orelse return null;
            unset(self, index);
            return index;
        }

        pub fn subsetOf(self: Set, other: Set) bool {
            if (self.capacity() != other.capacity()) return false;
            for (self.words(), other.words()) |word, theirs| {
                if (word & ~theirs != 0) return false;
            }
            return true;
        }

        pub fn supersetOf(self: Set, other: Set) bool {
            return subsetOf(other, self);
        }

        pub fn eql(self: Set, other: Set) bool {
            return subsetOf(self, other) and subsetOf(other, self);
        }

        pub fn iterator(self: *const Set, comptime options: IteratorOptions) Iterator(options) {
            var result: Iterator(options) = .{ .rest = self.words(), .capacity = self.capacity() };
            // A set of one word is copied, so it may be a temporary, or change while it is iterated over.
            if (result.capacity == 0) result.rest.len = 0 else result.load();
            return result;
        }

        pub fn Iterator(comptime options: IteratorOptions) type {
            return struct {
                rest: []const Word,
                capacity: usize,
                /// The bits of the current word that are still to come, and the index of its first.
                pending: Word = 0,
                base: usize = 0,

                const forward = options.direction == .forward;

                fn load(self: *@This()) void {
                    const words = (self.capacity + width - 1) / width;
                    const word = self.rest[if (forward) 0 else self.rest.len - 1];
                    self.base = width * if (forward) words - self.rest.len else self.rest.len - 1;
                    self.rest = if (forward) self.rest[1..] else self.rest[0 .. self.rest.len - 1];
                    self.pending = if (options.kind == .set) word else ~word;
                    if (self.capacity - self.base < width) self.pending &= below(self.capacity);
                }

                pub fn next(self: *@This()) ?usize {
                    while (self.pending == 0) {
                        if (self.rest.len == 0) return null;
                        self.load();
                    }

                    const offset: usize = if (forward) @ctz(self.pending) else width - 1 - @clz(self.pending);
                    self.pending ^= bit(offset);
                    return self.base + offset;
                }
            };
        }
    };
}

/// Operations that give a new set, for the sets that own no memory and so can be copied.
pub fn ValueMethods(comptime Set: type) type {
    return struct {
        pub fn complement(self: Set) Set {
            var result = self;
            result.toggleAll();
            return result;
        }

        pub fn unionWith(self: Set, other: Set) Set {
            var result = self;
            result.setUnion(other);
            return result;
        }

        pub fn intersectWith(self: Set, other: Set) Set {
            var result = self;
            result.setIntersection(other);
            return result;
        }

        pub fn xorWith(self: Set, other: Set) Set {
            var result = self;
            result.toggleSet(other);
            return result;
        }

        pub fn differenceWith(self: Set, other: Set) Set {
            return intersectWith(self, complement(other));
        }
    };
}
