//! Files, as far as the host grants them. packages/embed/host/files/services.ts is the other side.

const rt = @import("runtime.zig");

/// A count or a handle, or else the negated number of a failure.
pub const Result = i32;

pub const standard_input = 0;
pub const standard_output = 1;
pub const standard_error = 2;

pub const too_many_open_files = 24;

pub const Mode = packed struct(u32) {
    reads: bool = false,
    writes: bool = false,
    creates: bool = false,
    truncates: bool = false,
    appends: bool = false,
    unused: u27 = 0,
};

pub const Origin = enum(u32) { start, current, end };
pub const Buffering = enum(u32) { no, line, full };

const max_path_bytes = 4096;
const max_failure_bytes = 80;

/// They share a signature, so that they share an adapter.
const system = struct {
    extern "system" fn openFile(path: [*]const u8, length: u32, mode: u32, unused: u32) Result;
    extern "system" fn closeFile(handle: i32, a: u32, b: u32, c: u32) Result;
    extern "system" fn readFile(handle: i32, into: [*]u8, room: u32, unused: u32) Result;
    extern "system" fn writeFile(handle: i32, bytes: [*]const u8, length: u32, unused: u32) Result;
    extern "system" fn flushFile(handle: i32, a: u32, b: u32, c: u32) Result;
    extern "system" fn bufferFile(handle: i32, buffering: u32, a: u32, b: u32) Result;
    extern "system" fn removeFile(path: [*]const u8, length: u32, a: u32, b: u32) Result;
    extern "system" fn renameFile(from: [*]const u8, from_length: u32, to: [*]const u8, to_length: u32) Result;
    extern "system" fn temporaryFile(into: [*]u8, room: u32, a: u32, b: u32) Result;
    extern "system" fn failureText(number: i32, into: [*]u8, room: u32, unused: u32) Result;
    extern "system" fn seekFile(handle: i32, origin: u32, offset: f64) f64;
};

/// A guest that leaves files for the collector to close gets a collection before it is refused another.
pub fn open(path: []const u8, mode: Mode) Result {
    const handle = system.openFile(path.ptr, path.len, @bitCast(mode), 0);
    if (handle != -too_many_open_files) return handle;

    rt.gc.collect();
    rt.lifetimes.runFinalizers();
    return system.openFile(path.ptr, path.len, @bitCast(mode), 0);
}

pub inline fn close(handle: i32) Result {
    return system.closeFile(handle, 0, 0, 0);
}

/// Gives 0 at the end.
pub inline fn read(handle: i32, into: []u8) Result {
    return system.readFile(handle, into.ptr, into.len, 0);
}

/// The host buffers it, and flushes by the end of its call into the guest.
pub inline fn write(handle: i32, bytes: []const u8) Result {
    return system.writeFile(handle, bytes.ptr, bytes.len, 0);
}

pub inline fn flush(handle: i32) Result {
    return system.flushFile(handle, 0, 0, 0);
}

pub inline fn setBuffering(handle: i32, buffering: Buffering) Result {
    return system.bufferFile(handle, @intFromEnum(buffering), 0, 0);
}

/// The new position, or a failure as in a `Result`.
pub inline fn seek(handle: i32, origin: Origin, offset: i64) i64 {
    return @intFromFloat(system.seekFile(handle, @intFromEnum(origin), @floatFromInt(offset)));
}

pub inline fn remove(path: []const u8) Result {
    return system.removeFile(path.ptr, path.len, 0, 0);
}

pub inline fn rename(from: []const u8, to: []const u8) Result {
    return system.renameFile(from.ptr, from.len, to.ptr, to.len);
}

/// Makes an empty file under a new name, and adds its path to `out`.
pub fn createTemporary(out: *rt.Builder) Result {
    const result = system.temporaryFile(out.reserve(max_path_bytes), max_path_bytes, 0, 0);
    if (result > 0) out.length += @intCast(result);
    return result;
}

/// As C's `strerror`.
pub fn addFailure(out: *rt.Builder, result: Result) void {
    const length = system.failureText(-result, out.reserve(max_failure_bytes), max_failure_bytes, 0);
    out.length += @intCast(length);
}
