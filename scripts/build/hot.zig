//! Runs for long enough to be optimised, with a callee to inline and checks to remove.
var cells = [_]u64{1} ** 100;

fn mix(a: u64, b: u64) u64 {
    return if (a > b) a - b else (a + b) % 1009;
}

pub fn main() void {
    for (0..20_000) |round| {
        for (0..cells.len) |index| cells[index] = mix(cells[index], round);
    }
}
