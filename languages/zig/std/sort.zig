//! Sorting, and searching what is sorted.

const Order = @import("math.zig").Order;
const by_index = @import("sort/by_index.zig");

pub const block = @import("sort/stable.zig").sort;
pub const insertion = @import("sort/stable.zig").insertion;
pub const pdq = @import("sort/unstable.zig").quick;
pub const heap = @import("sort/unstable.zig").heap;
pub const insertionContext = by_index.stable;
pub const heapContext = by_index.heap;
pub const pdqContext = by_index.stable;

pub fn asc(comptime T: type) fn (void, T, T) bool {
    return struct {
        fn lessThan(_: void, a: T, b: T) bool {
            return a < b;
        }
    }.lessThan;
}

pub fn desc(comptime T: type) fn (void, T, T) bool {
    return struct {
        fn greaterThan(_: void, a: T, b: T) bool {
            return a > b;
        }
    }.greaterThan;
}

pub fn isSorted(comptime T: type, items: []const T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) bool {
    for (0..items.len -| 1) |at| {
        if (lessThan(context, items[at + 1], items[at])) return false;
    }
    return true;
}

/// `compare` says where the wanted item is, relative to the one that it is given.
pub fn binarySearch(comptime T: type, items: []const T, context: anytype, comptime compare: fn (@TypeOf(context), T) Order) ?usize {
    var start: usize = 0;
    var end = items.len;
    while (start < end) {
        const middle = start + (end - start) / 2;
        switch (compare(context, items[middle])) {
            .lt => end = middle,
            .gt => start = middle + 1,
            .eq => return middle,
        }
    }
    return null;
}

/// The index of the first item for which `classify` gives `boundary`, or with `equal` false, does not.
fn bisect(comptime T: type, items: []const T, context: anytype, comptime classify: anytype, comptime boundary: anytype, comptime equal: bool) usize {
    var start: usize = 0;
    var end = items.len;
    while (start < end) {
        const middle = start + (end - start) / 2;
        if ((classify(context, items[middle]) == boundary) == equal) end = middle else start = middle + 1;
    }
    return start;
}

pub fn partitionPoint(comptime T: type, items: []const T, context: anytype, comptime predicate: fn (@TypeOf(context), T) bool) usize {
    return bisect(T, items, context, predicate, false, true);
}

pub fn lowerBound(comptime T: type, items: []const T, context: anytype, comptime compare: fn (@TypeOf(context), T) Order) usize {
    return bisect(T, items, context, compare, Order.gt, false);
}

pub fn upperBound(comptime T: type, items: []const T, context: anytype, comptime compare: fn (@TypeOf(context), T) Order) usize {
    return bisect(T, items, context, compare, Order.lt, true);
}

pub fn equalRange(comptime T: type, items: []const T, context: anytype, comptime compare: fn (@TypeOf(context), T) Order) struct { usize, usize } {
    return .{ lowerBound(T, items, context, compare), upperBound(T, items, context, compare) };
}

pub fn argMin(comptime T: type, items: []const T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) ?usize {
    var best: usize = 0;
    for (items, 0..) |item, at| {
        if (lessThan(context, item, items[best])) best = at;
    }
    return if (items.len == 0) null else best;
}

pub fn argMax(comptime T: type, items: []const T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) ?usize {
    var best: usize = 0;
    for (items, 0..) |item, at| {
        if (lessThan(context, items[best], item)) best = at;
    }
    return if (items.len == 0) null else best;
}

pub fn min(comptime T: type, items: []const T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) ?T {
    return items[argMin(T, items, context, lessThan) orelse return null];
}

pub fn max(comptime T: type, items: []const T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) ?T {
    return items[argMax(T, items, context, lessThan) orelse return null];
}
