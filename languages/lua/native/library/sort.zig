//! `table.sort`: a quicksort around the median of three, which turns to heapsort where it would become quadratic.
//!
//! It asks the questions that Lua's own does, in the same order. So ties end where they do there, and an order that
//! is not strict fails on the same lists.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const lists = @import("lists.zig");
const Value = rt.Value;

const max_length = 0x7fff_fffe;

/// A shorter range is quick to sort however badly it splits.
const min_heap_length = 128;

pub noinline fn sort(call: rt.Call) Value {
    const list = lists.check(call, 0, .{ .reads = true, .writes = true, .length = true });
    const length = lists.length(list);
    if (length <= 1) return rt.transfer.none;

    if (length > max_length) lua.argError(call, 0, "array too big", .{});
    if (call.b != .nil and !call.b.is(rt.Function)) lua.typeError(call, 1, "function");

    const last: u32 = @intCast(length);
    const splits = 3 * (32 - @as(u32, @clz(last)));
    quicksort(.{ .list = list, .order = call.b }, 1, last, splits);
    return rt.transfer.none;
}

/// The order may change the list, so nothing about it is remembered.
const Items = struct {
    list: Value,
    /// A function, or `nil` for `<`.
    order: Value,

    inline fn get(self: Items, index: u32) Value {
        return lists.get(self.list, index);
    }

    inline fn set(self: Items, index: u32, value: Value) void {
        lists.set(self.list, index, value);
    }

    inline fn less(self: Items, a: Value, b: Value) bool {
        rt.poll();
        if (self.order != .nil) return rt.transfer.at(self.order.as(rt.Function).invoke(self.order, .{ a, b }), 0).isTruthy();
        if (a.isInt() and b.isInt()) return a.asInt() < b.asInt();
        if (a.isFloat() and b.isFloat()) return a.asFloat() < b.asFloat();
        if (a.is(rt.String) and b.is(rt.String)) return a.as(rt.String).compare(b.as(rt.String)) < 0;
        return lua.lessThan(a, b);
    }

    /// Puts two items in order, and says whether they were not.
    fn arrange(self: Items, low: u32, high: u32) bool {
        const first = self.get(low);
        const second = self.get(high);
        if (!self.less(second, first)) return false;

        self.set(low, second);
        self.set(high, first);
        return true;
    }

    fn swap(self: Items, a: u32, b: u32) void {
        const first = self.get(a);
        self.set(a, self.get(b));
        self.set(b, first);
    }
};

/// Recurses on the shorter side only.
fn quicksort(items: Items, first: u32, last: u32, splits: u32) void {
    var low = first;
    var high = last;
    var splits_left = splits;

    while (low < high) {
        if (splits_left == 0 and high - low >= min_heap_length) return heapsort(items, low, high);
        splits_left -|= 1;

        _ = items.arrange(low, high);
        if (high - low == 1) return;

        const middle = (low + high) / 2;
        if (!items.arrange(low, middle)) _ = items.arrange(middle, high);
        if (high - low == 2) return;

        const pivot = partition(items, low, middle, high);
        if (pivot - low < high - pivot) {
            quicksort(items, low, pivot - 1, splits_left);
            low = pivot + 1;
        } else {
            quicksort(items, pivot + 1, high, splits_left);
            high = pivot - 1;
        }
    }
}

/// The three items are in order, so under a valid order neither scan can pass an end. Returns where the middle one ends up.
fn partition(items: Items, low: u32, middle: u32, high: u32) u32 {
    const pivot = items.get(middle);
    items.swap(middle, high - 1);

    var left = low + 1;
    var right = high - 2;
    while (true) {
        var large = items.get(left);
        while (items.less(large, pivot)) : (large = items.get(left)) {
            if (left == high - 1) failOrder();
            left += 1;
        }

        var small = items.get(right);
        while (items.less(pivot, small)) : (small = items.get(right)) {
            if (right < left) failOrder();
            right -= 1;
        }

        if (right < left) {
            items.set(high - 1, large);
            items.set(left, pivot);
            return left;
        }
        items.set(left, small);
        items.set(right, large);
        left += 1;
        right -= 1;
    }
}

fn failOrder() noreturn {
    lua.fail("invalid order function for sorting", .{});
}

noinline fn heapsort(items: Items, low: u32, high: u32) void {
    var count = high - low + 1;
    var root = count / 2;
    while (root > 0) : (root -= 1) siftDown(items, low - 1, root, count);

    while (count > 1) : (count -= 1) {
        items.swap(low, low + count - 1);
        siftDown(items, low - 1, 1, count - 1);
    }
}

/// The heap's nodes count from 1, and lie after `base`.
fn siftDown(items: Items, base: u32, root: u32, count: u32) void {
    var parent = root;
    while (parent <= count / 2) {
        var child = 2 * parent;
        if (child < count and items.less(items.get(base + child), items.get(base + child + 1))) child += 1;
        if (!items.less(items.get(base + parent), items.get(base + child))) return;

        items.swap(base + parent, base + child);
        parent = child;
    }
}
