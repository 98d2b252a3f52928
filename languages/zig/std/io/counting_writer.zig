const io = @import("../io.zig");

pub fn CountingWriter(comptime WriterType: type) type {
    return struct {
        bytes_written: u64,
        child_stream: WriterType,

        const Self = @This();
        pub const Error = WriterType.Error;
        pub const Writer = io.GenericWriter(*Self, Error, write);

        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }

        pub fn write(self: *Self, bytes: []const u8) Error!usize {
            const len = try self.child_stream.write(bytes);
            self.bytes_written += len;
            return len;
        }
    };
}

pub fn countingWriter(stream: anytype) CountingWriter(@TypeOf(stream)) {
    return .{ .bytes_written = 0, .child_stream = stream };
}
