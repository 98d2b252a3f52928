//! Sets, maps and arrays whose keys are the values of an enum.

const meta = @import("meta.zig");

pub const EnumSet = @import("enums/set.zig").EnumSet;
pub const EnumMap = @import("enums/map.zig").EnumMap;
pub const EnumMultiset = @import("enums/multiset.zig").EnumMultiset;
pub const BoundedEnumMultiset = @import("enums/multiset.zig").BoundedEnumMultiset;
pub const EnumArray = @import("enums/array.zig").EnumArray;

pub fn values(comptime E: type) []const E {
    return meta.tags(E);
}

/// Null for a value of a non-exhaustive enum that has no name.
pub fn tagName(comptime E: type, value: E) ?[:0]const u8 {
    for (meta.tags(E), meta.fieldNames(E)) |named, name| {
        if (named == value) return name;
    }
    return null;
}

pub fn nameCast(comptime E: type, comptime value: anytype) E {
    return @field(E, if (@typeInfo(@TypeOf(value)) == .pointer) value else @tagName(value));
}

/// A struct with a field of type `Data` for each value of `E`.
pub fn EnumFieldStruct(comptime E: type, comptime Data: type, comptime default: ?Data) type {
    const members = @typeInfo(E).@"enum".fields;
    @setEvalBranchQuota(1000 + 4 * members.len);

    var fields: [members.len]@import("builtin.zig").Type.StructField = undefined;
    for (&fields, members) |*field, member| field.* = .{
        .name = member.name,
        .type = Data,
        .default_value_ptr = if (default) |value| @ptrCast(&value) else null,
        .is_comptime = false,
        .alignment = @alignOf(Data),
    };
    return @Type(.{ .@"struct" = .{ .layout = .auto, .fields = &fields, .decls = &.{}, .is_tuple = false } });
}

/// Numbers the values of `E` from zero, in ascending order.
pub fn EnumIndexer(comptime E: type) type {
    if (!@typeInfo(E).@"enum".is_exhaustive) @compileError("a non-exhaustive enum is not supported as the key of an enum collection");

    return struct {
        pub const Key = E;
        pub const count: comptime_int = @typeInfo(E).@"enum".fields.len;

        const keys = ascending: {
            @setEvalBranchQuota(1000 + 2 * count * count);
            var sorted = meta.tags(E).*;
            for (meta.tags(E), 0..) |key, len| {
                var at = len;
                while (at > 0 and @intFromEnum(sorted[at - 1]) > @intFromEnum(key)) : (at -= 1) sorted[at] = sorted[at - 1];
                sorted[at] = key;
            }
            break :ascending sorted;
        };
        const lowest: comptime_int = @intFromEnum(keys[0]);
        const dense = @as(comptime_int, @intFromEnum(keys[count - 1])) - lowest == count - 1;

        pub fn indexOf(key: E) usize {
            if (dense and @abs(lowest) < 1 << 30) return @intCast(@as(i32, @intCast(@intFromEnum(key))) - lowest);
            return @import("mem.zig").indexOfScalar(E, &keys, key).?;
        }

        pub fn keyForIndex(index: usize) E {
            return keys[index];
        }
    };
}
