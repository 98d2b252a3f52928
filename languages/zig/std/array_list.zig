//! Growable arrays, with an allocator inside or given to each call. Both take their code from `Methods`.

const Allocator = @import("mem/Allocator.zig");
const Error = Allocator.Error;
const Methods = @import("array_list/methods.zig").Methods;
const GenericWriter = @import("io/writer.zig").GenericWriter;

pub fn ArrayList(comptime T: type) type {
    return ArrayListAligned(T, null);
}

pub fn ArrayListUnmanaged(comptime T: type) type {
    return ArrayListAlignedUnmanaged(T, null);
}

pub fn ArrayListAligned(comptime T: type, comptime alignment: ?u29) type {
    return struct {
        items: Slice,
        capacity: usize,
        allocator: Allocator,

        const Self = @This();
        const methods = Methods(Self, T, Slice);
        pub const Slice = if (alignment) |bytes| []align(bytes) T else []T;
        pub const Writer = GenericWriter(*Self, Error, write);

        pub const allocatedSlice = methods.allocatedSlice;
        pub const unusedCapacitySlice = methods.unusedCapacitySlice;
        pub const expandToCapacity = methods.expandToCapacity;
        pub const addOneAssumeCapacity = methods.addOneAssumeCapacity;
        pub const addManyAsSliceAssumeCapacity = methods.addManyAsSliceAssumeCapacity;
        pub const addManyAsArrayAssumeCapacity = methods.addManyAsArrayAssumeCapacity;
        pub const addManyAtAssumeCapacity = methods.addManyAtAssumeCapacity;
        pub const appendAssumeCapacity = methods.appendAssumeCapacity;
        pub const appendSliceAssumeCapacity = methods.appendSliceAssumeCapacity;
        pub const appendNTimesAssumeCapacity = methods.appendNTimesAssumeCapacity;
        pub const insertAssumeCapacity = methods.insertAssumeCapacity;
        pub const replaceRangeAssumeCapacity = methods.replaceRangeAssumeCapacity;
        pub const orderedRemove = methods.orderedRemove;
        pub const swapRemove = methods.swapRemove;
        pub const pop = methods.pop;
        pub const popOrNull = methods.pop;
        pub const getLast = methods.getLast;
        pub const getLastOrNull = methods.getLastOrNull;
        pub const shrinkRetainingCapacity = methods.shrinkRetainingCapacity;
        pub const clearRetainingCapacity = methods.clearRetainingCapacity;

        pub fn init(allocator: Allocator) Self {
            return .{ .items = &.{}, .capacity = 0, .allocator = allocator };
        }

        pub fn initCapacity(allocator: Allocator, capacity: usize) Error!Self {
            var self = init(allocator);
            try self.ensureTotalCapacityPrecise(capacity);
            return self;
        }

        pub fn fromOwnedSlice(allocator: Allocator, items: Slice) Self {
            return .{ .items = items, .capacity = items.len, .allocator = allocator };
        }

        pub fn fromOwnedSliceSentinel(allocator: Allocator, comptime sentinel: T, items: [:sentinel]T) Self {
            return .{ .items = items, .capacity = items.len + 1, .allocator = allocator };
        }

        pub fn deinit(self: Self) void {
            self.allocator.free(self.allocatedSlice());
        }

        pub fn clone(self: Self) Error!Self {
            var copy = try initCapacity(self.allocator, self.capacity);
            copy.appendSliceAssumeCapacity(self.items);
            return copy;
        }

        pub fn moveToUnmanaged(self: *Self) ArrayListAlignedUnmanaged(T, alignment) {
            defer self.* = init(self.allocator);
            return .{ .items = self.items, .capacity = self.capacity };
        }

        pub fn toOwnedSlice(self: *Self) Error!Slice {
            return methods.toOwnedSlice(self, self.allocator);
        }

        pub fn toOwnedSliceSentinel(self: *Self, comptime sentinel: T) Error![:sentinel]T {
            return methods.toOwnedSliceSentinel(self, self.allocator, sentinel);
        }

        pub fn append(self: *Self, item: T) Error!void {
            const len = self.items.len;
            if (len == self.capacity) try self.ensureUnusedCapacity(1);
            self.items.ptr[len] = item;
            self.items.len = len +% 1;
        }

        pub fn appendSlice(self: *Self, items: []const T) Error!void {
            return methods.appendSlice(self, self.allocator, items);
        }

        pub fn appendNTimes(self: *Self, item: T, n: usize) Error!void {
            return methods.appendNTimes(self, self.allocator, item, n);
        }

        pub fn addOne(self: *Self) Error!*T {
            return methods.addOne(self, self.allocator);
        }

        pub fn addManyAsSlice(self: *Self, n: usize) Error![]T {
            return methods.addManyAsSlice(self, self.allocator, n);
        }

        pub fn addManyAsArray(self: *Self, comptime n: usize) Error!*[n]T {
            return methods.addManyAsArray(self, self.allocator, n);
        }

        pub fn addManyAt(self: *Self, index: usize, n: usize) Error![]T {
            return methods.addManyAt(self, self.allocator, index, n);
        }

        pub fn insert(self: *Self, index: usize, item: T) Error!void {
            return methods.insert(self, self.allocator, index, item);
        }

        pub fn insertSlice(self: *Self, index: usize, items: []const T) Error!void {
            return methods.insertSlice(self, self.allocator, index, items);
        }

        pub fn replaceRange(self: *Self, start: usize, len: usize, items: []const T) Error!void {
            return methods.replaceRange(self, self.allocator, start, len, items);
        }

        pub fn resize(self: *Self, len: usize) Error!void {
            return methods.resize(self, self.allocator, len);
        }

        pub fn shrinkAndFree(self: *Self, len: usize) void {
            methods.shrinkAndFree(self, self.allocator, len);
        }

        pub fn clearAndFree(self: *Self) void {
            methods.clearAndFree(self, self.allocator);
        }

        pub fn ensureTotalCapacity(self: *Self, capacity: usize) Error!void {
            return methods.ensureTotalCapacity(self, self.allocator, capacity);
        }

        pub fn ensureTotalCapacityPrecise(self: *Self, capacity: usize) Error!void {
            return methods.ensureTotalCapacityPrecise(self, self.allocator, capacity);
        }

        pub fn ensureUnusedCapacity(self: *Self, n: usize) Error!void {
            return methods.ensureUnusedCapacity(self, self.allocator, n);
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

pub fn ArrayListAlignedUnmanaged(comptime T: type, comptime alignment: ?u29) type {
    return struct {
        items: Slice = &.{},
        capacity: usize = 0,

        const Self = @This();
        const methods = Methods(Self, T, Slice);
        pub const Slice = if (alignment) |bytes| []align(bytes) T else []T;
        pub const WriterContext = struct { self: *Self, allocator: Allocator };
        pub const Writer = GenericWriter(WriterContext, Error, write);
        pub const empty: Self = .{};

        pub const allocatedSlice = methods.allocatedSlice;
        pub const unusedCapacitySlice = methods.unusedCapacitySlice;
        pub const expandToCapacity = methods.expandToCapacity;
        pub const addOne = methods.addOne;
        pub const addOneAssumeCapacity = methods.addOneAssumeCapacity;
        pub const addManyAsSlice = methods.addManyAsSlice;
        pub const addManyAsSliceAssumeCapacity = methods.addManyAsSliceAssumeCapacity;
        pub const addManyAsArray = methods.addManyAsArray;
        pub const addManyAsArrayAssumeCapacity = methods.addManyAsArrayAssumeCapacity;
        pub const addManyAt = methods.addManyAt;
        pub const addManyAtAssumeCapacity = methods.addManyAtAssumeCapacity;
        pub const appendAssumeCapacity = methods.appendAssumeCapacity;
        pub const appendSlice = methods.appendSlice;
        pub const appendSliceAssumeCapacity = methods.appendSliceAssumeCapacity;
        pub const appendNTimes = methods.appendNTimes;
        pub const appendNTimesAssumeCapacity = methods.appendNTimesAssumeCapacity;
        pub const insert = methods.insert;
        pub const insertAssumeCapacity = methods.insertAssumeCapacity;
        pub const insertSlice = methods.insertSlice;
        pub const replaceRange = methods.replaceRange;
        pub const replaceRangeAssumeCapacity = methods.replaceRangeAssumeCapacity;
        pub const orderedRemove = methods.orderedRemove;
        pub const swapRemove = methods.swapRemove;
        pub const pop = methods.pop;
        pub const popOrNull = methods.pop;
        pub const getLast = methods.getLast;
        pub const getLastOrNull = methods.getLastOrNull;
        pub const resize = methods.resize;
        pub const shrinkAndFree = methods.shrinkAndFree;
        pub const shrinkRetainingCapacity = methods.shrinkRetainingCapacity;
        pub const clearAndFree = methods.clearAndFree;
        pub const clearRetainingCapacity = methods.clearRetainingCapacity;
        pub const ensureTotalCapacity = methods.ensureTotalCapacity;
        pub const ensureTotalCapacityPrecise = methods.ensureTotalCapacityPrecise;
        pub const ensureUnusedCapacity = methods.ensureUnusedCapacity;
        pub const toOwnedSlice = methods.toOwnedSlice;
        pub const toOwnedSliceSentinel = methods.toOwnedSliceSentinel;
        pub const deinit = methods.clearAndFree;

        pub fn initCapacity(allocator: Allocator, capacity: usize) Error!Self {
            var self: Self = .{};
            try self.ensureTotalCapacityPrecise(allocator, capacity);
            return self;
        }

        pub fn initBuffer(buffer: Slice) Self {
            return .{ .items = buffer[0..0], .capacity = buffer.len };
        }

        pub fn fromOwnedSlice(items: Slice) Self {
            return .{ .items = items, .capacity = items.len };
        }

        pub fn toManaged(self: *Self, allocator: Allocator) ArrayListAligned(T, alignment) {
            return .{ .items = self.items, .capacity = self.capacity, .allocator = allocator };
        }

        pub fn clone(self: Self, allocator: Allocator) Error!Self {
            var copy = try initCapacity(allocator, self.capacity);
            copy.appendSliceAssumeCapacity(self.items);
            return copy;
        }

        pub fn append(self: *Self, allocator: Allocator, item: T) Error!void {
            const len = self.items.len;
            if (len == self.capacity) try self.ensureUnusedCapacity(allocator, 1);
            self.items.ptr[len] = item;
            self.items.len = len +% 1;
        }

        pub fn writer(self: *Self, allocator: Allocator) Writer {
            return .{ .context = .{ .self = self, .allocator = allocator } };
        }

        fn write(context: WriterContext, bytes: []const u8) Error!usize {
            try context.self.appendSlice(context.allocator, bytes);
            return bytes.len;
        }
    };
}
