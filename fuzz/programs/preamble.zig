/// Folds every meaningful bit of a value into a hash.
fn digest(seed: u64, value: anytype) u64 {
    var hash = seed;
    switch (@typeInfo(@TypeOf(value))) {
        .int => |info| {
            const bits: @Type(.{ .int = .{ .signedness = .unsigned, .bits = info.bits } }) = @bitCast(value);
            const wide: u128 = bits;
            hash = (hash ^ @as(u64, @truncate(wide ^ (wide >> 64)))) *% 0x100000001b3 +% (hash >> 29);
        },
        .float => hash = digest(hash, @as(u64, @bitCast(@as(f64, value)))),
        .bool => hash = digest(hash, @intFromBool(value)),
        .array => for (value) |element| {
            hash = digest(hash, element);
        },
        .vector => |info| hash = digest(hash, @as([info.len]info.child, value)),
        .optional => hash = if (value) |inner| digest(hash +% 1, inner) else hash +% 2,
        .error_union => hash = if (value) |inner| digest(hash +% 3, inner) else |_| hash +% 4,
        .@"struct" => |info| inline for (info.fields) |field| {
            hash = digest(hash, @field(value, field.name));
        },
        .@"union" => switch (value) {
            inline else => |inner, tag| hash = digest(hash +% @intFromEnum(tag), inner),
        },
        else => unreachable,
    }
    return hash;
}

fn swap(comptime T: type, a: *T, b: *T) void {
    const old = a.*;
    a.* = b.*;
    b.* = old;
}

/// Writes through the pointer before it reads the value, which may have been loaded through it.
fn replace(comptime T: type, target: *T, replacement: T, old: T) T {
    target.* = replacement;
    return old;
}

/// An operation that is defined for all operands.
fn combine(comptime T: type, comptime operation: u8, a: T, b: T) T {
    return switch (operation) {
        0 => a +% b,
        1 => a -% b,
        2 => a *% b,
        3 => a +| b,
        4 => a -| b,
        5 => a *| b,
        6 => a & ~b,
        7 => a ^ b,
        8 => @min(a, b),
        9 => if (b > 0) @divFloor(a, b) else a,
        10 => if (b > 0) @mod(a, b) else b,
        11 => @divTrunc(a, 7) +% @rem(b, 4),
        12 => a >> @intCast(@popCount(b) % @bitSizeOf(T)),
        13 => a << @intCast(@clz(b) % @bitSizeOf(T)),
        14 => @mulWithOverflow(a, b)[1],
        else => if (a < b) b - 1 else a,
    };
}

pub fn atRunTime(seed: u64) u64 {
    return run(seed);
}

pub fn atCompileTime() u64 {
    @setEvalBranchQuota(100_000_000);
    return comptime run(0);
}
