const std = @import("std");

const Planet = struct { name: []const u8, moons: u32 };

pub fn main() !void {
    const stdout = std.io.getStdOut().writer();
    const planets = [_]Planet{ .{ .name = "Earth", .moons = 1 }, .{ .name = "Mars", .moons = 2 } };

    var moons: u32 = 0;
    for (planets) |planet| {
        try stdout.print("Hello, {s}!\n", .{planet.name});
        moons += planet.moons;
    }
    try stdout.print("{d} moons in all\n", .{moons});
}
