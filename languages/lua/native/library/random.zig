//! `math.random`: xoshiro256**, seeded and cut to a range as in Lua, so that a seed gives the same numbers.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const Call = rt.Call;
const Value = rt.Value;

extern "system" fn now() f64;
extern "system" fn monotonic() f64;

var state = [_]u64{ 0, 0, 0, 0 };
/// Seeding waits for the first number, so that it adds nothing to a start.
var is_seeded = false;

inline fn rotated(bits: u64, comptime count: u6) u64 {
    return bits << count | bits >> (64 - @as(comptime_int, count));
}

inline fn next() u64 {
    const first = state[0];
    const second = state[1];
    const third = state[2] ^ first;
    const fourth = state[3] ^ second;

    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 17);
    state[3] = rotated(fourth, 45);
    return rotated(second *% 5, 7) *% 9;
}

noinline fn seed(first: i64, second: i64) Value {
    state = .{ @bitCast(first), 0xff, @bitCast(second), 0 };
    is_seeded = true;
    for (0..16) |_| _ = next();

    const boxed = rt.Integer.box(first);
    return rt.transfer.give(.{ boxed, rt.Integer.box(second) });
}

noinline fn seedFromClocks() Value {
    return seed(@intFromFloat(now()), @bitCast(monotonic()));
}

pub fn random(call: Call) Value {
    if (!is_seeded) {
        rt.rare();
        _ = seedFromClocks();
    }
    if (call.count == 0) return Value.float(@as(f64, @floatFromInt(@as(i64, @intCast(next() >> 11)))) * 0x1p-53);
    if (call.count > 2) lua.fail("wrong number of arguments", .{});

    const low = if (call.count == 1) 1 else lua.checkInteger(call, 0);
    const high = if (call.count == 1) lua.checkInteger(call, 0) else lua.checkInteger(call, 1);
    if (low > high) {
        rt.rare();
        if (call.count == 2 or high != 0) lua.argError(call, 0, "interval is empty", .{});
        return rt.Integer.box(@bitCast(next()));
    }
    return rt.Integer.box(low +% @as(i64, @bitCast(upTo(@bitCast(high -% low)))));
}

/// Draws as many bits as `most` has until they are not above it, which favours no number.
noinline fn upTo(most: u64) u64 {
    const mask = if (most == 0) 0 else ~@as(u64, 0) >> @intCast(@clz(most));
    while (true) {
        const drawn = next() & mask;
        if (drawn <= most) return drawn;
    }
}

pub noinline fn randomseed(call: Call) Value {
    if (call.count == 0) return seedFromClocks();

    const first = lua.checkInteger(call, 0);
    return seed(first, lua.optInteger(call, 1, 0));
}
