//! Readers that count what passes through them.

const io = @import("../io.zig");

pub fn CountingReader(comptime ReaderType: type) type {
    return struct {
        child_reader: ReaderType,
        bytes_read: u64 = 0,

        pub const Error = ReaderType.Error;
        pub const Reader = io.GenericReader(*@This(), Error, read);

        pub fn reader(self: *@This()) Reader {
            return .{ .context = self };
        }

        pub fn read(self: *@This(), buffer: []u8) Error!usize {
            const len = try self.child_reader.read(buffer);
            self.bytes_read += len;
            return len;
        }
    };
}

pub fn countingReader(reader: anytype) CountingReader(@TypeOf(reader)) {
    return .{ .child_reader = reader };
}

pub fn LimitedReader(comptime ReaderType: type) type {
    return struct {
        inner_reader: ReaderType,
        bytes_left: u64,

        pub const Error = ReaderType.Error;
        pub const Reader = io.GenericReader(*@This(), Error, read);

        pub fn reader(self: *@This()) Reader {
            return .{ .context = self };
        }

        pub fn read(self: *@This(), buffer: []u8) Error!usize {
            const len = try self.inner_reader.read(buffer[0..@min(buffer.len, self.bytes_left)]);
            self.bytes_left -= len;
            return len;
        }
    };
}

pub fn limitedReader(reader: anytype, limit: u64) LimitedReader(@TypeOf(reader)) {
    return .{ .inner_reader = reader, .bytes_left = limit };
}
