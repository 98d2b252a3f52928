//! Each cast, on values that are known and on values that are not.

const print = @import("std").debug.print;

/// Hides a value from the compiler.
fn runtime(comptime T: type, value: T) T {
    return value;
}

const Suit = enum(u8) { clubs = 1, hearts = 2, spades = 10 };
const Open = enum(u8) { one = 1, _ };
const Flags = packed struct(u8) { read: bool, level: u3, rest: i4 };
const Pair = extern struct { low: u16, high: u16 };
const Node = struct { key: u64, link: u8 };

fn numbers(comptime hide: anytype) void {
    const narrow: u8 = @intCast(hide(i64, 200));
    const low: u8 = @truncate(hide(u32, 0x1234));
    const wrapped: i8 = @truncate(hide(i32, 200));
    const whole: i32 = @intFromFloat(hide(f64, -7.9));
    const real: f32 = @floatFromInt(hide(u64, 1 << 40));
    const rounded: f32 = @floatCast(hide(f64, 0.1));
    print("{} {} {} {} {d} {}\n", .{ narrow, low, wrapped, whole, real, rounded == 0.1 });

    const flags: Flags = @bitCast(hide(u8, 0xf5));
    const pair: Pair = @bitCast(hide(u32, 0x00020001));
    const bytes: [4]u8 = @bitCast(hide(f32, 1.0));
    print("{} {} {} {} {any} {}\n", .{ flags.read, flags.level, flags.rest, pair.high, bytes, @intFromBool(hide(bool, true)) });

    const suit: Suit = @enumFromInt(hide(u32, 10));
    const open: Open = @enumFromInt(hide(u8, 7));
    const some: error{ Lost, Late } = @errorCast(hide(anyerror, error.Late));
    print("{s} {} {s} {}\n", .{ @tagName(suit), @intFromEnum(open), @errorName(some), @errorFromInt(@intFromError(some)) });
}

inline fn known(comptime T: type, comptime value: T) T {
    return value;
}

pub fn main() void {
    numbers(known);
    // expect: 200 52 -56 -7 1099511600000 true
    // expect: true 2 -1 2 { 0, 0, 128, 63 } 1
    // expect: spades 7 Late error.Late
    numbers(runtime);
    // expect: 200 52 -56 -7 1099511600000 true
    // expect: true 2 -1 2 { 0, 0, 128, 63 } 1
    // expect: spades 7 Late error.Late

    var word: u32 = 0x01020304;
    const erased: *const anyopaque = &word;
    const again: *u32 = @ptrCast(@alignCast(@constCast(erased)));
    const bytes: *[4]u8 = @ptrCast(again);
    bytes[0] = 0xff;
    print("{x}\n", .{word}); // expect: 10203ff

    const absent: ?*u16 = @ptrCast(runtime(?*u32, null));
    const present: ?*u16 = @ptrCast(runtime(?*u32, &word));
    const made: *u32 = @ptrFromInt(@intFromPtr(&word));
    print("{} {x} {}\n", .{ absent == null, present.?.*, made == &word }); // expect: true 3ff true

    var node = Node{ .key = 42, .link = 0 };
    const parent: *Node = @alignCast(@fieldParentPtr("link", &node.link));
    print("{}\n", .{parent.key}); // expect: 42

    const missing: Suit = @enumFromInt(runtime(u8, 3)); // expect runtime error: invalid enum value
    print("{}\n", .{missing});
}
