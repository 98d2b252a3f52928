const enums = @import("../enums.zig");

pub fn EnumMap(comptime E: type, comptime V: type) type {
    return struct {
        present: enums.EnumSet(E) = .{},
        values: [len]V = undefined,

        const Self = @This();
        pub const Indexer = enums.EnumIndexer(E);
        pub const Key = E;
        pub const Value = V;
        pub const len = Indexer.count;
        pub const Entry = struct { key: E, value: *V };

        pub const Iterator = struct {
            keys: enums.EnumSet(E).Iterator,
            values: *[len]V,

            pub fn next(self: *Iterator) ?Entry {
                const key = self.keys.next() orelse return null;
                return .{ .key = key, .value = &self.values[Indexer.indexOf(key)] };
            }
        };

        pub fn init(given: enums.EnumFieldStruct(E, ?V, @as(?V, null))) Self {
            var self: Self = .{};
            inline for (@typeInfo(E).@"enum".fields) |field| {
                if (@field(given, field.name)) |value| self.put(@field(E, field.name), value);
            }
            return self;
        }

        pub fn initFull(value: V) Self {
            return .{ .present = enums.EnumSet(E).initFull(), .values = enums.EnumArray(E, V).initFill(value).values };
        }

        pub fn initFullWith(given: enums.EnumFieldStruct(E, V, null)) Self {
            return initFullWithDefault(null, given);
        }

        pub fn initFullWithDefault(comptime default: ?V, given: enums.EnumFieldStruct(E, V, default)) Self {
            return .{ .present = enums.EnumSet(E).initFull(), .values = enums.EnumArray(E, V).initDefault(default, given).values };
        }

        pub fn count(self: *const Self) usize {
            return self.present.count();
        }

        pub fn contains(self: *const Self, key: E) bool {
            return self.present.contains(key);
        }

        pub fn get(self: *const Self, key: E) ?V {
            return if (self.contains(key)) self.values[Indexer.indexOf(key)] else null;
        }

        pub fn getPtr(self: *Self, key: E) ?*V {
            return if (self.contains(key)) &self.values[Indexer.indexOf(key)] else null;
        }

        pub fn getPtrConst(self: *const Self, key: E) ?*const V {
            return if (self.contains(key)) &self.values[Indexer.indexOf(key)] else null;
        }

        pub fn getAssertContains(self: *const Self, key: E) V {
            return self.get(key).?;
        }

        pub fn getPtrAssertContains(self: *Self, key: E) *V {
            return self.getPtr(key).?;
        }

        pub fn putUninitialized(self: *Self, key: E) *V {
            self.present.insert(key);
            return &self.values[Indexer.indexOf(key)];
        }

        pub fn put(self: *Self, key: E, value: V) void {
            self.putUninitialized(key).* = value;
        }

        pub fn fetchPut(self: *Self, key: E, value: V) ?V {
            const old = self.get(key);
            self.put(key, value);
            return old;
        }

        pub fn remove(self: *Self, key: E) void {
            self.present.remove(key);
        }

        pub fn fetchRemove(self: *Self, key: E) ?V {
            const old = self.get(key);
            self.remove(key);
            return old;
        }

        pub fn iterator(self: *Self) Iterator {
            return .{ .keys = self.present.iterator(), .values = &self.values };
        }
    };
}
