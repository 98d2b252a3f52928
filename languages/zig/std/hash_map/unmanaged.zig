//! Open addressing with linear probing. Growth and the choice of slots follow Zig's own map exactly,
//! because programs print what they iterate over.
//!
//! Each slot has a tag: `vacant`, `removed`, or the top bit and the top seven bits of its key's hash.

const Allocator = @import("../mem/Allocator.zig");
const Error = Allocator.Error;
const shared = @import("unmanaged_methods.zig");
const implied = shared.implied;

const vacant = 0;
const removed = 1;
const occupied = 0x80;
const smallest_capacity = 8;

fn tagOf(hash: u64) u8 {
    return @as(u8, @truncate(hash >> 57)) | occupied;
}

fn capacityFor(size: u64, max_load_percentage: u64) Error!u32 {
    var capacity: u32 = smallest_capacity;
    while (capacity <= size * 100 / max_load_percentage) : (capacity *= 2) {
        if (capacity == 1 << 31) return error.OutOfMemory;
    }
    return capacity;
}

/// The first slot without an entry, from where `hash` belongs.
fn openSlot(tags: []const u8, hash: u64) usize {
    var slot: usize = @as(usize, @truncate(hash)) & (tags.len -% 1);
    while (tags.ptr[slot] >= occupied) slot = (slot +% 1) & (tags.len -% 1);
    return slot;
}

/// Moves `index` past the next entry, and returns that entry's slot.
fn nextOccupied(tags: []const u8, index: *u32) ?usize {
    while (index.* < tags.len) {
        index.* +%= 1;
        if (tags.ptr[index.* -% 1] >= occupied) return index.* -% 1;
    }
    return null;
}

fn ColumnIterator(comptime T: type) type {
    return struct {
        tags: []const u8,
        items: [*]T,
        index: u32 = 0,

        pub fn next(self: *@This()) ?*T {
            return &self.items[nextOccupied(self.tags, &self.index) orelse return null];
        }
    };
}

pub fn HashMapUnmanaged(comptime K: type, comptime V: type, comptime Context: type, comptime max_load_percentage: u64) type {
    if (max_load_percentage == 0 or max_load_percentage >= 100) @compileError("max_load_percentage must be between 0 and 100.");

    return struct {
        tags: []u8 = &.{},
        key_slots: [*]K = undefined,
        value_slots: [*]V = undefined,
        size: Size = 0,
        /// How many more entries fit before the map must grow.
        available: Size = 0,

        const Self = @This();
        pub const empty: Self = .{};
        pub const Size = u32;
        pub const Hash = u64;
        pub const Entry = struct { key_ptr: *K, value_ptr: *V };
        pub const KV = struct { key: K, value: V };
        pub const GetOrPutResult = struct { key_ptr: *K, value_ptr: *V, found_existing: bool };
        pub const KeyIterator = ColumnIterator(K);
        pub const ValueIterator = ColumnIterator(V);
        pub const Managed = @import("managed.zig").HashMap(K, V, Context, max_load_percentage);

        pub usingnamespace shared.Methods(Self, K, V, Context, Size, Entry);

        pub const Iterator = struct {
            hm: *const Self,
            index: Size = 0,

            pub fn next(self: *Iterator) ?Entry {
                return self.hm.entryAt(nextOccupied(self.hm.tags, &self.index) orelse return null);
            }
        };

        pub fn promote(self: Self, allocator: Allocator) Managed {
            return .{ .unmanaged = self, .allocator = allocator, .ctx = implied(Context) };
        }

        pub fn deinit(self: *Self, allocator: Allocator) void {
            if (self.tags.len == 0) return;
            allocator.free(self.key_slots[0..self.tags.len]);
            allocator.free(self.value_slots[0..self.tags.len]);
            allocator.free(self.tags);
            self.* = .{};
        }

        pub const clearAndFree = deinit;

        pub fn clearRetainingCapacity(self: *Self) void {
            @memset(self.tags, vacant);
            self.available += self.size;
            self.size = 0;
        }

        pub fn count(self: *const Self) Size {
            return self.size;
        }

        pub fn capacity(self: *const Self) Size {
            return @intCast(self.tags.len);
        }

        pub fn iterator(self: *const Self) Iterator {
            return .{ .hm = self };
        }

        pub fn keyIterator(self: *const Self) KeyIterator {
            return .{ .tags = self.tags, .items = self.key_slots };
        }

        pub fn valueIterator(self: *const Self) ValueIterator {
            return .{ .tags = self.tags, .items = self.value_slots };
        }

        fn entryAt(self: *const Self, slot: usize) Entry {
            return .{ .key_ptr = &self.key_slots[slot], .value_ptr = &self.value_slots[slot] };
        }

        fn copyWithCapacity(self: *const Self, allocator: Allocator, slots: u32, ctx: Context) Error!Self {
            const tags = try allocator.alloc(u8, slots);
            errdefer allocator.free(tags);
            const keys = try allocator.alloc(K, slots);
            errdefer allocator.free(keys);
            const values = try allocator.alloc(V, slots);

            @memset(tags, vacant);
            for (self.tags, 0..) |tag, from| {
                if (tag < occupied) continue;
                const to = openSlot(tags, ctx.hash(self.key_slots[from]));
                tags.ptr[to] = tag;
                keys.ptr[to] = self.key_slots[from];
                values.ptr[to] = self.value_slots[from];
            }

            const limit: u32 = @intCast(slots * max_load_percentage / 100);
            return .{ .tags = tags, .key_slots = keys.ptr, .value_slots = values.ptr, .size = self.size, .available = limit - self.size };
        }

        pub fn cloneContext(self: *const Self, allocator: Allocator, ctx: Context) Error!Self {
            return if (self.size == 0) .{} else self.copyWithCapacity(allocator, try capacityFor(self.size, max_load_percentage), ctx);
        }

        pub fn ensureUnusedCapacityContext(self: *Self, allocator: Allocator, more: Size, ctx: Context) Error!void {
            if (more <= self.available) return;
            const grown = try self.copyWithCapacity(allocator, try capacityFor(@as(u64, self.size) + more, max_load_percentage), ctx);
            self.deinit(allocator);
            self.* = grown;
        }

        /// Turns the slots of removed entries, which slow searches down, back into vacant ones.
        pub fn rehash(self: *Self, ctx: anytype) void {
            // `removed` now marks the entries that have yet to be put in place.
            for (self.tags) |*tag| tag.* = if (tag.* >= occupied) removed else vacant;
            for (self.tags, 0..) |*tag, from| {
                while (tag.* == removed) {
                    const hash = ctx.hash(self.key_slots[from]);
                    const to = openSlot(self.tags, hash);
                    @import("../mem.zig").swap(K, &self.key_slots[from], &self.key_slots[to]);
                    @import("../mem.zig").swap(V, &self.value_slots[from], &self.value_slots[to]);
                    tag.* = self.tags[to];
                    self.tags[to] = tagOf(hash);
                }
            }
        }

        fn find(self: *const Self, key: anytype, ctx: anytype) ?usize {
            if (self.size == 0) return null;

            const hash: u64 = ctx.hash(key);
            const mask = self.tags.len -% 1;
            const home = @as(usize, @truncate(hash)) & mask;
            var slot = home;
            while (true) {
                const tag = self.tags.ptr[slot];
                if (tag == tagOf(hash) and ctx.eql(key, self.key_slots[slot])) return slot;
                slot = (slot +% 1) & mask;
                if (tag == vacant or slot == home) return null;
            }
        }

        /// Leaves the key of a new entry for the caller to set.
        pub fn getOrPutAssumeCapacityAdapted(self: *Self, key: anytype, ctx: anytype) GetOrPutResult {
            const hash: u64 = ctx.hash(key);
            const mask = self.tags.len - 1;
            const home = @as(usize, @truncate(hash)) & mask;
            var slot = home;
            while (true) {
                const tag = self.tags.ptr[slot];
                if (tag == tagOf(hash) and ctx.eql(key, self.key_slots[slot])) {
                    return .{ .key_ptr = &self.key_slots[slot], .value_ptr = &self.value_slots[slot], .found_existing = true };
                }
                slot = (slot +% 1) & mask;
                if (tag == vacant or slot == home) break;
            }

            slot = openSlot(self.tags, hash);
            self.available -= 1;
            self.size +%= 1;
            self.tags.ptr[slot] = tagOf(hash);
            return .{ .key_ptr = &self.key_slots[slot], .value_ptr = &self.value_slots[slot], .found_existing = false };
        }

        pub fn getOrPutContextAdapted(self: *Self, allocator: Allocator, key: anytype, key_ctx: anytype, ctx: Context) Error!GetOrPutResult {
            if (self.available == 0) {
                self.ensureUnusedCapacityContext(allocator, 1, ctx) catch |err| if (self.find(key, key_ctx) == null) return err;
            }
            return self.getOrPutAssumeCapacityAdapted(key, key_ctx);
        }

        pub fn getOrPutContext(self: *Self, allocator: Allocator, key: K, ctx: Context) Error!GetOrPutResult {
            const result = try self.getOrPutContextAdapted(allocator, key, ctx, ctx);
            if (!result.found_existing) result.key_ptr.* = key;
            return result;
        }

        pub fn getOrPutAssumeCapacityContext(self: *Self, key: K, ctx: Context) GetOrPutResult {
            const result = self.getOrPutAssumeCapacityAdapted(key, ctx);
            if (!result.found_existing) result.key_ptr.* = key;
            return result;
        }

        pub fn getOrPutValueContext(self: *Self, allocator: Allocator, key: K, value: V, ctx: Context) Error!Entry {
            const result = try self.getOrPutContext(allocator, key, ctx);
            if (!result.found_existing) result.value_ptr.* = value;
            return .{ .key_ptr = result.key_ptr, .value_ptr = result.value_ptr };
        }

        fn removeAt(self: *Self, slot: usize) void {
            self.tags[slot] = removed;
            self.size -= 1;
            self.available += 1;

            // No search passes through removed slots that lead only to a vacant one, so they can be vacant too.
            const mask = self.tags.len - 1;
            if (self.tags[(slot + 1) & mask] != vacant) return;
            var last = slot;
            while (self.tags[last] == removed) : (last = (last -% 1) & mask) self.tags[last] = vacant;
        }

        pub fn removeByPtr(self: *Self, key_ptr: *K) void {
            self.removeAt(if (@sizeOf(K) == 0) self.find(key_ptr.*, implied(Context)).? else (@intFromPtr(key_ptr) - @intFromPtr(self.key_slots)) / @sizeOf(K));
        }

        pub fn removeAdapted(self: *Self, key: anytype, ctx: anytype) bool {
            self.removeAt(self.find(key, ctx) orelse return false);
            return true;
        }

        pub fn fetchRemoveAdapted(self: *Self, key: anytype, ctx: anytype) ?KV {
            const slot = self.find(key, ctx) orelse return null;
            self.removeAt(slot);
            return .{ .key = self.key_slots[slot], .value = self.value_slots[slot] };
        }

        pub fn containsAdapted(self: *const Self, key: anytype, ctx: anytype) bool {
            return self.find(key, ctx) != null;
        }

        pub fn getAdapted(self: *const Self, key: anytype, ctx: anytype) ?V {
            return self.value_slots[self.find(key, ctx) orelse return null];
        }

        pub fn getPtrAdapted(self: *const Self, key: anytype, ctx: anytype) ?*V {
            return &self.value_slots[self.find(key, ctx) orelse return null];
        }

        pub fn getKeyAdapted(self: *const Self, key: anytype, ctx: anytype) ?K {
            return self.key_slots[self.find(key, ctx) orelse return null];
        }

        pub fn getKeyPtrAdapted(self: *const Self, key: anytype, ctx: anytype) ?*K {
            return &self.key_slots[self.find(key, ctx) orelse return null];
        }

        pub fn getEntryAdapted(self: *const Self, key: anytype, ctx: anytype) ?Entry {
            return self.entryAt(self.find(key, ctx) orelse return null);
        }

        pub fn ensureTotalCapacityContext(self: *Self, allocator: Allocator, size: Size, ctx: Context) Error!void {
            return self.ensureUnusedCapacityContext(allocator, size -| self.size, ctx);
        }

        pub const removeContext = removeAdapted;
        pub const fetchRemoveContext = fetchRemoveAdapted;

        pub fn remove(self: *Self, key: K) bool {
            return self.removeAdapted(key, implied(Context));
        }

        pub fn fetchRemove(self: *Self, key: K) ?KV {
            return self.fetchRemoveAdapted(key, implied(Context));
        }

        pub fn getOrPutAdapted(self: *Self, allocator: Allocator, key: anytype, ctx: anytype) Error!GetOrPutResult {
            return self.getOrPutContextAdapted(allocator, key, ctx, implied(Context));
        }
    };
}
