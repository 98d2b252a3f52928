const Allocator = @import("../mem/Allocator.zig");
const Error = Allocator.Error;

/// A `HashMapUnmanaged` that holds its allocator and its context.
pub fn HashMap(comptime K: type, comptime V: type, comptime Context: type, comptime max_load_percentage: u64) type {
    return struct {
        unmanaged: Unmanaged,
        allocator: Allocator,
        ctx: Context,

        const Self = @This();
        pub const Unmanaged = @import("unmanaged.zig").HashMapUnmanaged(K, V, Context, max_load_percentage);
        pub const Size = Unmanaged.Size;
        pub const Hash = Unmanaged.Hash;
        pub const Entry = Unmanaged.Entry;
        pub const KV = Unmanaged.KV;
        pub const GetOrPutResult = Unmanaged.GetOrPutResult;
        pub const Iterator = Unmanaged.Iterator;
        pub const KeyIterator = Unmanaged.KeyIterator;
        pub const ValueIterator = Unmanaged.ValueIterator;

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

        pub fn rehash(self: *Self) void {
            self.unmanaged.rehash(self.ctx);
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

        pub fn keyIterator(self: *const Self) KeyIterator {
            return self.unmanaged.keyIterator();
        }

        pub fn valueIterator(self: *const Self) ValueIterator {
            return self.unmanaged.valueIterator();
        }

        pub fn removeByPtr(self: *Self, key_ptr: *K) void {
            self.unmanaged.removeByPtr(key_ptr);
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

        pub fn getOrPutValue(self: *Self, key: K, value: V) Error!Entry {
            return self.unmanaged.getOrPutValueContext(self.allocator, key, value, self.ctx);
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

        pub fn fetchPutAssumeCapacity(self: *Self, key: K, value: V) ?KV {
            return self.unmanaged.fetchPutAssumeCapacityContext(key, value, self.ctx);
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

        pub fn getKeyPtr(self: *const Self, key: K) ?*K {
            return self.unmanaged.getKeyPtrAdapted(key, self.ctx);
        }

        pub fn remove(self: *Self, key: K) bool {
            return self.unmanaged.removeAdapted(key, self.ctx);
        }

        pub fn fetchRemove(self: *Self, key: K) ?KV {
            return self.unmanaged.fetchRemoveAdapted(key, self.ctx);
        }

        pub fn getOrPutAssumeCapacityAdapted(self: *Self, key: anytype, ctx: anytype) GetOrPutResult {
            return self.unmanaged.getOrPutAssumeCapacityAdapted(key, ctx);
        }

        pub fn getOrPutAdapted(self: *Self, key: anytype, ctx: anytype) Error!GetOrPutResult {
            return self.unmanaged.getOrPutContextAdapted(self.allocator, key, ctx, self.ctx);
        }

        pub fn getKeyAdapted(self: *const Self, key: anytype, ctx: anytype) ?K {
            return self.unmanaged.getKeyAdapted(key, ctx);
        }

        pub fn removeAdapted(self: *Self, key: anytype, ctx: anytype) bool {
            return self.unmanaged.removeAdapted(key, ctx);
        }
    };
}
