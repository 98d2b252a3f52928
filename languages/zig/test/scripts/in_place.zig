//! An assigned literal with no written type is built in place, item by item.

const print = @import("std").debug.print;

const Pair = struct { x: u8, y: u8, z: u8 = 9 };
const Nibbles = packed struct { low: u4, high: u4 };

fn turned() [2]u8 {
    var a = [2]u8{ 1, 2 };
    a = .{ a[1], a[0] };
    return a;
}

pub fn main() void {
    print("{any} {any}\n", .{ turned(), comptime turned() }); // expect: { 2, 2 } { 2, 2 }

    var a = [2]u8{ 1, 2 };
    a = [2]u8{ a[1], a[0] };
    print("{any}\n", .{a}); // expect: { 2, 1 }

    a[0], a[1] = .{ a[1], a[0] };
    print("{any}\n", .{a}); // expect: { 1, 1 }

    var pair: Pair = .{ .x = 1, .y = 2, .z = 3 };
    pair = .{ .y = pair.z, .x = pair.y };
    print("{} {} {}\n", .{ pair.x, pair.y, pair.z }); // expect: 3 3 9

    var grid = [2][2]u8{ .{ 1, 2 }, .{ 3, 4 } };
    grid = .{ .{ grid[1][1], grid[0][0] }, grid[0] };
    print("{any}\n", .{grid}); // expect: { { 4, 4 }, { 4, 4 } }

    var nibbles: Nibbles = .{ .low = 1, .high = 2 };
    nibbles = .{ .low = nibbles.high, .high = nibbles.low };
    print("{} {}\n", .{ nibbles.low, nibbles.high }); // expect: 2 2

    // The sentinel is part of the value.
    var ended: [2:7]u8 = undefined;
    ended = .{ a[0], 5 };
    print("{}\n", .{@as([*]u8, &ended)[2]}); // expect: 7
}
