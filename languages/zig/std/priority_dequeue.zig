const mem = @import("mem.zig");
const Allocator = mem.Allocator;
const Error = Allocator.Error;
const Order = @import("math.zig").Order;

/// A min-max heap: an item at an even depth is the least of its subtree, and one at an odd depth the greatest.
pub fn PriorityDequeue(comptime T: type, comptime Context: type, comptime compareFn: fn (context: Context, a: T, b: T) Order) type {
    return struct {
        items: []T,
        len: usize,
        allocator: Allocator,
        context: Context,

        const Self = @This();
        pub usingnamespace @import("priority_methods.zig").Methods(Self, T);

        pub fn init(allocator: Allocator, context: Context) Self {
            return .{ .items = &.{}, .len = 0, .allocator = allocator, .context = context };
        }

        pub fn fromOwnedSlice(allocator: Allocator, items: []T, context: Context) Self {
            var self: Self = .{ .items = items, .len = items.len, .allocator = allocator, .context = context };
            for (0..items.len) |index| self.rise(index);
            return self;
        }

        pub fn deinit(self: Self) void {
            self.allocator.free(self.items);
        }

        pub fn count(self: Self) usize {
            return self.len;
        }

        pub fn capacity(self: Self) usize {
            return self.items.len;
        }

        pub fn ensureTotalCapacity(self: *Self, cap: usize) Error!void {
            if (cap > self.items.len) self.items = try self.allocator.realloc(self.items, @max(cap, self.items.len +| self.items.len / 2 +| 8));
        }

        pub fn shrinkAndFree(self: *Self, cap: usize) void {
            if (cap < self.len) unreachable;
            self.items = self.allocator.realloc(self.items, cap) catch return;
        }

        pub fn add(self: *Self, item: T) Error!void {
            try self.ensureUnusedCapacity(1);
            self.items[self.len] = item;
            self.len += 1;
            self.rise(self.len - 1);
        }

        fn maxIndex(self: *Self) usize {
            return if (self.len <= 2) self.len - 1 else if (self.beats(2, 1, .gt)) 2 else 1;
        }

        pub fn peekMin(self: *Self) ?T {
            return if (self.len == 0) null else self.items[0];
        }

        pub fn peekMax(self: *Self) ?T {
            return if (self.len == 0) null else self.items[self.maxIndex()];
        }

        pub fn removeMin(self: *Self) T {
            return self.removeIndex(0);
        }

        pub fn removeMax(self: *Self) T {
            return self.removeIndex(self.maxIndex());
        }

        pub fn removeMinOrNull(self: *Self) ?T {
            return if (self.len == 0) null else self.removeMin();
        }

        pub fn removeMaxOrNull(self: *Self) ?T {
            return if (self.len == 0) null else self.removeMax();
        }

        pub fn removeIndex(self: *Self, index: usize) T {
            const item = self.items[0..self.len][index];
            self.len -= 1;
            if (index == self.len) return item;

            self.items[index] = self.items[self.len];
            self.rise(index);
            self.sink(index);
            return item;
        }

        pub fn update(self: *Self, old: T, new: T) error{ElementNotFound}!void {
            for (self.items[0..self.len], 0..) |item, index| {
                if (compareFn(self.context, item, old) != .eq) continue;
                _ = self.removeIndex(index);
                return self.add(new) catch unreachable;
            }
            return error.ElementNotFound;
        }

        fn directionAt(index: usize) Order {
            return if (@clz(index + 1) % 2 == 1) .lt else .gt;
        }

        fn beats(self: *Self, a: usize, b: usize, direction: Order) bool {
            return compareFn(self.context, self.items[a], self.items[b]) == direction;
        }

        /// Swaps `a` into the place of `b` if it beats it there.
        fn displaces(self: *Self, a: usize, b: usize) bool {
            if (!self.beats(a, b, directionAt(b))) return false;
            mem.swap(T, &self.items[a], &self.items[b]);
            return true;
        }

        fn rise(self: *Self, index: usize) void {
            var at = index;
            if (at > 0 and self.displaces(at, (at - 1) / 2)) at = (at - 1) / 2;
            while (at > 2 and self.displaces(at, (at - 3) / 4)) at = (at - 3) / 4;
        }

        fn sink(self: *Self, index: usize) void {
            var at = index;
            while (at < self.len / 2) {
                var best = 2 * at + 1;
                for ([_]usize{ 2 * at + 2, 4 * at + 3, 4 * at + 4, 4 * at + 5, 4 * at + 6 }) |other| {
                    if (other < self.len and self.beats(other, best, directionAt(at))) best = other;
                }
                if (!self.displaces(best, at) or best <= 2 * at + 2) return;

                _ = self.displaces(best, (best - 1) / 2);
                at = best;
            }
        }
    };
}
