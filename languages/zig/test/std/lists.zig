const std = @import("std");
const allocator = std.testing.allocator;
const expect = std.testing.expect;
const expectEqual = std.testing.expectEqual;
const expectError = std.testing.expectError;
const expectEqualStrings = std.testing.expectEqualStrings;

test "ArrayList" {
    var list = std.ArrayList(u8).init(allocator);
    defer list.deinit();
    try list.writer().print("{d}", .{1234});
    try list.insert(0, 'a');
    try list.insertSlice(2, "bc");
    try list.replaceRange(3, 3, "_");
    try list.appendNTimes('!', 2);
    try expectEqualStrings("a1b_4!!", list.items);
    try expectEqual('1', list.orderedRemove(1));
    try expectEqual('a', list.swapRemove(0));
    try expectEqual('!', list.popOrNull());

    const owned = try list.toOwnedSliceSentinel(0);
    defer allocator.free(owned);
    try expectEqualStrings("!b_4", owned);
    try expectEqual(null, list.getLastOrNull());
}

test "ArrayListUnmanaged" {
    var list: std.ArrayListUnmanaged(u64) = .empty;
    defer list.deinit(allocator);
    for (0..10_000) |n| try list.append(allocator, n);
    list.shrinkAndFree(allocator, 3);

    var copy = try list.clone(allocator);
    defer copy.deinit(allocator);
    try std.testing.expectEqualSlices(u64, &.{ 0, 1, 2 }, copy.items);
}

test "BoundedArray" {
    var array = try std.BoundedArray(u8, 4).fromSlice("ac");
    try array.insert(1, 'b');
    try array.append('d');
    try expectError(error.Overflow, array.append('e'));
    try expectEqual('a', array.orderedRemove(0));
    try expectEqual('d', array.swapRemove(2));
    try expectEqualStrings("bc", array.slice());
}

test "MultiArrayList" {
    const Item = struct { tag: u8, weight: f64 };
    var list: std.MultiArrayList(Item) = .{};
    defer list.deinit(allocator);
    for (0..20) |n| try list.append(allocator, .{ .tag = @intCast(n), .weight = 0.5 });
    list.orderedRemove(0);
    list.slice().items(.weight)[1] = 2;
    try expectEqual(Item{ .tag = 2, .weight = 2 }, list.get(1));
    try expectEqual(19, list.items(.tag).len);
}

test "linked lists" {
    const Double = std.DoublyLinkedList(u8);
    var nodes = [_]Double.Node{ .{ .data = 1 }, .{ .data = 2 }, .{ .data = 3 } };
    var double: Double = .{};
    double.append(&nodes[0]);
    double.prepend(&nodes[1]);
    double.insertAfter(&nodes[1], &nodes[2]);
    try expect(double.pop().?.data == 1 and double.popFirst().?.data == 2 and double.len == 1);

    const Single = std.SinglyLinkedList(u8);
    var links = [_]Single.Node{ .{ .data = 1 }, .{ .data = 2 }, .{ .data = 3 } };
    var single: Single = .{};
    for (&links) |*link| single.prepend(link);
    single.remove(&links[1]);
    Single.Node.reverse(&single.first);
    try expect(single.first.?.data == 1 and single.len() == 2);
}

test "LinearFifo" {
    var queue = std.fifo.LinearFifo(usize, .Dynamic).init(allocator);
    defer queue.deinit();
    for (0..50) |n| {
        try queue.write(&.{ 2 * n, 2 * n + 1 });
        try expectEqual(n, queue.readItem());
    }

    var small = std.fifo.LinearFifo(u8, .{ .Static = 2 }).init();
    try small.writeItem(1);
    try small.unget(&.{2});
    try expectError(error.OutOfMemory, small.writeItem(3));
    try expectEqual(2, small.peekItem(0));
}

fn byTens(_: void, a: u32, b: u32) std.math.Order {
    return std.math.order(a / 10, b / 10);
}

test "PriorityQueue gives ties in Zig's order" {
    var prng = std.Random.DefaultPrng.init(2);
    var queue = std.PriorityQueue(u32, void, byTens).init(allocator, {});
    defer queue.deinit();
    for (0..200) |_| try queue.add(prng.random().uintLessThan(u32, 200));
    _ = queue.removeIndex(77);

    var digest: u32 = 0;
    while (queue.removeOrNull()) |item| digest = digest *% 31 +% item;
    try expectEqual(2111949256, digest);
}

test "PriorityDequeue" {
    var prng = std.Random.DefaultPrng.init(3);
    var queue = std.PriorityDequeue(u32, void, byTens).init(allocator, {});
    defer queue.deinit();
    for (0..300) |_| try queue.add(prng.random().uintLessThan(u32, 5000));

    var low: u32 = 0;
    var high: u32 = 5000;
    while (queue.count() > 0) {
        try expect(queue.peekMin().? / 10 >= low and queue.peekMax().? / 10 <= high);
        low = queue.removeMin() / 10;
        high = queue.removeMax() / 10;
    }
}

fn lowByteLess(_: void, a: u32, b: u32) bool {
    return a % 256 < b % 256;
}

fn compareWith(wanted: u8, item: u8) std.math.Order {
    return std.math.order(wanted, item);
}

test "sorting" {
    var prng = std.Random.DefaultPrng.init(4);
    const items = try allocator.alloc(u32, 9000);
    defer allocator.free(items);
    for (items, 0..) |*item, index| item.* = @intCast(index * 256 + prng.random().int(u8));

    std.mem.sort(u32, items, {}, lowByteLess);
    for (items[0 .. items.len - 1], items[1..]) |a, b| try expect(a % 256 < b % 256 or (a % 256 == b % 256 and a < b));

    inline for (.{ std.sort.pdq, std.sort.heap }) |sort| {
        sort(u32, items, {}, std.sort.desc(u32));
        try expect(std.sort.isSorted(u32, items, {}, std.sort.desc(u32)));
        sort(u32, items, {}, lowByteLess);
        try expect(std.sort.isSorted(u32, items, {}, lowByteLess));
    }
}

test "searching what is sorted" {
    const items = [_]u8{ 1, 3, 3, 7 };
    try expectEqual(3, std.sort.binarySearch(u8, &items, @as(u8, 7), compareWith));
    try expectEqual(null, std.sort.binarySearch(u8, &items, @as(u8, 4), compareWith));
    try expectEqual(.{ 1, 3 }, std.sort.equalRange(u8, &items, @as(u8, 3), compareWith));
    try expectEqual(7, std.sort.max(u8, &items, {}, std.sort.asc(u8)));
}

test "a segmented list's items stay where they are" {
    inline for (.{ 0, 4 }) |held| {
        var list: std.SegmentedList(usize, held) = .{};
        defer list.deinit(std.testing.allocator);
        try list.appendSlice(std.testing.allocator, &.{ 0, 1, 2, 3, 4 });
        const fifth = list.at(4);
        for (5..100) |n| try list.append(std.testing.allocator, n);

        try std.testing.expectEqual(fifth, list.at(4));
        try std.testing.expectEqual(99, list.pop());
        var items = list.constIterator(0);
        for (0..99) |n| try std.testing.expectEqual(n, items.next().?.*);
        try std.testing.expectEqual(null, items.next());
    }
}
