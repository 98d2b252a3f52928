//! Calls: three recursive functions with small bodies.
const std = @import("std");

fn fibonacci(n: u32) u32 {
    if (n < 2) return n;
    return fibonacci(n - 1) + fibonacci(n - 2);
}

fn takeuchi(x: i32, y: i32, z: i32) i32 {
    if (y >= x) return z;
    return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

fn queens(all: u32, columns: u32, left: u32, right: u32) u32 {
    if (columns == all) return 1;

    var solutions: u32 = 0;
    var free = all & ~(columns | left | right);
    while (free != 0) : (free &= free - 1) {
        const bit = free & (0 -% free);
        solutions += queens(all, columns | bit, (left | bit) << 1, (right | bit) >> 1);
    }
    return solutions;
}

pub fn main() void {
    std.debug.print("fibonacci {d}\n", .{fibonacci(37)});
    std.debug.print("takeuchi {d}\n", .{takeuchi(30, 20, 10)});
    std.debug.print("queens {d}\n", .{queens((1 << 13) - 1, 0, 0, 0)});
}
