const io = @import("../io.zig");

/// `Buffer` is `[]u8`, or `[]const u8` for a stream that is only read.
pub fn FixedBufferStream(comptime Buffer: type) type {
    return struct {
        buffer: Buffer,
        pos: usize,

        const Self = @This();
        pub const ReadError = error{};
        pub const WriteError = error{NoSpaceLeft};
        pub const SeekError = error{};
        pub const Reader = io.GenericReader(*Self, ReadError, read);
        pub const Writer = io.GenericWriter(*Self, WriteError, write);

        pub fn reader(self: *Self) Reader {
            return .{ .context = self };
        }

        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }

        pub fn read(self: *Self, buffer: []u8) ReadError!usize {
            const len = @min(buffer.len, self.buffer.len - self.pos);
            @memcpy(buffer[0..len], self.buffer[self.pos..][0..len]);
            self.pos += len;
            return len;
        }

        pub fn write(self: *Self, bytes: []const u8) WriteError!usize {
            const len = @min(bytes.len, self.buffer.len - self.pos);
            if (len == 0 and bytes.len != 0) return error.NoSpaceLeft;

            @memcpy(self.buffer[self.pos..][0..len], bytes[0..len]);
            self.pos += len;
            return len;
        }

        pub fn seekTo(self: *Self, pos: u64) SeekError!void {
            self.pos = @intCast(@min(pos, self.buffer.len));
        }

        pub fn seekBy(self: *Self, amount: i64) SeekError!void {
            return self.seekTo(@intCast(@max(0, @as(i64, @intCast(self.pos)) +| amount)));
        }

        pub fn getPos(self: *Self) SeekError!u64 {
            return self.pos;
        }

        pub fn getEndPos(self: *Self) SeekError!u64 {
            return self.buffer.len;
        }

        pub fn getWritten(self: Self) Buffer {
            return self.buffer[0..self.pos];
        }

        pub fn reset(self: *Self) void {
            self.pos = 0;
        }
    };
}

pub fn fixedBufferStream(buffer: anytype) FixedBufferStream(if (@typeInfo(@TypeOf(buffer)).pointer.is_const) []const u8 else []u8) {
    return .{ .buffer = buffer, .pos = 0 };
}
