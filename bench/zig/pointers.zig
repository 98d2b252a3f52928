//! Pointers: a treap with optional children, its nodes recycled through a free list.
const std = @import("std");

const Node = struct { key: u32, priority: u32, left: ?*Node = null, right: ?*Node = null };
const Halves = struct { below: ?*Node, rest: ?*Node };

var pool: [1 << 14]Node = undefined;
var free_list: ?*Node = null;
var state: u32 = 2463534242;

fn random() u32 {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    return state;
}

fn release(node: *Node) void {
    node.left = free_list;
    free_list = node;
}

fn acquire(key: u32) *Node {
    const node = free_list.?;
    free_list = node.left;
    node.* = .{ .key = key, .priority = random() };
    return node;
}

fn split(tree: ?*Node, key: u32) Halves {
    const node = tree orelse return .{ .below = null, .rest = null };
    if (node.key < key) {
        const halves = split(node.right, key);
        node.right = halves.below;
        return .{ .below = node, .rest = halves.rest };
    }
    const halves = split(node.left, key);
    node.left = halves.rest;
    return .{ .below = halves.below, .rest = node };
}

fn merge(lower: ?*Node, upper: ?*Node) ?*Node {
    const low = lower orelse return upper;
    const high = upper orelse return lower;
    if (low.priority > high.priority) {
        low.right = merge(low.right, high);
        return low;
    }
    high.left = merge(low, high.left);
    return high;
}

/// Adds the key if it is absent, and removes it if it is there.
fn toggle(root: *?*Node, key: u32) void {
    var link = root;
    while (link.*) |node| {
        if (node.key == key) {
            link.* = merge(node.left, node.right);
            release(node);
            return;
        }
        link = if (key < node.key) &node.left else &node.right;
    }
    const halves = split(root.*, key);
    root.* = merge(merge(halves.below, acquire(key)), halves.rest);
}

fn weigh(tree: ?*const Node, depth: u64) u64 {
    const node = tree orelse return 0;
    return node.key * depth + weigh(node.left, depth + 1) + weigh(node.right, depth + 1);
}

pub fn main() void {
    for (&pool) |*node| release(node);

    var root: ?*Node = null;
    for (0..2_000_000) |_| toggle(&root, random() % @as(u32, pool.len));

    std.debug.print("weight {d}\n", .{weigh(root, 1)});
}
