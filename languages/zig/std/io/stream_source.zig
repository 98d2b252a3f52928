const io = @import("../io.zig");
const File = @import("../fs/File.zig");

/// One type for streams over writable and read-only memory.
pub const StreamSource = union(enum) {
    buffer: io.FixedBufferStream([]u8),
    const_buffer: io.FixedBufferStream([]const u8),

    pub const ReadError = File.ReadError;
    pub const WriteError = File.WriteError;
    pub const SeekError = error{ Unseekable, AccessDenied, Unexpected };
    pub const GetSeekPosError = SeekError;
    pub const Reader = io.GenericReader(*StreamSource, ReadError, read);
    pub const Writer = io.GenericWriter(*StreamSource, WriteError, write);

    pub fn reader(self: *StreamSource) Reader {
        return .{ .context = self };
    }

    pub fn writer(self: *StreamSource) Writer {
        return .{ .context = self };
    }

    pub fn read(self: *StreamSource, buffer: []u8) ReadError!usize {
        return switch (self.*) {
            inline else => |*stream| stream.read(buffer),
        };
    }

    pub fn write(self: *StreamSource, bytes: []const u8) WriteError!usize {
        return if (self.* == .buffer) self.buffer.write(bytes) else error.AccessDenied;
    }

    pub fn seekTo(self: *StreamSource, pos: u64) SeekError!void {
        return switch (self.*) {
            inline else => |*stream| stream.seekTo(pos),
        };
    }

    pub fn seekBy(self: *StreamSource, amount: i64) SeekError!void {
        return switch (self.*) {
            inline else => |*stream| stream.seekBy(amount),
        };
    }

    pub fn getPos(self: *StreamSource) GetSeekPosError!u64 {
        return switch (self.*) {
            inline else => |*stream| stream.getPos(),
        };
    }

    pub fn getEndPos(self: *StreamSource) GetSeekPosError!u64 {
        return switch (self.*) {
            inline else => |*stream| stream.getEndPos(),
        };
    }
};
