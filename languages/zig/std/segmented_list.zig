const Allocator = @import("mem/Allocator.zig");
const Error = Allocator.Error;

/// A list whose items never move. After the ones held inline, segment `n` has room for `2^n` items.
pub fn SegmentedList(comptime T: type, comptime prealloc_item_count: usize) type {
    return struct {
        prealloc_segment: [prealloc_item_count]T = undefined,
        dynamic_segments: [][*]T = &.{},
        len: usize = 0,

        const Self = @This();
        pub const prealloc_count = prealloc_item_count;
        pub const Iterator = Cursor(*Self);
        pub const ConstIterator = Cursor(*const Self);

        fn Pointer(comptime List: type) type {
            return if (@typeInfo(List).pointer.is_const) *const T else *T;
        }

        fn segmentSize(segment: usize) usize {
            return @as(usize, 1) << @intCast(segment);
        }

        pub fn deinit(self: *Self, allocator: Allocator) void {
            for (self.dynamic_segments, 0..) |items, segment| allocator.free(items[0..segmentSize(segment)]);
            allocator.free(self.dynamic_segments);
            self.* = .{};
        }

        pub const clearAndFree = deinit;

        pub fn count(self: *const Self) usize {
            return self.len;
        }

        pub fn at(self: anytype, index: usize) Pointer(@TypeOf(self)) {
            if (index >= self.len) unreachable;
            return self.uncheckedAt(index);
        }

        pub fn uncheckedAt(self: anytype, index: usize) Pointer(@TypeOf(self)) {
            if (prealloc_item_count > 0 and index < prealloc_item_count) return &self.prealloc_segment[index];
            const ordinal = index - prealloc_item_count + 1;
            const segment = @bitSizeOf(usize) - 1 - @clz(ordinal);
            return &self.dynamic_segments[segment][ordinal - segmentSize(segment)];
        }

        pub fn growCapacity(self: *Self, allocator: Allocator, capacity: usize) Error!void {
            while (prealloc_item_count + segmentSize(self.dynamic_segments.len) - 1 < capacity) {
                const segment = self.dynamic_segments.len;
                const items = try allocator.alloc(T, segmentSize(segment));
                errdefer allocator.free(items);
                self.dynamic_segments = try allocator.realloc(self.dynamic_segments, segment + 1);
                self.dynamic_segments[segment] = items.ptr;
            }
        }

        pub fn addOne(self: *Self, allocator: Allocator) Error!*T {
            try self.growCapacity(allocator, self.len + 1);
            self.len += 1;
            return self.uncheckedAt(self.len - 1);
        }

        pub fn append(self: *Self, allocator: Allocator, item: T) Error!void {
            (try self.addOne(allocator)).* = item;
        }

        pub fn appendSlice(self: *Self, allocator: Allocator, items: []const T) Error!void {
            for (items) |item| try self.append(allocator, item);
        }

        pub fn pop(self: *Self) ?T {
            if (self.len == 0) return null;
            self.len -= 1;
            return self.uncheckedAt(self.len).*;
        }

        pub fn shrinkRetainingCapacity(self: *Self, len: usize) void {
            if (len > self.len) unreachable;
            self.len = len;
        }

        pub const shrink = shrinkRetainingCapacity;

        pub fn clearRetainingCapacity(self: *Self) void {
            self.len = 0;
        }

        pub fn writeToSlice(self: *Self, dest: []T, start: usize) void {
            for (dest, start..) |*slot, index| slot.* = self.at(index).*;
        }

        pub fn iterator(self: *Self, start: usize) Iterator {
            return .{ .list = self, .index = start };
        }

        pub fn constIterator(self: *const Self, start: usize) ConstIterator {
            return .{ .list = self, .index = start };
        }

        fn Cursor(comptime List: type) type {
            return struct {
                list: List,
                index: usize,

                pub fn peek(self: *@This()) ?Pointer(List) {
                    return if (self.index < self.list.len) self.list.uncheckedAt(self.index) else null;
                }

                pub fn next(self: *@This()) ?Pointer(List) {
                    const item = self.peek() orelse return null;
                    self.index += 1;
                    return item;
                }

                pub fn prev(self: *@This()) ?Pointer(List) {
                    if (self.index == 0) return null;
                    self.index -= 1;
                    return self.peek();
                }

                pub fn set(self: *@This(), index: usize) void {
                    self.index = index;
                }
            };
        }
    };
}
