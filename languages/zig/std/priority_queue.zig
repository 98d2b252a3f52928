const Allocator = @import("mem/Allocator.zig");
const Error = Allocator.Error;
const Order = @import("math.zig").Order;

/// A binary heap. What `compareFn` calls least comes out first, and ties come out as they do in Zig's own.
pub fn PriorityQueue(comptime T: type, comptime Context: type, comptime compareFn: fn (context: Context, a: T, b: T) Order) type {
    return struct {
        items: []T,
        cap: usize,
        allocator: Allocator,
        context: Context,

        const Self = @This();
        pub usingnamespace @import("priority_methods.zig").Methods(Self, T);

        pub fn init(allocator: Allocator, context: Context) Self {
            return .{ .items = &.{}, .cap = 0, .allocator = allocator, .context = context };
        }

        pub fn fromOwnedSlice(allocator: Allocator, items: []T, context: Context) Self {
            var self: Self = .{ .items = items, .cap = items.len, .allocator = allocator, .context = context };
            var index = items.len / 2;
            while (index > 0) : (index -= 1) self.sink(index - 1, items[index - 1]);
            return self;
        }

        pub fn deinit(self: Self) void {
            self.allocator.free(self.items.ptr[0..self.cap]);
        }

        pub fn count(self: Self) usize {
            return self.items.len;
        }

        pub fn capacity(self: Self) usize {
            return self.cap;
        }

        pub fn peek(self: *Self) ?T {
            return if (self.items.len == 0) null else self.items[0];
        }

        pub fn add(self: *Self, item: T) Error!void {
            if (self.items.len == self.cap) try self.ensureUnusedCapacity(1);
            self.items.len +%= 1;
            self.rise(self.items.len -% 1, item);
        }

        pub fn remove(self: *Self) T {
            return self.removeIndex(0);
        }

        pub fn removeOrNull(self: *Self) ?T {
            return if (self.items.len == 0) null else self.removeIndex(0);
        }

        pub fn removeIndex(self: *Self, index: usize) T {
            const item = self.items[index];
            self.items.len -%= 1;
            if (index == self.items.len) return item;

            const last = self.items.ptr[self.items.len];
            if (index == 0 or compareFn(self.context, last, self.items[(index - 1) / 2]) == .gt) self.sink(index, last) else self.rise(index, last);
            return item;
        }

        pub fn update(self: *Self, old: T, new: T) error{ElementNotFound}!void {
            for (self.items, 0..) |item, index| {
                if (compareFn(self.context, item, old) != .eq) continue;
                switch (compareFn(self.context, new, item)) {
                    .lt => self.rise(index, new),
                    .gt => self.sink(index, new),
                    .eq => self.items[index] = new,
                }
                return;
            }
            return error.ElementNotFound;
        }

        /// Puts `item` at `hole` or above.
        fn rise(self: *Self, hole: usize, given: T) void {
            const item = given;
            const items = self.items.ptr;
            var at = hole;
            while (at > 0) {
                const parent = (at -% 1) / 2;
                if (compareFn(self.context, item, items[parent]) != .lt) break;
                items[at] = items[parent];
                at = parent;
            }
            items[at] = item;
        }

        /// Puts `item` at `hole` or below.
        fn sink(self: *Self, hole: usize, given: T) void {
            const item = given;
            const items = self.items.ptr;
            const len = self.items.len;
            var at = hole;
            while (at < len / 2) {
                var child = 2 *% at +% 1;
                if (child +% 1 < len and compareFn(self.context, items[child +% 1], items[child]) == .lt) child +%= 1;
                if (compareFn(self.context, item, items[child]) == .lt) break;
                items[at] = items[child];
                at = child;
            }
            items[at] = item;
        }

        fn reallocate(self: *Self, cap: usize) Error!void {
            self.items.ptr = (try self.allocator.realloc(self.items.ptr[0..self.cap], cap)).ptr;
            self.cap = cap;
        }

        pub fn ensureTotalCapacityPrecise(self: *Self, cap: usize) Error!void {
            if (cap > self.cap) return self.reallocate(cap);
        }

        pub fn ensureTotalCapacity(self: *Self, cap: usize) Error!void {
            if (cap > self.cap) return self.reallocate(@max(cap, self.cap +| self.cap / 2 +| 8));
        }

        pub fn shrinkAndFree(self: *Self, cap: usize) void {
            if (cap < self.items.len or cap > self.cap) unreachable;
            // Without memory for the smaller copy, the larger one serves.
            self.reallocate(cap) catch {};
        }

        pub fn clearRetainingCapacity(self: *Self) void {
            self.items.len = 0;
        }

        pub fn clearAndFree(self: *Self) void {
            self.deinit();
            self.* = init(self.allocator, self.context);
        }
    };
}
