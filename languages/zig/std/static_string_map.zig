//! A small map with fixed keys. They are ordered by length, and only those of the right length are compared.

const mem = @import("mem.zig");

pub const eqlAsciiIgnoreCase = @import("ascii.zig").eqlIgnoreCase;

pub fn defaultEql(a: []const u8, b: []const u8) bool {
    return mem.eql(u8, a, b);
}

pub fn StaticStringMap(comptime V: type) type {
    return StaticStringMapWithEql(V, defaultEql);
}

pub fn StaticStringMapWithEql(comptime V: type, comptime eql: fn (a: []const u8, b: []const u8) bool) type {
    return struct {
        sorted_keys: []const []const u8 = &.{},
        sorted_values: []const V = &.{},

        const Self = @This();
        pub const KV = struct { key: []const u8, value: V };

        /// Takes `.{ key, value }` pairs, or `.{key}` when `V` is void.
        pub inline fn initComptime(comptime pairs: anytype) Self {
            comptime {
                @setEvalBranchQuota(1000 + 10 * pairs.len * pairs.len);
                var all_keys: [pairs.len][]const u8 = undefined;
                var all_values: [pairs.len]V = undefined;
                for (pairs, 0..) |pair, len| place(&all_keys, &all_values, len, pair.@"0", if (V == void) {} else pair.@"1");

                const final_keys = all_keys;
                const final_values = all_values;
                return .{ .sorted_keys = &final_keys, .sorted_values = &final_values };
            }
        }

        pub fn init(pairs: anytype, allocator: mem.Allocator) mem.Allocator.Error!Self {
            const all_keys = try allocator.alloc([]const u8, pairs.len);
            errdefer allocator.free(all_keys);
            const all_values = try allocator.alloc(V, pairs.len);
            if (pairs.len != 0) for (pairs, 0..) |pair, len| place(all_keys, all_values, len, pair.@"0", if (V == void) {} else pair.@"1");
            return .{ .sorted_keys = all_keys, .sorted_values = all_values };
        }

        pub fn deinit(self: Self, allocator: mem.Allocator) void {
            allocator.free(self.sorted_keys);
            allocator.free(self.sorted_values);
        }

        fn place(all_keys: [][]const u8, all_values: []V, len: usize, key: []const u8, value: V) void {
            var at = len;
            while (at > 0 and all_keys[at - 1].len > key.len) : (at -= 1) {
                all_keys[at] = all_keys[at - 1];
                all_values[at] = all_values[at - 1];
            }
            all_keys[at] = key;
            all_values[at] = value;
        }

        pub fn getIndex(self: Self, key: []const u8) ?usize {
            var at: usize = 0;
            var end = self.sorted_keys.len;
            while (at < end) {
                const middle = at + (end - at) / 2;
                if (self.sorted_keys[middle].len < key.len) at = middle + 1 else end = middle;
            }

            while (at < self.sorted_keys.len and self.sorted_keys[at].len == key.len) : (at += 1) {
                if (eql(self.sorted_keys[at], key)) return at;
            }
            return null;
        }

        pub fn get(self: Self, key: []const u8) ?V {
            return self.sorted_values[self.getIndex(key) orelse return null];
        }

        pub fn has(self: Self, key: []const u8) bool {
            return self.getIndex(key) != null;
        }

        pub fn getLongestPrefix(self: Self, text: []const u8) ?KV {
            var at = self.sorted_keys.len;
            while (at > 0) {
                at -= 1;
                const key = self.sorted_keys[at];
                if (key.len <= text.len and eql(key, text[0..key.len])) return .{ .key = key, .value = self.sorted_values[at] };
            }
            return null;
        }

        pub fn keys(self: Self) []const []const u8 {
            return self.sorted_keys;
        }

        pub fn values(self: Self) []const V {
            return self.sorted_values;
        }
    };
}
