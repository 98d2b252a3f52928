const std = @import("std");
const allocator = std.testing.allocator;
const expect = std.testing.expect;
const expectEqual = std.testing.expectEqual;
const expectEqualStrings = std.testing.expectEqualStrings;

fn orderDigest(comptime K: type) !u64 {
    var prng = std.Random.DefaultPrng.init(5);
    var map = std.AutoHashMap(K, u32).init(allocator);
    defer map.deinit();
    for (0..2000) |step| {
        const key = prng.random().uintLessThan(K, 700);
        if (step % 3 == 0) _ = map.remove(key) else (try map.getOrPutValue(key, 0)).value_ptr.* += 1;
    }

    var copy = try map.clone();
    defer copy.deinit();
    var digest: u64 = 0;
    inline for (.{ map, copy }) |each| {
        var entries = each.iterator();
        while (entries.next()) |entry| digest = digest *% 31 +% entry.key_ptr.* *% entry.value_ptr.*;
    }

    map.rehash();
    var keys = copy.keyIterator();
    while (keys.next()) |key| try expectEqual(copy.get(key.*), map.get(key.*));
    return digest;
}

test "hash maps iterate in Zig's order" {
    try expectEqual(13548753957381773822, try orderDigest(u32) ^ try orderDigest(u64) ^ try orderDigest(u16) ^ try orderDigest(u21));
}

test "string and struct keys" {
    var words: std.StringHashMapUnmanaged(u8) = .empty;
    defer words.deinit(allocator);
    try words.put(allocator, "one", 1);
    try expectEqual(1, (try words.fetchPut(allocator, "one", 2)).?.value);
    try expectEqual(2, words.fetchRemove("one").?.value);
    try expect(!words.contains("one") and words.count() == 0);

    const Key = struct { x: i32, kind: enum { a, b }, extra: ?bool };
    var seen = std.AutoHashMap(Key, void).init(allocator);
    defer seen.deinit();
    try seen.put(.{ .x = -1, .kind = .b, .extra = null }, {});
    try expect(seen.contains(.{ .x = -1, .kind = .b, .extra = null }) and !seen.contains(.{ .x = -1, .kind = .b, .extra = true }));
}

test "array hash maps keep their order" {
    var map = std.AutoArrayHashMap(u32, u32).init(allocator);
    defer map.deinit();
    for (0..100) |n| try map.put(@intCast(n), @intCast(n % 7));
    for (0..50) |n| try expect(if (n % 2 == 0) map.orderedRemove(@intCast(n)) else map.swapRemove(@intCast(n)));

    const ByValue = struct {
        values: []const u32,

        pub fn lessThan(self: @This(), a: usize, b: usize) bool {
            return self.values[a] < self.values[b];
        }
    };
    map.sort(ByValue{ .values = map.values() });
    try std.testing.expectEqualSlices(u32, &.{ 98, 91, 84, 77, 56, 63, 70, 99 }, map.keys()[0..8]);
    for (map.keys(), 0..) |key, index| try expectEqual(index, map.getIndex(key));
}

test "maps of strings" {
    const numbers = std.StaticStringMap(u8).initComptime(.{ .{ "three", 3 }, .{ "one", 1 }, .{ "two", 2 } });
    try expect(numbers.get("two") == 2 and !numbers.has("six"));
    try expectEqual(3, numbers.getLongestPrefix("threefold").?.value);

    var set = std.BufSet.init(allocator);
    defer set.deinit();
    for ([_][]const u8{ "a", "b", "a" }) |text| try set.insert(text);
    try expectEqual(2, set.count());

    var map = std.BufMap.init(allocator);
    defer map.deinit();
    try map.put("k", "old");
    try map.put("k", "new");
    try expectEqualStrings("new", map.get("k").?);
}

test "bit sets" {
    inline for (.{ 7, 64, 150 }) |size| {
        var set = std.StaticBitSet(size).initEmpty();
        set.setRangeValue(.{ .start = 2, .end = size - 1 }, true);
        set.toggle(3);
        try expectEqual(size - 4, set.count());
        try expectEqual(2, set.findFirstSet());
        try expect(set.unionWith(set.complement()).eql(std.StaticBitSet(size).initFull()));

        var gaps = set.iterator(.{ .kind = .unset, .direction = .reverse });
        for ([_]?usize{ size - 1, 3, 1, 0, null }) |gap| try expectEqual(gap, gaps.next());
    }

    var dynamic = try std.DynamicBitSet.initEmpty(allocator, 10);
    defer dynamic.deinit();
    dynamic.set(4);
    try dynamic.resize(100, true);
    var members = dynamic.iterator(.{});
    try expect(dynamic.count() == 91 and members.next() == 4 and members.next() == 10);
}

const Coin = enum(u8) { dime = 10, cent = 1, nickel = 5 };
const Side = enum { left, right };

test "enum collections" {
    var set = std.EnumSet(Coin).init(.{ .dime = true });
    set.insert(.cent);
    var coins = set.iterator();
    try expect(coins.next() == .cent and coins.next() == .dime and coins.next() == null);

    var map = std.EnumMap(Coin, u8).init(.{ .nickel = 2 });
    try expect(map.fetchPut(.nickel, 3) == 2 and map.get(.cent) == null and map.count() == 1);

    var array = std.EnumArray(Side, u8).initDefault(7, .{ .left = 1 });
    array.getPtr(.left).* += 1;
    try expect(array.get(.left) == 2 and array.get(.right) == 7);
}

test "meta" {
    const Value = union(enum) { none, pair: struct { u8, ?u8 } };
    try expect(std.meta.eql(Value{ .pair = .{ 1, null } }, Value{ .pair = .{ 1, null } }));
    try expect(!std.meta.eql(Value{ .pair = .{ 1, 2 } }, Value.none));
    try expectEqual(.none, std.meta.activeTag(Value{ .none = {} }));
    try expectEqual(.nickel, std.meta.stringToEnum(Coin, "nickel"));
    try std.testing.expectError(error.InvalidEnumTag, std.meta.intToEnum(Coin, 300));
    try expectEqualStrings("right", std.meta.fieldNames(Side)[1]);
    try expectEqual(u8, std.meta.FieldType(struct { a: bool, b: u8 }, .b));
    try expectEqual(struct { u8, bool }, std.meta.Tuple(&.{ u8, bool }));
    try std.testing.expectEqualDeep(@as([]const []const u8, &.{ "a", "b" }), &[_][]const u8{ "a", "b" });
}

test "EnumMultiset" {
    var purse = std.enums.EnumMultiset(Coin).init(.{ .dime = 2 });
    try purse.add(.cent, 3);
    purse.remove(.dime, 5);
    try expect(purse.count() == 3 and !purse.contains(.dime));
}

test "keys that change in place are found after reIndex" {
    var map = std.AutoArrayHashMap(u8, u8).init(std.testing.allocator);
    defer map.deinit();
    for (0..20) |key| try map.put(@intCast(key), @intCast(key));
    map.getKeyPtr(1).?.* = 99;
    try map.reIndex();
    try std.testing.expectEqual(1, map.get(99));
}

test "a small map of cheap keys is searched by equality alone" {
    const ByLength = struct {
        pub fn hash(_: @This(), _: []const u8) u32 {
            return 0;
        }

        pub fn eql(_: @This(), text: []const u8, len: usize, _: usize) bool {
            return text.len == len;
        }
    };
    var map = std.AutoArrayHashMap(usize, u8).init(std.testing.allocator);
    defer map.deinit();
    for (0..8) |len| try map.put(len, @intCast(len * 10));
    try std.testing.expectEqual(30, map.getAdapted(@as([]const u8, "abc"), ByLength{}));
}

test "an array hash map uses its own context in every insertion" {
    const Modulo = struct {
        modulus: u32,

        pub fn hash(self: @This(), key: u32) u32 {
            return key % self.modulus;
        }

        pub fn eql(self: @This(), a: u32, b: u32, _: usize) bool {
            return a % self.modulus == b % self.modulus;
        }
    };
    var map = std.ArrayHashMap(u32, u8, Modulo, true).initContext(allocator, .{ .modulus = 10 });
    defer map.deinit();
    try map.ensureTotalCapacity(2);

    try expectEqual(null, map.fetchPutAssumeCapacity(3, 'a'));
    try expectEqual('a', map.fetchPutAssumeCapacity(13, 'b').?.value);
    try expectEqual(3, map.getKeyPtr(23).?.*);
}
