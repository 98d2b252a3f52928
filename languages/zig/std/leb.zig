//! LEB128: integers in groups of seven bits, lowest first.

const std = @import("std.zig");

fn Roomy(comptime T: type, comptime signedness: std.builtin.Signedness) type {
    return std.meta.Int(signedness, if (T == comptime_int) 128 else @max(8, @bitSizeOf(T)));
}

pub fn writeUleb128(writer: anytype, value: anytype) !void {
    var rest: Roomy(@TypeOf(value), .unsigned) = value;
    while (rest > 0x7f) : (rest >>= 7) try writer.writeByte(@as(u8, @truncate(rest)) | 0x80);
    return writer.writeByte(@intCast(rest));
}

pub fn writeIleb128(writer: anytype, value: anytype) !void {
    var rest: Roomy(@TypeOf(value), .signed) = value;
    while (rest < -0x40 or rest >= 0x40) : (rest >>= 7) try writer.writeByte(@as(u8, @intCast(rest & 0x7f)) | 0x80);
    return writer.writeByte(@intCast(rest & 0x7f));
}

pub fn readUleb128(comptime T: type, reader: anytype) !T {
    return read(T, .unsigned, reader);
}

pub fn readIleb128(comptime T: type, reader: anytype) !T {
    return read(T, .signed, reader);
}

fn read(comptime T: type, comptime signedness: std.builtin.Signedness, reader: anytype) !T {
    const bits = @max(8, @bitSizeOf(T));
    var value: T = 0;
    var shift: u16 = 0;
    while (shift < bits) : (shift += 7) {
        const byte = try reader.readByte();
        const is_last = byte < 0x80;
        const low: u7 = @truncate(byte);
        const group: i8 = if (signedness == .signed and is_last) @as(i7, @bitCast(low)) else low;

        const narrowed = std.math.cast(Roomy(T, signedness), group).?;
        const placed, const overflowed = @shlWithOverflow(narrowed, @as(std.math.Log2Int(@TypeOf(narrowed)), @intCast(shift)));
        if (overflowed != 0) return error.Overflow;
        value |= std.math.cast(T, placed) orelse return error.Overflow;
        if (is_last) return value;
    }
    return error.Overflow;
}

pub const writeULEB128 = writeUleb128;
pub const writeILEB128 = writeIleb128;
pub const readULEB128 = readUleb128;
pub const readILEB128 = readIleb128;
