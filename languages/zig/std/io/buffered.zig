const io = @import("../io.zig");

pub fn BufferedWriter(comptime buffer_size: usize, comptime WriterType: type) type {
    return struct {
        unbuffered_writer: WriterType,
        buf: [buffer_size]u8 = undefined,
        end: usize = 0,

        const Self = @This();
        pub const Error = WriterType.Error;
        pub const Writer = io.GenericWriter(*Self, Error, write);

        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }

        pub fn flush(self: *Self) Error!void {
            try self.unbuffered_writer.writeAll(self.buf[0..self.end]);
            self.end = 0;
        }

        pub fn write(self: *Self, bytes: []const u8) Error!usize {
            if (bytes.len > buffer_size - self.end) try self.flush();
            if (bytes.len > buffer_size) return self.unbuffered_writer.write(bytes);

            @memcpy(self.buf[self.end..][0..bytes.len], bytes);
            self.end += bytes.len;
            return bytes.len;
        }
    };
}

pub fn bufferedWriter(stream: anytype) BufferedWriter(4096, @TypeOf(stream)) {
    return .{ .unbuffered_writer = stream };
}

pub fn BufferedReader(comptime buffer_size: usize, comptime ReaderType: type) type {
    return struct {
        unbuffered_reader: ReaderType,
        buf: [buffer_size]u8 = undefined,
        start: usize = 0,
        end: usize = 0,

        const Self = @This();
        pub const Error = ReaderType.Error;
        pub const Reader = io.GenericReader(*Self, Error, read);

        pub fn reader(self: *Self) Reader {
            return .{ .context = self };
        }

        pub fn read(self: *Self, buffer: []u8) Error!usize {
            if (self.start == self.end) {
                self.end = try self.unbuffered_reader.read(&self.buf);
                self.start = 0;
            }

            const len = @min(buffer.len, self.end - self.start);
            @memcpy(buffer[0..len], self.buf[self.start..][0..len]);
            self.start += len;
            return len;
        }
    };
}

pub fn bufferedReader(stream: anytype) BufferedReader(4096, @TypeOf(stream)) {
    return .{ .unbuffered_reader = stream };
}

pub fn bufferedReaderSize(comptime size: usize, stream: anytype) BufferedReader(size, @TypeOf(stream)) {
    return .{ .unbuffered_reader = stream };
}
