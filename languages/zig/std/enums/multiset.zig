const enums = @import("../enums.zig");
const math = @import("../math.zig");

pub fn EnumMultiset(comptime E: type) type {
    return BoundedEnumMultiset(E, usize);
}

/// A count for each value of `E`.
pub fn BoundedEnumMultiset(comptime E: type, comptime Count: type) type {
    return struct {
        counts: Counts,

        const Self = @This();
        const Counts = enums.EnumArray(E, Count);
        pub const Entry = Counts.Entry;
        pub const Iterator = Counts.Iterator;

        pub fn init(given: enums.EnumFieldStruct(E, Count, 0)) Self {
            return .{ .counts = Counts.initDefault(0, given) };
        }

        pub fn initEmpty() Self {
            return initWithCount(0);
        }

        pub fn initWithCount(comptime n: Count) Self {
            return .{ .counts = Counts.initFill(n) };
        }

        pub fn count(self: Self) usize {
            var total: usize = 0;
            for (self.counts.values) |n| total += n;
            return total;
        }

        pub fn contains(self: Self, key: E) bool {
            return self.getCount(key) > 0;
        }

        pub fn getCount(self: Self, key: E) Count {
            return self.counts.get(key);
        }

        pub fn setCount(self: *Self, key: E, n: Count) void {
            self.counts.set(key, n);
        }

        pub fn add(self: *Self, key: E, n: Count) error{Overflow}!void {
            self.setCount(key, try math.add(Count, self.getCount(key), n));
        }

        pub fn addAssertSafe(self: *Self, key: E, n: Count) void {
            self.counts.getPtr(key).* += n;
        }

        pub fn remove(self: *Self, key: E, n: Count) void {
            self.counts.getPtr(key).* -|= n;
        }

        pub fn removeAll(self: *Self, key: E) void {
            self.setCount(key, 0);
        }

        pub fn subsetOf(self: Self, other: Self) bool {
            for (self.counts.values, other.counts.values) |mine, theirs| {
                if (mine > theirs) return false;
            }
            return true;
        }

        pub fn supersetOf(self: Self, other: Self) bool {
            return other.subsetOf(self);
        }

        pub fn eql(self: Self, other: Self) bool {
            return self.subsetOf(other) and other.subsetOf(self);
        }

        pub fn iterator(self: *Self) Iterator {
            return self.counts.iterator();
        }
    };
}
