//! A standard stream.

const File = @This();
const console = @import("../io/console.zig");
const system = @import("../system.zig");
const Allocator = @import("../mem/Allocator.zig");

handle: Handle,

pub const Handle = i32;
pub const WriteError = error{ DiskQuota, FileTooBig, InputOutput, NoSpaceLeft, AccessDenied, BrokenPipe, WouldBlock, Unexpected };
pub const ReadError = error{ InputOutput, AccessDenied, BrokenPipe, IsDir, WouldBlock, Unexpected };
pub const Writer = @import("../io/writer.zig").GenericWriter(File, WriteError, write);
pub const Reader = @import("../io/reader.zig").GenericReader(File, ReadError, read);

pub fn writer(self: File) Writer {
    return .{ .context = self };
}

pub fn reader(self: File) Reader {
    return .{ .context = self };
}

pub fn write(self: File, bytes: []const u8) WriteError!usize {
    console.flush();
    system.write(self.handle, bytes.ptr, bytes.len);
    return bytes.len;
}

pub fn writeAll(self: File, bytes: []const u8) WriteError!void {
    _ = try self.write(bytes);
}

/// Input that has been fetched and not yet read, so that reading byte by byte seldom calls the host.
var ahead: [4096]u8 = undefined;
var ahead_start: usize = 0;
var ahead_end: usize = 0;

pub fn read(self: File, buffer: []u8) ReadError!usize {
    if (self.handle != 0) return error.AccessDenied;

    if (ahead_start == ahead_end) {
        if (buffer.len >= ahead.len) return system.read(self.handle, buffer.ptr, buffer.len);
        ahead_end = system.read(self.handle, &ahead, ahead.len);
        ahead_start = 0;
    }

    const len = @min(buffer.len, ahead_end - ahead_start);
    @memcpy(buffer[0..len], ahead[ahead_start..][0..len]);
    ahead_start += len;
    return len;
}

pub fn readAll(self: File, buffer: []u8) ReadError!usize {
    return self.reader().readAll(buffer);
}

pub fn readToEndAlloc(self: File, allocator: Allocator, max_bytes: usize) ![]u8 {
    return self.reader().readAllAlloc(allocator, max_bytes) catch |err| switch (err) {
        error.StreamTooLong => error.FileTooBig,
        else => |other| other,
    };
}

/// The streams belong to the host, which does not say what they are and keeps them open.
pub fn isTty(_: File) bool {
    return false;
}

pub fn close(_: File) void {}
