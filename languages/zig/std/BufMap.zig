//! A map from strings to strings that keeps its own copies.

const BufMap = @This();
const std = @import("std.zig");
const Allocator = std.mem.Allocator;
const Map = std.StringHashMap([]const u8);

hash_map: Map,

pub fn init(allocator: Allocator) BufMap {
    return .{ .hash_map = Map.init(allocator) };
}

pub fn deinit(self: *BufMap) void {
    var entries = self.iterator();
    while (entries.next()) |entry| {
        self.hash_map.allocator.free(entry.key_ptr.*);
        self.hash_map.allocator.free(entry.value_ptr.*);
    }
    self.hash_map.deinit();
}

pub fn put(self: *BufMap, key: []const u8, value: []const u8) Allocator.Error!void {
    const allocator = self.hash_map.allocator;
    const own_value = try allocator.dupe(u8, value);
    errdefer allocator.free(own_value);
    const own_key = try allocator.dupe(u8, key);
    errdefer allocator.free(own_key);
    return self.putMove(own_key, own_value);
}

/// Takes over both strings, unless it fails.
pub fn putMove(self: *BufMap, key: []u8, value: []u8) Allocator.Error!void {
    const old = try self.hash_map.fetchPut(key, value) orelse return;
    self.hash_map.allocator.free(key);
    self.hash_map.allocator.free(old.value);
}

pub fn get(self: BufMap, key: []const u8) ?[]const u8 {
    return self.hash_map.get(key);
}

pub fn getPtr(self: BufMap, key: []const u8) ?*[]const u8 {
    return self.hash_map.getPtr(key);
}

pub fn remove(self: *BufMap, key: []const u8) void {
    const pair = self.hash_map.fetchRemove(key) orelse return;
    self.hash_map.allocator.free(pair.key);
    self.hash_map.allocator.free(pair.value);
}

pub fn count(self: BufMap) Map.Size {
    return self.hash_map.count();
}

pub fn iterator(self: *const BufMap) Map.Iterator {
    return self.hash_map.iterator();
}
