const std = @import("std.zig");
const Allocator = std.mem.Allocator;
const Error = Allocator.Error;

pub const LinearFifoBufferType = union(enum) { Static: usize, Slice, Dynamic };

/// A queue in a ring buffer, which is part of it, lent to it, or allocated.
pub fn LinearFifo(comptime T: type, comptime buffer_type: LinearFifoBufferType) type {
    return struct {
        allocator: if (dynamic) Allocator else void,
        buf: if (buffer_type == .Static) [buffer_type.Static]T else []T,
        head: usize = 0,
        count: usize = 0,

        const Self = @This();
        const dynamic = buffer_type == .Dynamic;
        pub const Reader = std.io.GenericReader(*Self, error{}, readBytes);
        pub const Writer = std.io.GenericWriter(*Self, Error, writeBytes);

        pub const init = switch (buffer_type) {
            .Static => initStatic,
            .Slice => initSlice,
            .Dynamic => initDynamic,
        };

        fn initStatic() Self {
            return .{ .allocator = {}, .buf = undefined };
        }

        fn initSlice(buf: []T) Self {
            return .{ .allocator = {}, .buf = buf };
        }

        fn initDynamic(allocator: Allocator) Self {
            return .{ .allocator = allocator, .buf = &.{} };
        }

        pub fn deinit(self: Self) void {
            if (dynamic) self.allocator.free(self.buf);
        }

        fn indexOf(self: *const Self, offset: usize) usize {
            const index = self.head + offset;
            return if (index >= self.buf.len) index - self.buf.len else index;
        }

        pub fn realign(self: *Self) void {
            if (self.head != 0) std.mem.rotate(T, self.buf[0..], self.head);
            self.head = 0;
        }

        pub fn ensureTotalCapacity(self: *Self, size: usize) Error!void {
            if (size <= self.buf.len) return;
            if (!dynamic) return error.OutOfMemory;

            self.realign();
            self.buf = try self.allocator.realloc(self.buf, std.math.ceilPowerOfTwo(usize, size) catch return error.OutOfMemory);
        }

        pub fn ensureUnusedCapacity(self: *Self, more: usize) Error!void {
            return self.ensureTotalCapacity(self.count +| more);
        }

        pub fn readableLength(self: *const Self) usize {
            return self.count;
        }

        pub fn writableLength(self: *const Self) usize {
            return self.buf.len - self.count;
        }

        /// The items from `offset` on, as far as they lie side by side.
        pub fn readableSlice(self: *const Self, offset: usize) []const T {
            if (offset >= self.count) return &.{};
            const rest = self.buf[self.indexOf(offset)..];
            return rest[0..@min(rest.len, self.count - offset)];
        }

        pub fn discard(self: *Self, n: usize) void {
            self.count -= n;
            self.head = self.indexOf(n);
        }

        pub fn peekItem(self: *const Self, offset: usize) T {
            if (offset >= self.count) unreachable;
            return self.buf[self.indexOf(offset)];
        }

        pub fn readItem(self: *Self) ?T {
            if (self.count == 0) return null;
            const item = self.buf[self.head];
            self.discard(1);
            return item;
        }

        pub fn read(self: *Self, out: []T) usize {
            const len = @min(out.len, self.count);
            for (out[0..len]) |*item| item.* = self.readItem().?;
            return len;
        }

        pub fn writeItemAssumeCapacity(self: *Self, item: T) void {
            if (self.count == self.buf.len) unreachable;
            self.buf[self.indexOf(self.count)] = item;
            self.count += 1;
        }

        pub fn writeItem(self: *Self, item: T) Error!void {
            if (self.count == self.buf.len) try self.ensureUnusedCapacity(1);
            self.writeItemAssumeCapacity(item);
        }

        pub fn writeAssumeCapacity(self: *Self, items: []const T) void {
            for (items) |item| self.writeItemAssumeCapacity(item);
        }

        pub fn write(self: *Self, items: []const T) Error!void {
            try self.ensureUnusedCapacity(items.len);
            self.writeAssumeCapacity(items);
        }

        /// Puts items back at the front.
        pub fn unget(self: *Self, items: []const T) Error!void {
            try self.ensureUnusedCapacity(items.len);
            self.head = self.indexOf(self.buf.len - items.len);
            self.count += items.len;
            for (items, 0..) |item, offset| self.buf[self.indexOf(offset)] = item;
        }

        pub fn toOwnedSlice(self: *Self) Error![]T {
            self.realign();
            const items = try self.allocator.realloc(self.buf, self.count);
            self.* = initDynamic(self.allocator);
            return items;
        }

        pub fn reader(self: *Self) Reader {
            return .{ .context = self };
        }

        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }

        fn readBytes(self: *Self, out: []u8) error{}!usize {
            return self.read(out);
        }

        fn writeBytes(self: *Self, bytes: []const u8) Error!usize {
            try self.write(bytes);
            return bytes.len;
        }
    };
}
