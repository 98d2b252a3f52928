//! Hash maps that keep their entries in an array, in the order of insertion.

const hash_map = @import("hash_map.zig");

pub const ArrayHashMap = @import("array_hash_map/managed.zig").ArrayHashMap;
pub const ArrayHashMapWithAllocator = ArrayHashMap;
pub const ArrayHashMapUnmanaged = @import("array_hash_map/unmanaged.zig").ArrayHashMapUnmanaged;
pub const eqlString = hash_map.eqlString;

pub fn AutoArrayHashMap(comptime K: type, comptime V: type) type {
    return ArrayHashMap(K, V, AutoContext(K), !autoEqlIsCheap(K));
}

pub fn AutoArrayHashMapUnmanaged(comptime K: type, comptime V: type) type {
    return ArrayHashMapUnmanaged(K, V, AutoContext(K), !autoEqlIsCheap(K));
}

pub fn StringArrayHashMap(comptime V: type) type {
    return ArrayHashMap([]const u8, V, StringContext, true);
}

pub fn StringArrayHashMapUnmanaged(comptime V: type) type {
    return ArrayHashMapUnmanaged([]const u8, V, StringContext, true);
}

pub fn AutoContext(comptime K: type) type {
    return Narrowed(K, hash_map.AutoContext(K));
}

pub const StringContext = Narrowed([]const u8, hash_map.StringContext);

/// Gives the context of a plain hash map the signatures that these maps call.
fn Narrowed(comptime K: type, comptime Wide: type) type {
    return struct {
        pub fn hash(_: @This(), key: K) u32 {
            return @truncate(Wide.hash(.{}, key));
        }

        pub fn eql(_: @This(), a: K, b: K, _: usize) bool {
            return Wide.eql(.{}, a, b);
        }
    };
}

pub fn hashString(text: []const u8) u32 {
    return @truncate(hash_map.hashString(text));
}

pub fn autoEqlIsCheap(comptime K: type) bool {
    return switch (@typeInfo(K)) {
        .bool, .int, .float, .pointer, .@"enum", .error_set => true,
        else => false,
    };
}
