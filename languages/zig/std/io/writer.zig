const AnyWriter = @import("AnyWriter.zig");
const Endian = @import("../builtin.zig").Endian;
const format = @import("../fmt/format.zig").format;

pub fn GenericWriter(
    comptime Context: type,
    comptime WriteError: type,
    comptime writeFn: fn (context: Context, bytes: []const u8) WriteError!usize,
) type {
    return struct {
        context: Context,

        const Self = @This();
        pub const Error = WriteError;

        pub fn write(self: Self, bytes: []const u8) Error!usize {
            return writeFn(self.context, bytes);
        }

        pub fn writeAll(self: Self, bytes: []const u8) Error!void {
            var done: usize = 0;
            while (done < bytes.len) done += try writeFn(self.context, bytes[done..]);
        }

        pub fn print(self: Self, comptime fmt: []const u8, args: anytype) Error!void {
            if (Context != @import("../fs/File.zig")) return @errorCast(format(self.any(), fmt, args));

            const console = @import("console.zig");
            defer console.flush();
            const gathering: AnyWriter = .{ .context = &self.context.handle, .writeFn = console.gather };
            return @errorCast(format(gathering, fmt, args));
        }

        pub fn writeByte(self: Self, byte: u8) Error!void {
            return self.writeAll(&[1]u8{byte});
        }

        pub fn writeByteNTimes(self: Self, byte: u8, n: usize) Error!void {
            var run: [64]u8 = undefined;
            @memset(&run, byte);
            try self.writeBytesNTimes(&run, n / run.len);
            return self.writeAll(run[0 .. n % run.len]);
        }

        pub fn writeBytesNTimes(self: Self, bytes: []const u8, n: usize) Error!void {
            for (0..n) |_| try self.writeAll(bytes);
        }

        pub fn writeInt(self: Self, comptime T: type, value: T, endian: Endian) Error!void {
            return @errorCast(self.any().writeInt(T, value, endian));
        }

        pub fn writeStruct(self: Self, value: anytype) Error!void {
            return @errorCast(self.any().writeStruct(value));
        }

        /// Inline, so that the result may point into a temporary of the caller.
        pub inline fn any(self: *const Self) AnyWriter {
            return .{ .context = @ptrCast(&self.context), .writeFn = writeErased };
        }

        fn writeErased(erased: *const anyopaque, bytes: []const u8) anyerror!usize {
            const context: *const Context = @ptrCast(@alignCast(erased));
            return writeFn(context.*, bytes);
        }
    };
}
