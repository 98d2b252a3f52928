//! A writer of any kind. All printing goes through it, so a formatter is compiled once for all writers.

const AnyWriter = @This();
const Endian = @import("../builtin.zig").Endian;

context: *const anyopaque,
writeFn: *const fn (context: *const anyopaque, bytes: []const u8) anyerror!usize,

pub const Error = anyerror;

pub fn write(self: AnyWriter, bytes: []const u8) anyerror!usize {
    return self.writeFn(self.context, bytes);
}

pub fn writeAll(self: AnyWriter, bytes: []const u8) anyerror!void {
    var done: usize = 0;
    while (done < bytes.len) done += try self.writeFn(self.context, bytes[done..]);
}

pub fn print(self: AnyWriter, comptime fmt: []const u8, args: anytype) anyerror!void {
    return @import("../fmt/format.zig").format(self, fmt, args);
}

pub fn writeByte(self: AnyWriter, byte: u8) anyerror!void {
    return self.writeAll(&[1]u8{byte});
}

pub fn writeByteNTimes(self: AnyWriter, byte: u8, n: usize) anyerror!void {
    return self.writeBytesNTimes(&[1]u8{byte}, n);
}

pub fn writeBytesNTimes(self: AnyWriter, bytes: []const u8, n: usize) anyerror!void {
    for (0..n) |_| try self.writeAll(bytes);
}

pub fn writeInt(self: AnyWriter, comptime T: type, value: T, endian: Endian) anyerror!void {
    var bytes: [@divExact(@bitSizeOf(T), 8)]u8 = undefined;
    @import("../mem.zig").writeInt(T, &bytes, value, endian);
    return self.writeAll(&bytes);
}

pub fn writeStruct(self: AnyWriter, value: anytype) anyerror!void {
    return self.writeAll(@import("../mem.zig").asBytes(&value));
}
