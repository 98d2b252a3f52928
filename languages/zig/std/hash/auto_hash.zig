//! Feeds a value of any type to a hasher.

const mem = @import("../mem.zig");
const meta = @import("../meta.zig");

/// How far pointers are followed: not at all, one step, or all the way.
pub const Strategy = enum { Shallow, Deep, DeepRecursive };

pub fn autoHash(hasher: anytype, key: anytype) void {
    if (comptime holdsSlice(@TypeOf(key))) {
        @compileError("std.hash.autoHash does not allow slices as well as unions and structs containing slices here (" ++ @typeName(@TypeOf(key)) ++ ") because the intent is unclear. Consider using std.hash.autoHashStrat or providing your own hash function instead.");
    }
    autoHashStrat(hasher, key, .Shallow);
}

fn holdsSlice(comptime T: type) bool {
    switch (@typeInfo(T)) {
        .pointer => |info| return info.size == .slice,
        inline .@"struct", .@"union" => |info| for (info.fields) |field| {
            if (holdsSlice(field.type)) return true;
        },
        else => {},
    }
    return false;
}

pub fn autoHashStrat(hasher: anytype, key: anytype, comptime strategy: Strategy) void {
    const T = @TypeOf(key);
    if (strategy == .Shallow and meta.hasUniqueRepresentation(T)) return hasher.update(mem.asBytes(&key));

    switch (@typeInfo(T)) {
        .void, .null => {},
        .bool => hasher.update(&[1]u8{@intFromBool(key)}),
        .int => |info| {
            const unsigned: meta.Int(.unsigned, info.bits) = @bitCast(key);
            const whole: meta.Int(.unsigned, (info.bits + 7) / 8 * 8) = unsigned;
            hasher.update(mem.asBytes(&whole)[0 .. (info.bits + 7) / 8]);
        },
        .@"enum" => autoHashStrat(hasher, @intFromEnum(key), strategy),
        .error_set => autoHashStrat(hasher, @intFromError(key), strategy),
        .optional => if (key) |payload| autoHashStrat(hasher, payload, strategy),
        .error_union => if (key) |payload| autoHashStrat(hasher, payload, strategy) else |err| autoHashStrat(hasher, err, strategy),
        .array => for (key) |item| autoHashStrat(hasher, item, strategy),
        .vector => |info| autoHashStrat(hasher, @as([info.len]info.child, key), strategy),
        .@"struct" => |info| inline for (info.fields) |field| autoHashStrat(hasher, @field(key, field.name), strategy),
        .@"union" => switch (key) {
            inline else => |payload, tag| {
                autoHashStrat(hasher, tag, strategy);
                autoHashStrat(hasher, payload, strategy);
            },
        },
        .pointer => |info| {
            const next: Strategy = if (strategy == .Deep) .Shallow else strategy;
            if (info.size == .one) return autoHashStrat(hasher, key.*, next);
            if (info.size != .slice) @compileError("unknown-length pointers and C pointers cannot be hashed deeply");

            if (strategy == .Shallow) autoHashStrat(hasher, key.ptr, next) else for (key) |item| autoHashStrat(hasher, item, next);
            autoHashStrat(hasher, key.len, .Shallow);
        },
        else => @compileError("unable to hash type " ++ @typeName(T)),
    }
}
