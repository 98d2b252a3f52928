//! Hash maps, and the contexts that tell them how to hash and compare keys.

const Wyhash = @import("hash/Wyhash.zig");
const mem = @import("mem.zig");
const meta = @import("meta.zig");

pub const HashMap = @import("hash_map/managed.zig").HashMap;
pub const HashMapUnmanaged = @import("hash_map/unmanaged.zig").HashMapUnmanaged;
pub const default_max_load_percentage = 80;

pub fn AutoHashMap(comptime K: type, comptime V: type) type {
    return HashMap(K, V, AutoContext(K), default_max_load_percentage);
}

pub fn AutoHashMapUnmanaged(comptime K: type, comptime V: type) type {
    return HashMapUnmanaged(K, V, AutoContext(K), default_max_load_percentage);
}

pub fn StringHashMap(comptime V: type) type {
    return HashMap([]const u8, V, StringContext, default_max_load_percentage);
}

pub fn StringHashMapUnmanaged(comptime V: type) type {
    return HashMapUnmanaged([]const u8, V, StringContext, default_max_load_percentage);
}

pub fn AutoContext(comptime K: type) type {
    return struct {
        pub const hash = getAutoHashFn(K, @This());
        pub const eql = getAutoEqlFn(K, @This());
    };
}

pub fn getAutoHashFn(comptime K: type, comptime Context: type) fn (Context, K) u64 {
    if (K == []const u8) @compileError("std.hash.autoHash does not allow slices here ([]const u8) because the intent is unclear. Consider using std.StringHashMap for hashing the contents of []const u8.");

    return struct {
        fn hash(_: Context, key: K) u64 {
            if (@typeInfo(K) == .int and @bitSizeOf(K) == 32) return Wyhash.hashWord(@as(u32, @bitCast(key)), 4);
            if (@typeInfo(K) == .int and @bitSizeOf(K) == 64) return Wyhash.hashWord(@bitCast(key), 8);
            if (meta.hasUniqueRepresentation(K)) return Wyhash.hash(0, @as([*]const u8, @ptrCast(&key))[0..@sizeOf(K)]);

            var hasher = Wyhash.init(0);
            @import("hash/auto_hash.zig").autoHash(&hasher, key);
            return hasher.final();
        }
    }.hash;
}

pub fn getAutoEqlFn(comptime K: type, comptime Context: type) fn (Context, K, K) bool {
    return struct {
        fn eql(_: Context, a: K, b: K) bool {
            return if (@typeInfo(K) == .int) a == b else meta.eql(a, b);
        }
    }.eql;
}

pub const StringContext = struct {
    pub fn hash(_: StringContext, text: []const u8) u64 {
        return Wyhash.hash(0, text);
    }

    pub fn eql(_: StringContext, a: []const u8, b: []const u8) bool {
        return mem.eql(u8, a, b);
    }
};

pub fn hashString(text: []const u8) u64 {
    return Wyhash.hash(0, text);
}

pub fn eqlString(a: []const u8, b: []const u8) bool {
    return mem.eql(u8, a, b);
}
