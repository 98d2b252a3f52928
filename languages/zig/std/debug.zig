const console = @import("io/console.zig");
const format = @import("fmt/format.zig").format;

pub const runtime_safety = true;

/// Prints to standard error.
pub fn print(comptime fmt: []const u8, args: anytype) void {
    format(console.stderr, fmt, args) catch {};
    console.flush();
}

pub fn assert(ok: bool) void {
    if (!ok) unreachable;
}

pub fn panic(comptime fmt: []const u8, args: anytype) noreturn {
    var message: [4096]u8 = undefined;
    @panic(@import("fmt.zig").bufPrint(&message, fmt, args) catch &message);
}

/// There is one thread, so nothing contends for the stream.
pub fn lockStdErr() void {}
pub fn unlockStdErr() void {}

/// A running program cannot walk its own stack, like one that Zig has stripped.
pub fn dumpCurrentStackTrace(_: ?usize) void {
    print("Unable to dump stack trace: debug info stripped\n", .{});
}

pub fn dumpStackTrace(_: @import("builtin.zig").StackTrace) void {
    dumpCurrentStackTrace(null);
}
