const rt = @import("runtime.zig");
const copyBytes = @import("storage.zig").copyBytes;

/// Most strings that are built are a line or less.
const first_capacity = 120;

/// Builds a string. Its buffer is garbage like any other, so an error needs no clean-up.
pub const Builder = struct {
    bytes: [*]u8 = undefined,
    length: u32 = 0,
    capacity: u32 = 0,

    pub inline fn slice(self: *const Builder) []u8 {
        return self.bytes[0..self.length];
    }

    pub fn finish(self: *const Builder) rt.Value {
        return rt.String.from(self.slice());
    }

    /// Room for `count` more bytes, which the caller writes and then adds to `length`.
    pub inline fn reserve(self: *Builder, count: u32) [*]u8 {
        if (count > self.capacity - self.length) self.grow(count);
        return self.bytes + self.length;
    }

    pub inline fn addByte(self: *Builder, byte: u8) void {
        self.reserve(1)[0] = byte;
        self.length += 1;
    }

    pub fn add(self: *Builder, text: []const u8) void {
        copyBytes(self.reserve(text.len), text);
        self.length += text.len;
    }

    pub fn addRepeated(self: *Builder, byte: u8, count: u32) void {
        // A bulk fill is a call into the engine, which a little padding does not repay.
        const room = self.reserve(count)[0..count];
        if (count > 16) @memset(room, byte) else for (room) |*each| each.* = byte;
        self.length += count;
    }

    /// As UTF-8, in its original form that reaches 2^31.
    pub fn addCodePoint(self: *Builder, code: u32) void {
        if (code < 0x80) return self.addByte(@intCast(code));

        var tail: u5 = 1;
        while (code >> (5 * tail + 6) != 0) tail += 1;
        self.addByte(@truncate(@as(u32, 0xff80) >> tail | code >> (6 * tail)));
        while (tail > 0) {
            tail -= 1;
            self.addByte(@intCast(0x80 | ((code >> (6 * tail)) & 0x3f)));
        }
    }

    /// Each `{}` takes the next argument: an integer, text, a `*String`, or a value that is a string.
    pub fn print(self: *Builder, comptime format: []const u8, args: anytype) void {
        comptime var start = 0;
        comptime var next = 0;
        inline for (format, 0..) |byte, index| {
            if (byte != '{' or index + 1 == format.len or format[index + 1] != '}') continue;

            if (index > start) self.add(format[start..index]);
            self.addAny(args[next]);
            start = index + 2;
            next += 1;
        }
        if (next != args.len) @compileError("the format and its arguments differ in number");
        if (start < format.len) self.add(format[start..]);
    }

    inline fn addAny(self: *Builder, item: anytype) void {
        const T = @TypeOf(item);
        if (T == rt.Value) return self.add(item.as(rt.String).slice());
        if (T == *rt.String or T == *const rt.String) return self.add(item.slice());
        if (T == [*:0]const u8) return self.addTerminated(item);

        switch (@typeInfo(T)) {
            .int, .comptime_int => rt.numbers.addInteger(self, @intCast(item)),
            else => self.add(item),
        }
    }

    fn addTerminated(self: *Builder, text: [*:0]const u8) void {
        var length: usize = 0;
        while (text[length] != 0) length += 1;
        self.add(text[0..length]);
    }

    noinline fn grow(self: *Builder, count: u32) void {
        const needed = rt.heap.bytesFor(@as(u64, self.length) + count, 1);
        const capacity = @max(needed, @min(2 * self.capacity, rt.heap.max_object_bytes), first_capacity);
        const bytes = rt.Bytes.create(capacity).slice().ptr;
        copyBytes(bytes, self.slice());
        self.bytes = bytes;
        self.capacity = capacity;
    }
};
