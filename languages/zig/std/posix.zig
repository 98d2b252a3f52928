//! The few system calls that portable programs reach for.

const File = @import("fs/File.zig");

pub const fd_t = File.Handle;
pub const STDIN_FILENO = 0;
pub const STDOUT_FILENO = 1;
pub const STDERR_FILENO = 2;
pub const exit = @import("process.zig").exit;
pub const abort = @import("process.zig").abort;

pub fn getrandom(buffer: []u8) error{Unexpected}!void {
    @import("system.zig").random(buffer.ptr, buffer.len);
}

pub fn read(handle: fd_t, buffer: []u8) File.ReadError!usize {
    return File.read(.{ .handle = handle }, buffer);
}

pub fn write(handle: fd_t, bytes: []const u8) File.WriteError!usize {
    return File.write(.{ .handle = handle }, bytes);
}
