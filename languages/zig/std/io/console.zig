//! Gathers the pieces of one formatted print, so that the host is called once for them all.

const system = @import("../system.zig");
const AnyWriter = @import("AnyWriter.zig");

/// Longer than nearly every print. A longer one costs further calls.
const capacity = 1024;

var pending: [capacity]u8 = undefined;
var pending_len: usize = 0;
var pending_handle: i32 = 0;

const stderr_handle: i32 = 2;
pub const stderr: AnyWriter = .{ .context = &stderr_handle, .writeFn = gather };

/// `context` points to the handle of a stream.
pub fn gather(context: *const anyopaque, bytes: []const u8) anyerror!usize {
    const handle: *const i32 = @ptrCast(@alignCast(context));
    if (handle.* != pending_handle or bytes.len > capacity - pending_len) flush();
    pending_handle = handle.*;

    if (bytes.len > capacity) {
        system.write(pending_handle, bytes.ptr, bytes.len);
    } else {
        @memcpy(pending[pending_len..][0..bytes.len], bytes);
        pending_len += bytes.len;
    }
    return bytes.len;
}

pub fn flush() void {
    const len = pending_len;
    pending_len = 0;
    if (len != 0) system.write(pending_handle, &pending, len);
}
