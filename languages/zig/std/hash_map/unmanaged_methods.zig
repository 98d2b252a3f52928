//! What both kinds of unmanaged map build on their own searches and insertions.

const Allocator = @import("../mem/Allocator.zig");
const Error = Allocator.Error;

/// The context of a method that is given none.
pub inline fn implied(comptime Context: type) Context {
    if (@sizeOf(Context) != 0) @compileError("Cannot infer context " ++ @typeName(Context) ++ ", call the method whose name ends in Context instead.");
    return undefined;
}

/// `Size` counts entries, and `Inserted` is what `getOrPutValue` returns.
pub fn Methods(comptime Self: type, comptime K: type, comptime V: type, comptime Context: type, comptime Size: type, comptime Inserted: type) type {
    return struct {
        pub const containsContext = Self.containsAdapted;
        pub const getContext = Self.getAdapted;
        pub const getPtrContext = Self.getPtrAdapted;
        pub const getKeyContext = Self.getKeyAdapted;
        pub const getKeyPtrContext = Self.getKeyPtrAdapted;
        pub const getEntryContext = Self.getEntryAdapted;

        pub fn move(self: *Self) Self {
            const moved = self.*;
            self.* = .{};
            return moved;
        }

        pub fn putContext(self: *Self, allocator: Allocator, key: K, value: V, ctx: Context) Error!void {
            (try self.getOrPutContext(allocator, key, ctx)).value_ptr.* = value;
        }

        pub fn putNoClobberContext(self: *Self, allocator: Allocator, key: K, value: V, ctx: Context) Error!void {
            if (try self.fetchPutContext(allocator, key, value, ctx) != null) unreachable;
        }

        pub fn putAssumeCapacityContext(self: *Self, key: K, value: V, ctx: Context) void {
            self.getOrPutAssumeCapacityContext(key, ctx).value_ptr.* = value;
        }

        pub fn putAssumeCapacityNoClobberContext(self: *Self, key: K, value: V, ctx: Context) void {
            if (self.fetchPutAssumeCapacityContext(key, value, ctx) != null) unreachable;
        }

        fn exchange(result: Self.GetOrPutResult, value: V) ?Self.KV {
            const old: ?Self.KV = if (result.found_existing) .{ .key = result.key_ptr.*, .value = result.value_ptr.* } else null;
            result.value_ptr.* = value;
            return old;
        }

        pub fn fetchPutContext(self: *Self, allocator: Allocator, key: K, value: V, ctx: Context) Error!?Self.KV {
            return exchange(try self.getOrPutContext(allocator, key, ctx), value);
        }

        pub fn fetchPutAssumeCapacityContext(self: *Self, key: K, value: V, ctx: Context) ?Self.KV {
            return exchange(self.getOrPutAssumeCapacityContext(key, ctx), value);
        }

        pub fn clone(self: *const Self, allocator: Allocator) Error!Self {
            return self.cloneContext(allocator, implied(Context));
        }

        pub fn ensureTotalCapacity(self: *Self, allocator: Allocator, size: Size) Error!void {
            return self.ensureTotalCapacityContext(allocator, size, implied(Context));
        }

        pub fn ensureUnusedCapacity(self: *Self, allocator: Allocator, more: Size) Error!void {
            return self.ensureUnusedCapacityContext(allocator, more, implied(Context));
        }

        pub fn put(self: *Self, allocator: Allocator, key: K, value: V) Error!void {
            return self.putContext(allocator, key, value, implied(Context));
        }

        pub fn putNoClobber(self: *Self, allocator: Allocator, key: K, value: V) Error!void {
            return self.putNoClobberContext(allocator, key, value, implied(Context));
        }

        pub fn fetchPut(self: *Self, allocator: Allocator, key: K, value: V) Error!?Self.KV {
            return self.fetchPutContext(allocator, key, value, implied(Context));
        }

        pub fn getOrPut(self: *Self, allocator: Allocator, key: K) Error!Self.GetOrPutResult {
            return self.getOrPutContext(allocator, key, implied(Context));
        }

        pub fn getOrPutValue(self: *Self, allocator: Allocator, key: K, value: V) Error!Inserted {
            return self.getOrPutValueContext(allocator, key, value, implied(Context));
        }

        pub fn putAssumeCapacity(self: *Self, key: K, value: V) void {
            self.putAssumeCapacityContext(key, value, implied(Context));
        }

        pub fn putAssumeCapacityNoClobber(self: *Self, key: K, value: V) void {
            self.putAssumeCapacityNoClobberContext(key, value, implied(Context));
        }

        pub fn getOrPutAssumeCapacity(self: *Self, key: K) Self.GetOrPutResult {
            return self.getOrPutAssumeCapacityContext(key, implied(Context));
        }

        pub fn fetchPutAssumeCapacity(self: *Self, key: K, value: V) ?Self.KV {
            return self.fetchPutAssumeCapacityContext(key, value, implied(Context));
        }

        pub fn contains(self: *const Self, key: K) bool {
            return self.containsAdapted(key, implied(Context));
        }

        pub fn get(self: *const Self, key: K) ?V {
            return self.getAdapted(key, implied(Context));
        }

        pub fn getPtr(self: *const Self, key: K) ?*V {
            return self.getPtrAdapted(key, implied(Context));
        }

        pub fn getKey(self: *const Self, key: K) ?K {
            return self.getKeyAdapted(key, implied(Context));
        }

        pub fn getEntry(self: *const Self, key: K) ?Self.Entry {
            return self.getEntryAdapted(key, implied(Context));
        }

        pub fn getKeyPtr(self: *const Self, key: K) ?*K {
            return self.getKeyPtrAdapted(key, implied(Context));
        }
    };
}
