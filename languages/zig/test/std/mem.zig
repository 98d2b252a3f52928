const std = @import("std");
const mem = std.mem;
const allocator = std.testing.allocator;
const expect = std.testing.expect;
const expectEqual = std.testing.expectEqual;
const expectError = std.testing.expectError;
const expectEqualStrings = std.testing.expectEqualStrings;

fn expectParts(expected: []const []const u8, given: anytype) !void {
    var parts = given;
    for (expected) |part| try expectEqualStrings(part, parts.next().?);
    try expect(parts.next() == null);
}

test "comparing and searching" {
    try expect(mem.eql(u8, "a longer string", "a longer string") and !mem.eql(u8, "a longer string", "a lOnger string"));
    try expect(mem.lessThan(u8, "ab", "abc") and mem.startsWith(u8, "abc", "ab") and mem.endsWith(u8, "abc", "bc"));
    try expectEqual(2, mem.indexOf(u8, "ababc", "abc"));
    try expectEqual(2, mem.lastIndexOf(u8, "ababc", "ab"));
    try expectEqual(null, mem.indexOfScalarPos(u8, "abc", 1, 'a'));
    try expectEqual(3, mem.lastIndexOfAny(u8, "a,b;c", ",;"));
    try expectEqual(2, mem.count(u8, "aaaaa", "aa"));
    try expect(mem.containsAtLeast(u8, "abab", 2, "ab") and !mem.containsAtLeast(u8, "abab", 3, "ab"));
    try expectEqualStrings("a b", mem.trim(u8, " \na b\n", " \n"));
    try expectEqual(.{ 1, 9 }, mem.minMax(u8, &.{ 3, 9, 1 }));
    try expectEqual(1, mem.indexOfMax(u8, &.{ 3, 9, 9 }));
}

test "splitting" {
    try expectParts(&.{ "a", "", "b", "" }, mem.splitScalar(u8, "a,,b,", ','));
    try expectParts(&.{ "a", "b" }, mem.tokenizeAny(u8, " a ,b, ", ", "));
    try expectParts(&.{ "a", "-b" }, mem.tokenizeSequence(u8, "--a-----b", "--"));
    try expectParts(&.{ "c", "b", "a" }, mem.splitBackwardsSequence(u8, "a->b->c", "->"));
    try expectParts(&.{ "abc", "cde", "ef" }, mem.window(u8, "abcdef", 3, 2));

    var words = mem.tokenizeScalar(u8, "go  far away", ' ');
    _ = words.next();
    try expectEqualStrings("far away", words.rest());

    var backwards = mem.reverseIterator("ab");
    try expectEqual('b', backwards.next());
}

test "joining, replacing and moving" {
    const joined = try mem.join(allocator, ", ", &.{ "a", "b", "c" });
    defer allocator.free(joined);
    const replaced = try mem.replaceOwned(u8, allocator, joined, ", ", "+");
    defer allocator.free(replaced);
    try expectEqualStrings("a+b+c", replaced);

    mem.rotate(u8, replaced, 2);
    mem.reverse(u8, replaced);
    try expectEqualStrings("+ac+b", replaced);
}

test "bytes, zeroes and sentinels" {
    var bytes: [4]u8 = undefined;
    mem.writeInt(u32, &bytes, 0x01020304, .big);
    try expectEqual(0x020301, mem.readInt(u24, &.{ bytes[0], bytes[2], bytes[1] }, .little));
    try expectEqual(0x04030201, mem.bytesToValue(u32, &bytes));
    try expectEqual(0x0403, mem.bytesAsSlice(u16, &bytes)[1]);
    try expectEqual(4, mem.sliceAsBytes(&[_]u16{ 1, 2 }).len);
    try expectEqual([2]u8{ 1, 0 }, mem.toBytes(@as(u16, 1)));

    const Record = struct { a: u8 = 5, b: ?u8, c: [2]f32 };
    try expectEqual(Record{ .a = 0, .b = null, .c = .{ 0, 0 } }, mem.zeroes(Record));
    try expectEqual(Record{ .b = 1, .c = .{ 0, 0 } }, mem.zeroInit(Record, .{ .b = 1 }));
    try expectEqualStrings("abc", mem.span(@as([*:0]const u8, "abc")));
    try expectEqualStrings("ab", mem.sliceTo(&[_]u8{ 'a', 'b', 0, 'c' }, 0));
}

/// Fills blocks of many sizes, and checks that none has overwritten another.
fn churn(backing: mem.Allocator) !void {
    var blocks: [40][]u8 = undefined;
    for (&blocks, 0..) |*block, index| {
        block.* = try backing.alloc(u8, index * index * index * 2);
        @memset(block.*, @intCast(index));
    }
    for (&blocks, 0..) |*block, index| block.* = try backing.realloc(block.*, 1 + block.len * (index % 3));
    for (blocks, 0..) |block, index| {
        try expect(mem.allEqual(u8, block[0 .. (block.len - 1) / 2], @intCast(index)));
        backing.free(block);
    }

    const aligned = try backing.alignedAlloc(u8, 256, 3);
    defer backing.free(aligned);
    try expect(mem.isAligned(@intFromPtr(aligned.ptr), 256));
}

test "general-purpose, page and arena allocators" {
    var general = std.heap.GeneralPurposeAllocator(.{}){};
    try churn(general.allocator());
    try churn(std.heap.page_allocator);

    var arena = std.heap.ArenaAllocator.init(general.allocator());
    try churn(arena.allocator());
    try expect(arena.reset(.retain_capacity) and arena.queryCapacity() > 0);
    try churn(arena.allocator());
    arena.deinit();
    try expectEqual(.ok, general.deinit());
}

test "fixed buffers and pools" {
    var buffer: [16]u8 = undefined;
    var fixed = std.heap.FixedBufferAllocator.init(&buffer);
    const first = try fixed.allocator().dupeZ(u8, "0123456789");
    try expectError(error.OutOfMemory, fixed.allocator().alloc(u8, 6));
    fixed.allocator().free(first);
    try expectEqual(16, (try fixed.allocator().alloc(u8, 16)).len);

    var pool = std.heap.MemoryPool(u16).init(allocator);
    defer pool.deinit();
    const item = try pool.create();
    pool.destroy(item);
    try expectEqual(item, try pool.create());

    var stack = std.heap.stackFallback(64, allocator);
    try churn(stack.get());
}

fn copyTwice(backing: mem.Allocator, text: []const u8) !void {
    const once = try backing.dupe(u8, text);
    defer backing.free(once);
    backing.free(try mem.concat(backing, u8, &.{ once, once }));
}

test "failing allocators" {
    try expectError(error.OutOfMemory, std.testing.failing_allocator.create(u8));
    try std.testing.checkAllAllocationFailures(allocator, copyTwice, .{"abc"});
}

test "an allocation with both an alignment and a sentinel" {
    const bytes = try std.testing.allocator.allocWithOptions(u8, 3, 16, 7);
    defer std.testing.allocator.free(bytes);
    try std.testing.expectEqual([:7]align(16) u8, @TypeOf(bytes));
    try std.testing.expectEqual(7, bytes[3]);
}

var calls: u8 = 0;

fn countCall() void {
    calls += 1;
}

test "once" {
    var first = std.once(countCall);
    for (0..3) |_| first.call();
    try std.testing.expectEqual(1, calls);
}
