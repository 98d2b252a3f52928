//! What both kinds of managed map pass on to their `unmanaged`, with their `allocator` and `ctx`.

const Allocator = @import("../mem/Allocator.zig");
const Error = Allocator.Error;

/// `Size` counts entries, and `Inserted` is what `getOrPutValue` returns.
pub fn Methods(comptime Self: type, comptime K: type, comptime V: type, comptime Context: type, comptime Size: type, comptime Inserted: type) type {
    return struct {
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

        pub fn iterator(self: *const Self) Self.Iterator {
            return self.unmanaged.iterator();
        }

        pub fn clearRetainingCapacity(self: *Self) void {
            self.unmanaged.clearRetainingCapacity();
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

        pub fn fetchPut(self: *Self, key: K, value: V) Error!?Self.KV {
            return self.unmanaged.fetchPutContext(self.allocator, key, value, self.ctx);
        }

        pub fn getOrPut(self: *Self, key: K) Error!Self.GetOrPutResult {
            return self.unmanaged.getOrPutContext(self.allocator, key, self.ctx);
        }

        pub fn getOrPutValue(self: *Self, key: K, value: V) Error!Inserted {
            return self.unmanaged.getOrPutValueContext(self.allocator, key, value, self.ctx);
        }

        pub fn putAssumeCapacity(self: *Self, key: K, value: V) void {
            self.unmanaged.putAssumeCapacityContext(key, value, self.ctx);
        }

        pub fn putAssumeCapacityNoClobber(self: *Self, key: K, value: V) void {
            self.unmanaged.putAssumeCapacityNoClobberContext(key, value, self.ctx);
        }

        pub fn getOrPutAssumeCapacity(self: *Self, key: K) Self.GetOrPutResult {
            return self.unmanaged.getOrPutAssumeCapacityContext(key, self.ctx);
        }

        pub fn fetchPutAssumeCapacity(self: *Self, key: K, value: V) ?Self.KV {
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

        pub fn getEntry(self: *const Self, key: K) ?Self.Entry {
            return self.unmanaged.getEntryAdapted(key, self.ctx);
        }

        pub fn getKeyPtr(self: *const Self, key: K) ?*K {
            return self.unmanaged.getKeyPtrAdapted(key, self.ctx);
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

        pub fn getKeyAdapted(self: *const Self, key: anytype, ctx: anytype) ?K {
            return self.unmanaged.getKeyAdapted(key, ctx);
        }

        pub fn getEntryAdapted(self: *const Self, key: anytype, ctx: anytype) ?Self.Entry {
            return self.unmanaged.getEntryAdapted(key, ctx);
        }
    };
}
