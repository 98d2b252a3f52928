const std = @import("std");
const expectEqual = std.testing.expectEqual;
const expectError = std.testing.expectError;
const expectEqualSlices = std.testing.expectEqualSlices;

test "bits go out and come back, in either order" {
    inline for (.{ .big, .little }, .{ "\xb5\x78", "\x5d\x15" }) |endian, bytes| {
        var buffer: [2]u8 = undefined;
        var stream = std.io.fixedBufferStream(&buffer);
        var out = std.io.bitWriter(endian, stream.writer());
        try out.writeBits(@as(u3, 5), 3);
        try out.writeBits(@as(u16, if (endian == .big) 0x2af else 0x2ab), 10);
        try out.flushBits();
        try expectEqualSlices(u8, bytes, &buffer);

        stream.reset();
        var in = std.io.bitReader(endian, stream.reader());
        try expectEqual(1, try in.readBitsNoEof(u1, 1));
        try expectEqual(if (endian == .big) 0x6a else 0xae, try in.readBitsNoEof(u8, 8));
        try expectError(error.EndOfStream, in.readBitsNoEof(u8, 8));
    }
}

test "LEB128" {
    var buffer: [32]u8 = undefined;
    var stream = std.io.fixedBufferStream(&buffer);
    try std.leb.writeUleb128(stream.writer(), @as(u32, 300));
    try std.leb.writeIleb128(stream.writer(), @as(i16, -65));
    try std.leb.writeIleb128(stream.writer(), @as(i64, std.math.minInt(i64)));
    try expectEqualSlices(u8, "\xac\x02\xbf\x7f", buffer[0..4]);

    stream.reset();
    try expectError(error.Overflow, std.leb.readUleb128(u8, stream.reader()));
    try expectEqual(-65, try std.leb.readIleb128(i8, stream.reader()));
    try expectEqual(std.math.minInt(i64), try std.leb.readIleb128(i64, stream.reader()));
}

test "readers that count and limit" {
    const Kind = enum(u8) { a = 1 };
    var stream = std.io.fixedBufferStream("\x01\x02\x03\x04\x05\x06");
    var limited = std.io.limitedReader(stream.reader(), 5);
    var counting = std.io.countingReader(limited.reader());
    const reader = counting.reader();

    try expectEqual(.a, try reader.readEnum(Kind, .big));
    try expectError(error.InvalidValue, reader.readEnum(Kind, .big));
    try expectEqual(0x030405, try reader.readVarInt(u32, .big, 3));
    try expectError(error.EndOfStream, reader.readByte());
    try expectEqual(5, counting.bytes_read);
}

test "a big-endian struct from a stream source" {
    const Header = extern struct { kind: enum(u16) { a = 1 }, sizes: [3]u16, scale: f32 };
    var source: std.io.StreamSource = .{ .const_buffer = std.io.fixedBufferStream("?\x00\x01\x00\x02\x00\x03\x01\x00\x3f\x80\x00\x00") };
    try source.seekBy(1);
    try expectEqual(Header{ .kind = .a, .sizes = .{ 2, 3, 256 }, .scale = 1 }, try source.reader().readStructEndian(Header, .big));
    try expectEqual(try source.getEndPos(), try source.getPos());
    try expectError(error.AccessDenied, source.writer().writeByte(0));
}
