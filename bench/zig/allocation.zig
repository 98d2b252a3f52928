//! Allocation: short-lived trees in an arena, then lists, formatted keys and a hash map on a general allocator.
const std = @import("std");
const Allocator = std.mem.Allocator;

const Tree = struct {
    left: ?*Tree,
    right: ?*Tree,

    fn grow(allocator: Allocator, depth: u32) Allocator.Error!*Tree {
        const tree = try allocator.create(Tree);
        tree.left = if (depth > 0) try grow(allocator, depth - 1) else null;
        tree.right = if (depth > 0) try grow(allocator, depth - 1) else null;
        return tree;
    }

    fn size(self: *const Tree) u32 {
        var count: u32 = 1;
        if (self.left) |left| count += left.size();
        if (self.right) |right| count += right.size();
        return count;
    }
};

fn countNodes(backing: Allocator, depth: u32) !u32 {
    var arena = std.heap.ArenaAllocator.init(backing);
    defer arena.deinit();

    const tree = try Tree.grow(arena.allocator(), depth);
    return tree.size();
}

fn largestGroup(allocator: Allocator, seed: u32) !usize {
    var groups = std.StringHashMap(std.ArrayList(u32)).init(allocator);
    defer {
        var entries = groups.iterator();
        while (entries.next()) |entry| {
            allocator.free(entry.key_ptr.*);
            entry.value_ptr.deinit();
        }
        groups.deinit();
    }

    var state = seed;
    var largest: usize = 0;
    for (0..20_000) |_| {
        state = state *% 1664525 +% 1013904223;
        const key = try std.fmt.allocPrint(allocator, "user-{d}", .{(state >> 12) % 1500});
        const entry = try groups.getOrPut(key);
        if (entry.found_existing) {
            allocator.free(key);
        } else {
            entry.value_ptr.* = std.ArrayList(u32).init(allocator);
        }
        try entry.value_ptr.append(state);
        largest = @max(largest, entry.value_ptr.items.len);
    }
    return largest;
}

pub fn main() !void {
    // The safety checks are a debugging aid, and would be most of what is measured.
    var general = std.heap.GeneralPurposeAllocator(.{ .safety = false }){};
    defer _ = general.deinit();
    const allocator = general.allocator();

    var nodes: u64 = 0;
    var largest: usize = 0;
    for (0..60) |round| {
        nodes += try countNodes(allocator, @intCast(14 + round % 4));
        largest += try largestGroup(allocator, @intCast(round));
    }
    std.debug.print("{d} nodes, {d} in the largest groups\n", .{ nodes, largest });
}
