//! One long loop in `main`: the longest Collatz chain. No call gives the runtime a chance to change code.
const std = @import("std");

pub fn main() void {
    var best_start: u32 = 1;
    var best_steps: u32 = 0;

    var start: u32 = 1;
    while (start < 1_500_000) : (start += 1) {
        var n: u64 = start;
        var steps: u32 = 0;
        while (n != 1) : (steps += 1) {
            n = if (n % 2 == 0) n / 2 else 3 * n + 1;
        }
        if (steps > best_steps) {
            best_start = start;
            best_steps = steps;
        }
    }

    std.debug.print("{d} takes {d} steps\n", .{ best_start, best_steps });
}
