const Allocator = @import("../mem/Allocator.zig");
const Error = Allocator.Error;

/// An `ArrayHashMapUnmanaged` that holds its allocator and its context.
pub fn ArrayHashMap(comptime K: type, comptime V: type, comptime Context: type, comptime store_hash: bool) type {
    return struct {
        unmanaged: Unmanaged,
        allocator: Allocator,
        ctx: Context,

        const Self = @This();
        pub const Unmanaged = @import("unmanaged.zig").ArrayHashMapUnmanaged(K, V, Context, store_hash);
        pub const Entry = Unmanaged.Entry;
        pub const KV = Unmanaged.KV;
        pub const GetOrPutResult = Unmanaged.GetOrPutResult;
        pub const Iterator = Unmanaged.Iterator;

        pub usingnamespace @import("../hash_map/managed_methods.zig").Methods(Self, K, V, Context, usize, GetOrPutResult);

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

        /// Makes the map find its entries again after their keys were changed in place.
        pub fn reIndex(self: *Self) Error!void {
            for (self.unmanaged.hashes, self.keys()) |*hash, key| hash.* = self.ctx.hash(key);
            self.unmanaged.index.rebuild(self.unmanaged.hashes);
        }
    };
}
