//! A set of strings that keeps its own copies.

const BufSet = @This();
const std = @import("std.zig");
const Allocator = std.mem.Allocator;

hash_map: std.StringHashMap(void),

pub const Iterator = std.StringHashMap(void).KeyIterator;

pub fn init(backing: Allocator) BufSet {
    return .{ .hash_map = std.StringHashMap(void).init(backing) };
}

pub fn deinit(self: *BufSet) void {
    var keys = self.iterator();
    while (keys.next()) |key| self.allocator().free(key.*);
    self.hash_map.deinit();
}

pub fn allocator(self: *const BufSet) Allocator {
    return self.hash_map.allocator;
}

pub fn insert(self: *BufSet, text: []const u8) Allocator.Error!void {
    if (self.contains(text)) return;
    try self.hash_map.ensureUnusedCapacity(1);
    self.hash_map.putAssumeCapacity(try self.allocator().dupe(u8, text), {});
}

pub fn contains(self: BufSet, text: []const u8) bool {
    return self.hash_map.contains(text);
}

pub fn remove(self: *BufSet, text: []const u8) void {
    if (self.hash_map.fetchRemove(text)) |pair| self.allocator().free(pair.key);
}

pub fn count(self: *const BufSet) usize {
    return self.hash_map.count();
}

pub fn iterator(self: *const BufSet) Iterator {
    return self.hash_map.keyIterator();
}

pub fn clone(self: *const BufSet) Allocator.Error!BufSet {
    return self.cloneWithAllocator(self.allocator());
}

pub fn cloneWithAllocator(self: *const BufSet, backing: Allocator) Allocator.Error!BufSet {
    var copy = init(backing);
    errdefer copy.deinit();

    var keys = self.iterator();
    while (keys.next()) |key| try copy.insert(key.*);
    return copy;
}
