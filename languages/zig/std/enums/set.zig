const enums = @import("../enums.zig");

pub fn EnumSet(comptime E: type) type {
    return struct {
        bits: Bits = Bits.initEmpty(),

        const Self = @This();
        const Bits = @import("../bit_set.zig").StaticBitSet(len);
        pub const Indexer = enums.EnumIndexer(E);
        pub const Key = E;
        pub const len = Indexer.count;

        pub const Iterator = struct {
            inner: Bits.Iterator(.{}),

            pub fn next(self: *Iterator) ?E {
                return Indexer.keyForIndex(self.inner.next() orelse return null);
            }
        };

        pub fn init(members: enums.EnumFieldStruct(E, bool, false)) Self {
            var self: Self = .{};
            inline for (@typeInfo(E).@"enum".fields) |field| self.setPresent(@field(E, field.name), @field(members, field.name));
            return self;
        }

        pub fn initEmpty() Self {
            return .{};
        }

        pub fn initFull() Self {
            return .{ .bits = Bits.initFull() };
        }

        pub fn initMany(keys: []const E) Self {
            var self: Self = .{};
            for (keys) |key| self.insert(key);
            return self;
        }

        pub fn initOne(key: E) Self {
            return initMany(&.{key});
        }

        pub fn count(self: Self) usize {
            return self.bits.count();
        }

        pub fn iterator(self: *const Self) Iterator {
            return .{ .inner = self.bits.iterator(.{}) };
        }

        pub fn contains(self: Self, key: E) bool {
            return self.bits.isSet(Indexer.indexOf(key));
        }

        pub fn setPresent(self: *Self, key: E, present: bool) void {
            self.bits.setValue(Indexer.indexOf(key), present);
        }

        pub fn insert(self: *Self, key: E) void {
            self.bits.set(Indexer.indexOf(key));
        }

        pub fn remove(self: *Self, key: E) void {
            self.bits.unset(Indexer.indexOf(key));
        }

        pub fn toggle(self: *Self, key: E) void {
            self.bits.toggle(Indexer.indexOf(key));
        }

        pub fn toggleAll(self: *Self) void {
            self.bits.toggleAll();
        }

        pub fn complement(self: Self) Self {
            return .{ .bits = self.bits.complement() };
        }

        pub fn toggleSet(self: *Self, other: Self) void {
            self.bits.toggleSet(other.bits);
        }

        pub fn setUnion(self: *Self, other: Self) void {
            self.bits.setUnion(other.bits);
        }

        pub fn setIntersection(self: *Self, other: Self) void {
            self.bits.setIntersection(other.bits);
        }

        pub fn eql(self: Self, other: Self) bool {
            return self.bits.eql(other.bits);
        }

        pub fn subsetOf(self: Self, other: Self) bool {
            return self.bits.subsetOf(other.bits);
        }

        pub fn supersetOf(self: Self, other: Self) bool {
            return self.bits.supersetOf(other.bits);
        }

        pub fn unionWith(self: Self, other: Self) Self {
            return .{ .bits = self.bits.unionWith(other.bits) };
        }

        pub fn intersectWith(self: Self, other: Self) Self {
            return .{ .bits = self.bits.intersectWith(other.bits) };
        }

        pub fn xorWith(self: Self, other: Self) Self {
            return .{ .bits = self.bits.xorWith(other.bits) };
        }

        pub fn differenceWith(self: Self, other: Self) Self {
            return .{ .bits = self.bits.differenceWith(other.bits) };
        }
    };
}
