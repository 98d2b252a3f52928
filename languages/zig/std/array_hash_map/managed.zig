const Allocator = @import("../mem/Allocator.zig");
const Error = Allocator.Error;

/// An `ArrayHashMapUnmanaged` that holds its allocator and its context.
pub fn ArrayHashMap(comptime K: type, comptime V: type, comptime Context: type, comptime store_hash: bool) type {
    return struct {
        unmanaged: Unmanaged,
        allocator: Allocator,
        ctx: Context,

        const Self = @This();
        const Size = usize;
        pub const Unmanaged = @import("unmanaged.zig").ArrayHashMapUnmanaged(K, V, Context, store_hash);
        pub const Entry = Unmanaged.Entry;
        pub const KV = Unmanaged.KV;
        pub const GetOrPutResult = Unmanaged.GetOrPutResult;
        pub const Iterator = Unmanaged.Iterator;

        pub fn init(allocator: Allocator) Self {
            if (@sizeOf(Context) != 0) @compileError("Context must be specified! Call initContext(allocator, ctx) instead.");
            return initContext(allocator, undefined);
        }

        pub fn initContext(allocator: Allocator, ctx: Context) Self {
            return .{ .unmanaged = .{}, .allocator = allocator, .ctx = ctx };
        }

        pub fn deinit(self: *Self) void {
            self.unmanaged.deinit(self.allocator);
        }

        pub const clearAndFree = deinit;

        pub fn clone(self: *const Self) Error!Self {
            return self.cloneWithAllocator(self.allocator);
        }

        pub fn cloneWithAllocator(self: *const Self, allocator: Allocator) Error!Self {
            return .{ .unmanaged = try self.unmanaged.cloneContext(allocator, self.ctx), .allocator = allocator, .ctx = self.ctx };
        }

        pub fn move(self: *Self) Self {
            return .{ .unmanaged = self.unmanaged.move(), .allocator = self.allocator, .ctx = self.ctx };
        }

        pub fn count(self: *const Self) Size {
            return self.unmanaged.count();
        }

        pub fn capacity(self: *const Self) Size {
            return self.unmanaged.capacity();
        }

        pub fn iterator(self: *const Self) Iterator {
            return self.unmanaged.iterator();
        }

        pub fn clearRetainingCapacity(self: *Self) void {
            self.unmanaged.clearRetainingCapacity();
        }

        pub fn keys(self: *const Self) []K {
            return self.unmanaged.keys();
        }

        pub fn values(self: *const Self) []V {
            return self.unmanaged.values();
        }

        pub fn pop(self: *Self) ?KV {
            return self.unmanaged.pop();
        }

        pub fn popOrNull(self: *Self) ?KV {
            return self.unmanaged.popOrNull();
        }

        pub fn swapRemoveAt(self: *Self, position: usize) void {
            self.unmanaged.swapRemoveAt(position);
        }

        pub fn orderedRemoveAt(self: *Self, position: usize) void {
            self.unmanaged.orderedRemoveAt(position);
        }

        pub fn shrinkRetainingCapacity(self: *Self, len: usize) void {
            self.unmanaged.shrinkRetainingCapacity(len);
        }

        pub fn sort(self: *Self, order: anytype) void {
            self.unmanaged.sort(order);
        }

        pub fn sortUnstable(self: *Self, order: anytype) void {
            self.unmanaged.sortUnstable(order);
        }

        pub fn containsAdapted(self: *const Self, key: anytype, ctx: anytype) bool {
            return self.unmanaged.containsAdapted(key, ctx);
        }

        pub fn getAdapted(self: *const Self, key: anytype, ctx: anytype) ?V {
            return self.unmanaged.getAdapted(key, ctx);
        }

        pub fn getPtrAdapted(self: *const Self, key: anytype, ctx: anytype) ?*V {
            return self.unmanaged.getPtrAdapted(key, ctx);
        }

        pub fn getEntryAdapted(self: *const Self, key: anytype, ctx: anytype) ?Entry {
            return self.unmanaged.getEntryAdapted(key, ctx);
        }

        pub fn ensureTotalCapacity(self: *Self, size: Size) Error!void {
            return self.unmanaged.ensureTotalCapacityContext(self.allocator, size, self.ctx);
        }

        pub fn ensureUnusedCapacity(self: *Self, more: Size) Error!void {
            return self.unmanaged.ensureUnusedCapacityContext(self.allocator, more, self.ctx);
        }

        pub fn put(self: *Self, key: K, value: V) Error!void {
            return self.unmanaged.putContext(self.allocator, key, value, self.ctx);
        }

        pub fn putNoClobber(self: *Self, key: K, value: V) Error!void {
            return self.unmanaged.putNoClobberContext(self.allocator, key, value, self.ctx);
        }

        pub fn fetchPut(self: *Self, key: K, value: V) Error!?KV {
            return self.unmanaged.fetchPutContext(self.allocator, key, value, self.ctx);
        }

        pub fn getOrPut(self: *Self, key: K) Error!GetOrPutResult {
            return self.unmanaged.getOrPutContext(self.allocator, key, self.ctx);
        }

        pub fn getOrPutValue(self: *Self, key: K, value: V) Error!GetOrPutResult {
            return self.unmanaged.getOrPutValueContext(self.allocator, key, value, self.ctx);
        }

        pub fn fetchPutAssumeCapacity(self: *Self, key: K, value: V) ?KV {
            return self.unmanaged.fetchPutAssumeCapacity(key, value);
        }

        pub fn putAssumeCapacity(self: *Self, key: K, value: V) void {
            self.unmanaged.putAssumeCapacityContext(key, value, self.ctx);
        }

        pub fn putAssumeCapacityNoClobber(self: *Self, key: K, value: V) void {
            self.unmanaged.putAssumeCapacityNoClobberContext(key, value, self.ctx);
        }

        pub fn getOrPutAssumeCapacity(self: *Self, key: K) GetOrPutResult {
            return self.unmanaged.getOrPutAssumeCapacityContext(key, self.ctx);
        }

        pub fn contains(self: *const Self, key: K) bool {
            return self.unmanaged.containsAdapted(key, self.ctx);
        }

        pub fn get(self: *const Self, key: K) ?V {
            return self.unmanaged.getAdapted(key, self.ctx);
        }

        pub fn getPtr(self: *const Self, key: K) ?*V {
            return self.unmanaged.getPtrAdapted(key, self.ctx);
        }

        pub fn getKey(self: *const Self, key: K) ?K {
            return self.unmanaged.getKeyAdapted(key, self.ctx);
        }

        pub fn getEntry(self: *const Self, key: K) ?Entry {
            return self.unmanaged.getEntryAdapted(key, self.ctx);
        }

        pub fn getIndex(self: *const Self, key: K) ?usize {
            return self.unmanaged.getIndexAdapted(key, self.ctx);
        }

        pub fn swapRemove(self: *Self, key: K) bool {
            return self.unmanaged.swapRemoveAdapted(key, self.ctx);
        }

        pub fn orderedRemove(self: *Self, key: K) bool {
            return self.unmanaged.orderedRemoveAdapted(key, self.ctx);
        }

        pub fn fetchSwapRemove(self: *Self, key: K) ?KV {
            return self.unmanaged.fetchSwapRemoveAdapted(key, self.ctx);
        }

        pub fn fetchOrderedRemove(self: *Self, key: K) ?KV {
            return self.unmanaged.fetchOrderedRemoveAdapted(key, self.ctx);
        }

        pub fn getKeyPtr(self: *const Self, key: K) ?*K {
            return (self.getEntry(key) orelse return null).key_ptr;
        }

        /// Makes the map find its entries again after their keys were changed in place.
        pub fn reIndex(self: *Self) Error!void {
            for (self.unmanaged.hashes, self.keys()) |*hash, key| hash.* = self.ctx.hash(key);
            self.unmanaged.index.rebuild(self.unmanaged.hashes);
        }
    };
}
