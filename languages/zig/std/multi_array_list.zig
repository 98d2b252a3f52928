const mem = @import("mem.zig");
const meta = @import("meta.zig");
const Allocator = mem.Allocator;
const Error = Allocator.Error;

/// A list of structs that keeps each field in an array of its own.
pub fn MultiArrayList(comptime T: type) type {
    if (@typeInfo(T) != .@"struct") @compileError("std.MultiArrayList supports only structs, not '" ++ @typeName(T) ++ "'");

    return struct {
        /// The arrays follow one another in field order. The capacity is a multiple of `alignment`, so each is aligned.
        bytes: [*]align(alignment) u8 = @ptrFromInt(alignment),
        len: usize = 0,
        capacity: usize = 0,

        const Self = @This();
        const fields = @typeInfo(T).@"struct".fields;
        const alignment = @alignOf(T);
        pub const empty: Self = .{};
        pub const Field = meta.FieldEnum(T);
        /// Finding an array takes one multiplication, so a list serves as its own view.
        pub const Slice = Self;

        fn sizeBefore(comptime index: usize) usize {
            var size: usize = 0;
            for (fields[0..index]) |field| size += @sizeOf(field.type);
            return size;
        }

        fn column(self: Self, comptime index: usize) []fields[index].type {
            const start: [*]fields[index].type = @ptrCast(@alignCast(self.bytes + self.capacity * comptime sizeBefore(index)));
            return start[0..self.len];
        }

        pub fn items(self: Self, comptime field: Field) []fields[@intFromEnum(field)].type {
            return self.column(@intFromEnum(field));
        }

        pub fn slice(self: Self) Slice {
            return self;
        }

        pub const toMultiArrayList = slice;

        pub fn toOwnedSlice(self: *Self) Slice {
            const owned = self.*;
            self.* = .{};
            return owned;
        }

        pub fn deinit(self: *Self, allocator: Allocator) void {
            allocator.free(self.bytes[0 .. self.capacity * comptime sizeBefore(fields.len)]);
            self.* = .{};
        }

        pub const clearAndFree = deinit;

        pub fn get(self: Self, index: usize) T {
            var item: T = undefined;
            inline for (fields, 0..) |field, at| @field(item, field.name) = self.column(at)[index];
            return item;
        }

        pub fn set(self: *Self, index: usize, item: T) void {
            inline for (fields, 0..) |field, at| self.column(at)[index] = @field(item, field.name);
        }

        fn copyWithRoom(self: Self, allocator: Allocator, room: usize) Error!Self {
            const capacity = mem.alignBackward(usize, room +| (alignment - 1), alignment);
            const memory = try allocator.alignedAlloc(u8, alignment, capacity *| comptime sizeBefore(fields.len));
            const copy: Self = .{ .bytes = memory.ptr, .len = self.len, .capacity = capacity };
            inline for (0..fields.len) |at| @memcpy(copy.column(at), self.column(at));
            return copy;
        }

        pub fn clone(self: Self, allocator: Allocator) Error!Self {
            return self.copyWithRoom(allocator, self.len);
        }

        pub fn setCapacity(self: *Self, allocator: Allocator, room: usize) Error!void {
            const copy = try self.copyWithRoom(allocator, room);
            self.deinit(allocator);
            self.* = copy;
        }

        pub fn ensureTotalCapacity(self: *Self, allocator: Allocator, room: usize) Error!void {
            if (room > self.capacity) return self.setCapacity(allocator, @max(room, self.capacity +| self.capacity / 2 +| 8));
        }

        pub fn ensureUnusedCapacity(self: *Self, allocator: Allocator, more: usize) Error!void {
            return self.ensureTotalCapacity(allocator, self.len +| more);
        }

        pub fn resize(self: *Self, allocator: Allocator, len: usize) Error!void {
            try self.ensureTotalCapacity(allocator, len);
            self.len = len;
        }

        pub fn shrinkRetainingCapacity(self: *Self, len: usize) void {
            if (len > self.len) unreachable;
            self.len = len;
        }

        pub fn shrinkAndFree(self: *Self, allocator: Allocator, len: usize) void {
            self.shrinkRetainingCapacity(len);
            // Without memory for the smaller copy, the larger one serves.
            self.setCapacity(allocator, len) catch {};
        }

        pub fn clearRetainingCapacity(self: *Self) void {
            self.len = 0;
        }

        pub fn addOneAssumeCapacity(self: *Self) usize {
            if (self.len == self.capacity) unreachable;
            self.len += 1;
            return self.len - 1;
        }

        pub fn addOne(self: *Self, allocator: Allocator) Error!usize {
            try self.ensureUnusedCapacity(allocator, 1);
            return self.addOneAssumeCapacity();
        }

        pub fn appendAssumeCapacity(self: *Self, item: T) void {
            self.set(self.addOneAssumeCapacity(), item);
        }

        pub fn append(self: *Self, allocator: Allocator, item: T) Error!void {
            self.set(try self.addOne(allocator), item);
        }

        pub fn insertAssumeCapacity(self: *Self, index: usize, item: T) void {
            var at = self.addOneAssumeCapacity();
            while (at > index) : (at -= 1) self.set(at, self.get(at - 1));
            self.set(index, item);
        }

        pub fn insert(self: *Self, allocator: Allocator, index: usize, item: T) Error!void {
            try self.ensureUnusedCapacity(allocator, 1);
            self.insertAssumeCapacity(index, item);
        }

        pub fn pop(self: *Self) ?T {
            if (self.len == 0) return null;
            const item = self.get(self.len - 1);
            self.len -= 1;
            return item;
        }

        pub const popOrNull = pop;

        pub fn swapRemove(self: *Self, index: usize) void {
            self.set(index, self.get(self.len - 1));
            self.len -= 1;
        }

        pub fn orderedRemove(self: *Self, index: usize) void {
            for (index + 1..self.len) |at| self.set(at - 1, self.get(at));
            self.len -= 1;
        }

        /// `order.lessThan(a, b)` compares the items at two positions. The sort is stable.
        pub fn sort(self: Self, order: anytype) void {
            const Sorter = struct {
                list: Self,
                order: @TypeOf(order),

                pub fn lessThan(sorter: @This(), a: usize, b: usize) bool {
                    return sorter.order.lessThan(a, b);
                }

                pub fn swap(sorter: @This(), a: usize, b: usize) void {
                    inline for (fields, 0..) |field, at| mem.swap(field.type, &sorter.list.column(at)[a], &sorter.list.column(at)[b]);
                }
            };
            mem.sortContext(0, self.len, Sorter{ .list = self, .order = order });
        }

        pub const sortUnstable = sort;
    };
}
