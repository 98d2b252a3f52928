//! Counting work against the limits where a poll cannot stand. A poll may suspend the guest and let other code run.
//! These never do, so they suit the middle of a search. They can end the call, wherever an allocation could.

const rt = @import("runtime.zig");
const engine = @import("engine.zig");

pub const bytes_per_step = 1 << rt.layout.BYTES_PER_STEP_SHIFT;

/// Less work than this is part of the step that asks for it, which spares it a call of the host.
pub const free_bytes = 1024;
const free_steps = free_bytes / bytes_per_step;

/// Longer work is counted in pieces of this size, so that a deadline can stop it between two.
pub const piece_bytes = 1 << 18;

pub inline fn spend(steps: u32) void {
    if (steps < free_steps) return;
    rt.rare();
    spendNow(steps);
}

/// For copying or comparing that many bytes, a word at a time.
pub inline fn spendOnBytes(count: u32) void {
    spend(count / bytes_per_step);
}

/// For looking at that many bytes or values, one at a time.
pub inline fn spendOnItems(count: u32) void {
    spend(count / 8);
}

noinline fn spendNow(steps: u32) void {
    _ = engine.spend(steps);
}

/// For the collector, which nothing stops: whether the call has run out of fuel or time.
pub fn exhausts(steps: u32) bool {
    return engine.spend(steps);
}

/// Counts the next piece of the work on `length` bytes, of which `done` are behind it, and gives where it ends.
pub inline fn nextPiece(done: u32, length: u32) u32 {
    const count = @min(length - done, piece_bytes);
    spendOnBytes(count);
    return done + count;
}
