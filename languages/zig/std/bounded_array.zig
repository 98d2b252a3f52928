const mem = @import("mem.zig");

const Error = error{Overflow};

/// A list inside a fixed array.
pub fn BoundedArray(comptime T: type, comptime buffer_capacity: usize) type {
    return struct {
        buffer: [buffer_capacity]T = undefined,
        len: usize = 0,

        const Self = @This();
        pub const Writer = @import("io/writer.zig").GenericWriter(*Self, Error, write);

        pub fn init(len: usize) Error!Self {
            return if (len > buffer_capacity) error.Overflow else .{ .len = len };
        }

        pub fn fromSlice(items: []const T) Error!Self {
            var self: Self = .{};
            try self.appendSlice(items);
            return self;
        }

        pub fn slice(self: anytype) if (@typeInfo(@TypeOf(&self.buffer)).pointer.is_const) []const T else []T {
            return self.buffer[0..self.len];
        }

        pub fn constSlice(self: *const Self) []const T {
            return self.buffer[0..self.len];
        }

        pub fn unusedCapacitySlice(self: *Self) []T {
            return self.buffer[self.len..];
        }

        pub fn capacity(_: *const Self) usize {
            return buffer_capacity;
        }

        pub fn ensureUnusedCapacity(self: *const Self, more: usize) Error!void {
            if (more > buffer_capacity - self.len) return error.Overflow;
        }

        pub fn resize(self: *Self, len: usize) Error!void {
            if (len > buffer_capacity) return error.Overflow;
            self.len = len;
        }

        pub fn clear(self: *Self) void {
            self.len = 0;
        }

        pub fn get(self: *const Self, index: usize) T {
            return self.constSlice()[index];
        }

        pub fn set(self: *Self, index: usize, item: T) void {
            self.slice()[index] = item;
        }

        pub fn addManyAsSlice(self: *Self, n: usize) Error![]T {
            try self.ensureUnusedCapacity(n);
            self.len += n;
            return self.buffer[self.len - n .. self.len];
        }

        pub fn addManyAsArray(self: *Self, comptime n: usize) Error!*[n]T {
            return (try self.addManyAsSlice(n))[0..n];
        }

        pub fn addOne(self: *Self) Error!*T {
            return if (self.len == buffer_capacity) error.Overflow else self.addOneAssumeCapacity();
        }

        pub fn addOneAssumeCapacity(self: *Self) *T {
            const slot = &self.buffer[self.len];
            self.len += 1;
            return slot;
        }

        pub fn append(self: *Self, item: T) Error!void {
            (try self.addOne()).* = item;
        }

        pub fn appendAssumeCapacity(self: *Self, item: T) void {
            self.addOneAssumeCapacity().* = item;
        }

        pub fn appendSlice(self: *Self, items: []const T) Error!void {
            @memcpy(try self.addManyAsSlice(items.len), items);
        }

        pub fn appendSliceAssumeCapacity(self: *Self, items: []const T) void {
            self.appendSlice(items) catch unreachable;
        }

        pub fn appendNTimes(self: *Self, item: T, n: usize) Error!void {
            @memset(try self.addManyAsSlice(n), item);
        }

        pub fn appendNTimesAssumeCapacity(self: *Self, item: T, n: usize) void {
            self.appendNTimes(item, n) catch unreachable;
        }

        pub fn insert(self: *Self, index: usize, item: T) Error!void {
            return if (index > self.len) error.Overflow else self.replaceRange(index, 0, &.{item});
        }

        pub fn insertSlice(self: *Self, index: usize, items: []const T) Error!void {
            return self.replaceRange(index, 0, items);
        }

        pub fn replaceRange(self: *Self, start: usize, len: usize, items: []const T) Error!void {
            const tail = self.slice()[start + len ..];
            try self.resize(self.len - len + items.len);

            const moved = self.buffer[start + items.len ..];
            if (items.len > len) mem.copyBackwards(T, moved, tail) else mem.copyForwards(T, moved, tail);
            mem.copyForwards(T, self.buffer[start..], items);
        }

        pub fn pop(self: *Self) ?T {
            if (self.len == 0) return null;
            self.len -= 1;
            return self.buffer[self.len];
        }

        pub const popOrNull = pop;

        pub fn orderedRemove(self: *Self, index: usize) T {
            const item = self.get(index);
            self.replaceRange(index, 1, &.{}) catch unreachable;
            return item;
        }

        pub fn swapRemove(self: *Self, index: usize) T {
            const item = self.get(index);
            self.buffer[index] = self.pop().?;
            return item;
        }

        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }

        fn write(self: *Self, bytes: []const u8) Error!usize {
            try self.appendSlice(bytes);
            return bytes.len;
        }
    };
}
