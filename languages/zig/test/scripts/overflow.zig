const std = @import("std");

fn double(x: u8) u8 {
    return x * 2; // expect runtime error: overflow
}

pub fn main() void {
    std.debug.print("{d}\n", .{double(100)}); // expect: 200
    _ = double(200);
}
