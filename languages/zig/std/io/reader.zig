const std = @import("../std.zig");
const Allocator = std.mem.Allocator;

const Erased = struct {
    pointer: *const anyopaque,
    readFn: *const fn (context: *const anyopaque, buffer: []u8) anyerror!usize,

    fn read(self: Erased, buffer: []u8) anyerror!usize {
        return self.readFn(self.pointer, buffer);
    }
};

pub const AnyReader = GenericReader(Erased, anyerror, Erased.read);

pub fn GenericReader(
    comptime Context: type,
    comptime ReadError: type,
    comptime readFn: fn (context: Context, buffer: []u8) ReadError!usize,
) type {
    return struct {
        context: Context,

        const Self = @This();
        pub const Error = ReadError;
        pub const NoEofError = ReadError || error{EndOfStream};
        const LineError = ReadError || error{StreamTooLong};

        pub fn read(self: Self, buffer: []u8) Error!usize {
            return readFn(self.context, buffer);
        }

        pub fn readAll(self: Self, buffer: []u8) Error!usize {
            return self.readAtLeast(buffer, buffer.len);
        }

        pub fn readAtLeast(self: Self, buffer: []u8, len: usize) Error!usize {
            var done: usize = 0;
            while (done < len) {
                const got = try self.read(buffer[done..]);
                if (got == 0) break;
                done += got;
            }
            return done;
        }

        pub fn readNoEof(self: Self, buffer: []u8) NoEofError!void {
            if (try self.readAll(buffer) < buffer.len) return error.EndOfStream;
        }

        fn nextByte(self: Self) Error!?u8 {
            var byte: [1]u8 = undefined;
            return if (try self.read(&byte) == 0) null else byte[0];
        }

        pub fn readByte(self: Self) NoEofError!u8 {
            return try self.nextByte() orelse error.EndOfStream;
        }

        pub fn readByteSigned(self: Self) NoEofError!i8 {
            return @bitCast(try self.readByte());
        }

        pub fn readBytesNoEof(self: Self, comptime len: usize) NoEofError![len]u8 {
            var bytes: [len]u8 = undefined;
            try self.readNoEof(&bytes);
            return bytes;
        }

        pub fn readInt(self: Self, comptime T: type, endian: std.builtin.Endian) NoEofError!T {
            const bytes = try self.readBytesNoEof(@divExact(@bitSizeOf(T), 8));
            return std.mem.readInt(T, &bytes, endian);
        }

        pub fn readStruct(self: Self, comptime T: type) NoEofError!T {
            var value: T = undefined;
            try self.readNoEof(std.mem.asBytes(&value));
            return value;
        }

        pub fn readStructEndian(self: Self, comptime T: type, endian: std.builtin.Endian) NoEofError!T {
            var value = try self.readStruct(T);
            if (endian == .big) std.mem.byteSwapAllFields(T, &value);
            return value;
        }

        pub fn readVarInt(self: Self, comptime T: type, endian: std.builtin.Endian, size: usize) NoEofError!T {
            var bytes: [@sizeOf(T)]u8 = undefined;
            try self.readNoEof(bytes[0..size]);
            return std.mem.readVarInt(T, bytes[0..size], endian);
        }

        pub fn readEnum(self: Self, comptime E: type, endian: std.builtin.Endian) (NoEofError || error{InvalidValue})!E {
            return std.meta.intToEnum(E, try self.readInt(std.meta.Tag(E), endian)) catch error.InvalidValue;
        }

        pub fn readAllArrayList(self: Self, list: *std.ArrayList(u8), max_append_size: usize) (LineError || Allocator.Error)!void {
            const start = list.items.len;
            while (true) {
                try list.ensureUnusedCapacity(4096);
                const got = try self.read(list.unusedCapacitySlice());
                if (got == 0) return;

                list.items.len += got;
                if (list.items.len - start > max_append_size) {
                    list.shrinkAndFree(start + max_append_size);
                    return error.StreamTooLong;
                }
            }
        }

        pub fn readAllAlloc(self: Self, allocator: Allocator, max_size: usize) (LineError || Allocator.Error)![]u8 {
            var list = std.ArrayList(u8).init(allocator);
            defer list.deinit();
            try self.readAllArrayList(&list, max_size);
            return list.toOwnedSlice();
        }

        pub fn streamUntilDelimiter(self: Self, writer: anytype, delimiter: u8, max_size: ?usize) (NoEofError || LineError || @TypeOf(writer).Error)!void {
            for (0..max_size orelse std.math.maxInt(usize)) |_| {
                const byte = try self.readByte();
                if (byte == delimiter) return;
                try writer.writeByte(byte);
            }
            return error.StreamTooLong;
        }

        pub fn readUntilDelimiter(self: Self, buffer: []u8, delimiter: u8) (NoEofError || LineError)![]u8 {
            for (buffer, 0..) |*slot, len| {
                slot.* = try self.readByte();
                if (slot.* == delimiter) return buffer[0..len];
            }
            return error.StreamTooLong;
        }

        pub fn readUntilDelimiterOrEof(self: Self, buffer: []u8, delimiter: u8) LineError!?[]u8 {
            for (buffer, 0..) |*slot, len| {
                slot.* = try self.nextByte() orelse return if (len == 0) null else buffer[0..len];
                if (slot.* == delimiter) return buffer[0..len];
            }
            return error.StreamTooLong;
        }

        pub fn readUntilDelimiterArrayList(self: Self, list: *std.ArrayList(u8), delimiter: u8, max_size: usize) (NoEofError || LineError || Allocator.Error)!void {
            list.clearRetainingCapacity();
            return self.streamUntilDelimiter(list.writer(), delimiter, max_size);
        }

        pub fn readUntilDelimiterAlloc(self: Self, allocator: Allocator, delimiter: u8, max_size: usize) (NoEofError || LineError || Allocator.Error)![]u8 {
            var list = std.ArrayList(u8).init(allocator);
            defer list.deinit();
            try self.streamUntilDelimiter(list.writer(), delimiter, max_size);
            return list.toOwnedSlice();
        }

        pub fn readUntilDelimiterOrEofAlloc(self: Self, allocator: Allocator, delimiter: u8, max_size: usize) (LineError || Allocator.Error)!?[]u8 {
            var list = std.ArrayList(u8).init(allocator);
            defer list.deinit();
            while (list.items.len < max_size) {
                const byte = try self.nextByte() orelse if (list.items.len == 0) return null else delimiter;
                if (byte == delimiter) return try list.toOwnedSlice();
                try list.append(byte);
            }
            return error.StreamTooLong;
        }

        pub fn skipUntilDelimiterOrEof(self: Self, delimiter: u8) Error!void {
            while (try self.nextByte()) |byte| {
                if (byte == delimiter) return;
            }
        }

        pub fn skipBytes(self: Self, count: u64, comptime _: struct { buf_size: usize = 512 }) NoEofError!void {
            var rest = count;
            while (rest > 0) : (rest -= 1) _ = try self.readByte();
        }

        pub fn isBytes(self: Self, expected: []const u8) NoEofError!bool {
            var same = true;
            for (expected) |byte| same = try self.readByte() == byte and same;
            return same;
        }

        /// Inline, so that the result may point into a temporary of the caller.
        pub inline fn any(self: *const Self) AnyReader {
            return .{ .context = .{ .pointer = @ptrCast(&self.context), .readFn = readErased } };
        }

        fn readErased(erased: *const anyopaque, buffer: []u8) anyerror!usize {
            const context: *const Context = @ptrCast(@alignCast(erased));
            return readFn(context.*, buffer);
        }
    };
}
