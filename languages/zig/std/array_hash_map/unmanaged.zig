const mem = @import("../mem.zig");
const Allocator = mem.Allocator;
const Error = Allocator.Error;
const Index = @import("Index.zig");
const shared = @import("../hash_map/unmanaged_methods.zig");
const implied = shared.implied;

const smallest_capacity = 8;

/// Hashes are always stored, whatever `store_hash` says, so only a search or an insertion needs the context.
pub fn ArrayHashMapUnmanaged(comptime K: type, comptime V: type, comptime Context: type, comptime store_hash: bool) type {
    return struct {
        key_items: [*]K = @as([]K, &.{}).ptr,
        value_items: [*]V = @as([]V, &.{}).ptr,
        hashes: []u32 = &.{},
        index: Index = .{},

        const Self = @This();
        pub const empty: Self = .{};
        pub const Entry = struct { key_ptr: *K, value_ptr: *V };
        pub const KV = struct { key: K, value: V };
        pub const GetOrPutResult = struct { key_ptr: *K, value_ptr: *V, found_existing: bool, index: usize };
        pub const Managed = @import("managed.zig").ArrayHashMap(K, V, Context, store_hash);

        pub usingnamespace shared.Methods(Self, K, V, Context, usize, GetOrPutResult);

        pub const Iterator = struct {
            keys: [*]K,
            values: [*]V,
            len: usize,
            index: usize = 0,

            pub fn next(self: *Iterator) ?Entry {
                if (self.index >= self.len) return null;
                self.index += 1;
                return .{ .key_ptr = &self.keys[self.index - 1], .value_ptr = &self.values[self.index - 1] };
            }

            pub fn reset(self: *Iterator) void {
                self.index = 0;
            }
        };

        pub fn deinit(self: *Self, allocator: Allocator) void {
            allocator.free(self.key_items[0..self.capacity()]);
            allocator.free(self.value_items[0..self.capacity()]);
            allocator.free(self.hashes.ptr[0..self.capacity()]);
            allocator.free(self.index.slots);
            self.* = .{};
        }

        pub const clearAndFree = deinit;

        pub fn clearRetainingCapacity(self: *Self) void {
            self.shrinkRetainingCapacity(0);
        }

        pub fn shrinkRetainingCapacity(self: *Self, len: usize) void {
            self.hashes = self.hashes[0..len];
            self.index.rebuild(self.hashes);
        }

        pub fn count(self: *const Self) usize {
            return self.hashes.len;
        }

        pub fn capacity(self: *const Self) usize {
            return self.index.slots.len / 2;
        }

        pub fn keys(self: *const Self) []K {
            return self.key_items[0..self.hashes.len];
        }

        pub fn values(self: *const Self) []V {
            return self.value_items[0..self.hashes.len];
        }

        pub fn iterator(self: *const Self) Iterator {
            return .{ .keys = self.key_items, .values = self.value_items, .len = self.hashes.len };
        }

        fn copyWithRoom(self: *const Self, allocator: Allocator, wanted: usize) Error!Self {
            if (wanted > 1 << 28) return error.OutOfMemory;
            var room: usize = smallest_capacity;
            while (room < wanted) room *= 2;

            const new_keys = try allocator.alloc(K, room);
            errdefer allocator.free(new_keys);
            const new_values = try allocator.alloc(V, room);
            errdefer allocator.free(new_values);
            const hashes = try allocator.alloc(u32, room);
            errdefer allocator.free(hashes);
            const index: Index = .{ .slots = try allocator.alloc(u32, 2 * room) };

            const len = self.hashes.len;
            @memcpy(new_keys[0..len], self.keys());
            @memcpy(new_values[0..len], self.values());
            @memcpy(hashes[0..len], self.hashes);
            index.rebuild(self.hashes);
            return .{ .key_items = new_keys.ptr, .value_items = new_values.ptr, .hashes = hashes[0..len], .index = index };
        }

        pub fn cloneContext(self: *const Self, allocator: Allocator, _: Context) Error!Self {
            return self.copyWithRoom(allocator, self.count());
        }

        pub fn ensureTotalCapacityContext(self: *Self, allocator: Allocator, size: usize, _: Context) Error!void {
            if (size <= self.capacity()) return;
            const grown = try self.copyWithRoom(allocator, size);
            self.deinit(allocator);
            self.* = grown;
        }

        pub fn ensureUnusedCapacityContext(self: *Self, allocator: Allocator, more: usize, ctx: Context) Error!void {
            return self.ensureTotalCapacityContext(allocator, self.count() +| more, ctx);
        }

        fn find(self: *const Self, hash: u32, key: anytype, ctx: anytype) ?usize {
            if (self.hashes.len == 0) return null;

            var slot = self.index.home(hash);
            while (self.index.slots.ptr[slot] != 0) : (slot = self.index.after(slot)) {
                const position = self.index.slots.ptr[slot] -% 1;
                if (self.hashes.ptr[position] == hash and ctx.eql(key, self.key_items[position], position)) return position;
            }
            return null;
        }

        pub fn getIndexAdapted(self: *const Self, key: anytype, ctx: anytype) ?usize {
            if (store_hash or self.capacity() > smallest_capacity) return self.find(ctx.hash(key), key, ctx);

            // As in Zig, where programs have come to rely on it, a small map of cheap keys is searched without hashing.
            for (self.keys(), 0..) |held, position| {
                if (ctx.eql(key, held, position)) return position;
            }
            return null;
        }

        pub fn getOrPutAssumeCapacityContext(self: *Self, key: K, ctx: Context) GetOrPutResult {
            const hash = ctx.hash(key);
            const found = self.find(hash, key, ctx);
            const at = found orelse self.hashes.len;
            if (found == null) {
                if (at == self.capacity()) unreachable;
                self.hashes.len += 1;
                self.hashes[at] = hash;
                self.key_items[at] = key;
                self.index.add(hash, at);
            }
            return .{ .key_ptr = &self.key_items[at], .value_ptr = &self.value_items[at], .found_existing = found != null, .index = at };
        }

        pub fn getOrPutContext(self: *Self, allocator: Allocator, key: K, ctx: Context) Error!GetOrPutResult {
            if (self.count() == self.capacity() and !self.containsAdapted(key, ctx)) try self.ensureUnusedCapacityContext(allocator, 1, ctx);
            return self.getOrPutAssumeCapacityContext(key, ctx);
        }

        pub fn getOrPutValueContext(self: *Self, allocator: Allocator, key: K, value: V, ctx: Context) Error!GetOrPutResult {
            const result = try self.getOrPutContext(allocator, key, ctx);
            if (!result.found_existing) result.value_ptr.* = value;
            return result;
        }

        fn pairAt(self: *const Self, position: usize) KV {
            return .{ .key = self.key_items[position], .value = self.value_items[position] };
        }

        fn moveEntry(self: *Self, from: usize, to: usize) void {
            self.index.renumber(self.hashes[from], from, to);
            self.hashes[to] = self.hashes[from];
            self.key_items[to] = self.key_items[from];
            self.value_items[to] = self.value_items[from];
        }

        pub fn swapRemoveAt(self: *Self, position: usize) void {
            self.index.remove(self.hashes, position);
            if (position + 1 != self.hashes.len) self.moveEntry(self.hashes.len - 1, position);
            self.hashes.len -= 1;
        }

        pub fn orderedRemoveAt(self: *Self, position: usize) void {
            self.index.remove(self.hashes, position);
            for (position + 1..self.hashes.len) |from| self.moveEntry(from, from - 1);
            self.hashes.len -= 1;
        }

        pub fn pop(self: *Self) ?KV {
            if (self.hashes.len == 0) return null;
            self.swapRemoveAt(self.hashes.len - 1);
            return self.pairAt(self.hashes.len);
        }

        pub const popOrNull = pop;

        pub fn fetchSwapRemoveAdapted(self: *Self, key: anytype, ctx: anytype) ?KV {
            const position = self.getIndexAdapted(key, ctx) orelse return null;
            const pair = self.pairAt(position);
            self.swapRemoveAt(position);
            return pair;
        }

        pub fn fetchOrderedRemoveAdapted(self: *Self, key: anytype, ctx: anytype) ?KV {
            const position = self.getIndexAdapted(key, ctx) orelse return null;
            const pair = self.pairAt(position);
            self.orderedRemoveAt(position);
            return pair;
        }

        pub fn swapRemoveAdapted(self: *Self, key: anytype, ctx: anytype) bool {
            return self.fetchSwapRemoveAdapted(key, ctx) != null;
        }

        pub fn orderedRemoveAdapted(self: *Self, key: anytype, ctx: anytype) bool {
            return self.fetchOrderedRemoveAdapted(key, ctx) != null;
        }

        pub fn containsAdapted(self: *const Self, key: anytype, ctx: anytype) bool {
            return self.getIndexAdapted(key, ctx) != null;
        }

        pub fn getAdapted(self: *const Self, key: anytype, ctx: anytype) ?V {
            return self.value_items[self.getIndexAdapted(key, ctx) orelse return null];
        }

        pub fn getPtrAdapted(self: *const Self, key: anytype, ctx: anytype) ?*V {
            return &self.value_items[self.getIndexAdapted(key, ctx) orelse return null];
        }

        pub fn getKeyAdapted(self: *const Self, key: anytype, ctx: anytype) ?K {
            return self.key_items[self.getIndexAdapted(key, ctx) orelse return null];
        }

        pub fn getKeyPtrAdapted(self: *const Self, key: anytype, ctx: anytype) ?*K {
            return &self.key_items[self.getIndexAdapted(key, ctx) orelse return null];
        }

        pub fn getEntryAdapted(self: *const Self, key: anytype, ctx: anytype) ?Entry {
            const position = self.getIndexAdapted(key, ctx) orelse return null;
            return .{ .key_ptr = &self.key_items[position], .value_ptr = &self.value_items[position] };
        }

        /// `order.lessThan(a, b)` compares the entries at two positions. The sort is stable.
        pub fn sort(self: *Self, order: anytype) void {
            const Sorter = struct {
                map: *Self,
                order: @TypeOf(order),

                pub fn lessThan(sorter: @This(), a: usize, b: usize) bool {
                    return sorter.order.lessThan(a, b);
                }

                pub fn swap(sorter: @This(), a: usize, b: usize) void {
                    mem.swap(K, &sorter.map.key_items[a], &sorter.map.key_items[b]);
                    mem.swap(V, &sorter.map.value_items[a], &sorter.map.value_items[b]);
                    mem.swap(u32, &sorter.map.hashes[a], &sorter.map.hashes[b]);
                }
            };
            mem.sortContext(0, self.count(), Sorter{ .map = self, .order = order });
            self.index.rebuild(self.hashes);
        }

        pub const sortUnstable = sort;
        pub const getIndexContext = getIndexAdapted;
        pub const swapRemoveContext = swapRemoveAdapted;
        pub const orderedRemoveContext = orderedRemoveAdapted;

        pub fn getIndex(self: *const Self, key: K) ?usize {
            return self.getIndexAdapted(key, implied(Context));
        }

        pub fn swapRemove(self: *Self, key: K) bool {
            return self.swapRemoveAdapted(key, implied(Context));
        }

        pub fn orderedRemove(self: *Self, key: K) bool {
            return self.orderedRemoveAdapted(key, implied(Context));
        }

        pub fn fetchSwapRemove(self: *Self, key: K) ?KV {
            return self.fetchSwapRemoveAdapted(key, implied(Context));
        }

        pub fn fetchOrderedRemove(self: *Self, key: K) ?KV {
            return self.fetchOrderedRemoveAdapted(key, implied(Context));
        }
    };
}
