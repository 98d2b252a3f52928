//! Streams of bits. A big-endian one starts at the top of each byte and of each value, a little-endian one at the bottom.

const std = @import("../std.zig");
const Endian = std.builtin.Endian;

pub fn BitReader(comptime endian: Endian, comptime Reader: type) type {
    return struct {
        reader: Reader,
        bits: u8 = 0,
        /// How many bits of the byte are still unread.
        count: u4 = 0,

        pub fn readBits(self: *@This(), comptime T: type, wanted: u16, got: *u16) !T {
            var value: std.meta.Int(.unsigned, @bitSizeOf(T)) = 0;
            got.* = 0;
            while (got.* < wanted) : (got.* += 1) {
                if (self.count == 0) {
                    self.bits = self.reader.readByte() catch |err| if (err == error.EndOfStream) break else return err;
                    self.count = 8;
                }
                self.count -= 1;
                const bit: u1 = @truncate(self.bits >> @intCast(if (endian == .big) self.count else 7 - self.count));
                value = if (endian == .big) (value +% value) | bit else value | std.math.shl(@TypeOf(value), bit, got.*);
            }
            return @bitCast(value);
        }

        pub fn readBitsNoEof(self: *@This(), comptime T: type, wanted: u16) !T {
            var got: u16 = undefined;
            const value = try self.readBits(T, wanted, &got);
            return if (got < wanted) error.EndOfStream else value;
        }

        pub fn alignToByte(self: *@This()) void {
            self.count = 0;
        }
    };
}

pub fn bitReader(comptime endian: Endian, reader: anytype) BitReader(endian, @TypeOf(reader)) {
    return .{ .reader = reader };
}

pub fn BitWriter(comptime endian: Endian, comptime Writer: type) type {
    return struct {
        writer: Writer,
        bits: u8 = 0,
        count: u4 = 0,

        pub fn writeBits(self: *@This(), value: anytype, count: u16) !void {
            const pattern: std.meta.Int(.unsigned, @bitSizeOf(@TypeOf(value))) = @bitCast(value);
            for (0..count) |index| {
                const bit: u8 = @intCast(std.math.shr(@TypeOf(pattern), pattern, if (endian == .big) count - 1 - index else index) & 1);
                self.bits |= bit << @intCast(if (endian == .big) 7 - self.count else self.count);
                self.count += 1;
                if (self.count == 8) try self.flushBits();
            }
        }

        /// Fills the rest of the byte with zeros.
        pub fn flushBits(self: *@This()) !void {
            if (self.count == 0) return;
            try self.writer.writeByte(self.bits);
            self.bits = 0;
            self.count = 0;
        }
    };
}

pub fn bitWriter(comptime endian: Endian, writer: anytype) BitWriter(endian, @TypeOf(writer)) {
    return .{ .writer = writer };
}
