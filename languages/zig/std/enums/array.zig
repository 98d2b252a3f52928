const enums = @import("../enums.zig");

pub fn EnumArray(comptime E: type, comptime V: type) type {
    return struct {
        values: [len]V,

        const Self = @This();
        pub const Indexer = enums.EnumIndexer(E);
        pub const Key = E;
        pub const Value = V;
        pub const len = Indexer.count;
        pub const Entry = struct { key: E, value: *V };

        pub const Iterator = struct {
            index: usize = 0,
            values: *[len]V,

            pub fn next(self: *Iterator) ?Entry {
                if (self.index == len) return null;
                self.index += 1;
                return .{ .key = Indexer.keyForIndex(self.index - 1), .value = &self.values[self.index - 1] };
            }
        };

        pub fn init(given: enums.EnumFieldStruct(E, V, null)) Self {
            return initDefault(null, given);
        }

        pub fn initDefault(comptime default: ?V, given: enums.EnumFieldStruct(E, V, default)) Self {
            @setEvalBranchQuota(1000 + 10 * len);
            var self: Self = undefined;
            inline for (@typeInfo(E).@"enum".fields) |field| self.set(@field(E, field.name), @field(given, field.name));
            return self;
        }

        pub fn initUndefined() Self {
            return .{ .values = undefined };
        }

        pub fn initFill(value: V) Self {
            var self: Self = undefined;
            @memset(&self.values, value);
            return self;
        }

        pub fn get(self: *const Self, key: E) V {
            return self.values[Indexer.indexOf(key)];
        }

        pub fn getPtr(self: *Self, key: E) *V {
            return &self.values[Indexer.indexOf(key)];
        }

        pub fn getPtrConst(self: *const Self, key: E) *const V {
            return &self.values[Indexer.indexOf(key)];
        }

        pub fn set(self: *Self, key: E, value: V) void {
            self.values[Indexer.indexOf(key)] = value;
        }

        pub fn iterator(self: *Self) Iterator {
            return .{ .values = &self.values };
        }
    };
}
