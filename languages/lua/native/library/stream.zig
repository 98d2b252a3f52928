//! What a file handle holds. Reading is buffered here, and writing by the host.

const rt = @import("runtime");
const files = rt.files;
const Value = rt.Value;

const buffer_bytes = 8 * 1024 - 64;
const closed = -1;

/// It lies at the start of a `Bytes`, and its buffer after it.
pub const Stream = extern struct {
    handle: i32,
    /// What the last read failed with, or 0.
    failure: files.Result,
    /// The part of the buffer that has not been read.
    start: u32,
    end: u32,
    capacity: u32,

    pub fn create(handle: i32, is_readable: bool) *rt.Bytes {
        // One byte is enough to be told that a stream cannot be read.
        const capacity: u32 = if (is_readable) buffer_bytes else 1;
        const bytes = rt.Bytes.create(@sizeOf(Stream) + capacity);
        bytes.as(Stream).handle = handle;
        bytes.as(Stream).capacity = capacity;
        return bytes;
    }

    pub inline fn isClosed(self: *const Stream) bool {
        return self.handle == closed;
    }

    pub inline fn isStandard(self: *const Stream) bool {
        return self.handle >= files.standard_input and self.handle <= files.standard_error;
    }

    pub fn close(self: *Stream) files.Result {
        defer self.handle = closed;
        return files.close(self.handle);
    }

    /// Some of the bytes that come next, without taking them. There are none at the end, or after a failure.
    pub inline fn peek(self: *Stream) []const u8 {
        if (self.start == self.end) self.fill();
        return rt.heap.after(u8, self)[self.start..self.end];
    }

    pub inline fn skip(self: *Stream, count: u32) void {
        self.start += count;
    }

    /// It polls first, since another task may use the stream meanwhile.
    noinline fn fill(self: *Stream) void {
        rt.pollFor(self.capacity);
        if (self.start != self.end) return;

        const result = files.read(self.handle, rt.heap.after(u8, self)[0..self.capacity]);
        if (result < 0) self.failure = result;
        self.start = 0;
        self.end = @intCast(@max(result, 0));
    }

    pub fn write(self: *Stream, bytes: []const u8) files.Result {
        if (self.start != self.end) _ = self.seek(.current, 0);
        return files.write(self.handle, bytes);
    }

    /// The host's position is past what is still in the buffer.
    pub fn seek(self: *Stream, origin: files.Origin, offset: i64) i64 {
        const position = files.seek(self.handle, origin, if (origin == .current) offset -| (self.end - self.start) else offset);
        if (position >= 0) self.start = self.end;
        return position;
    }
};

pub fn reason(result: files.Result) []const u8 {
    var out = rt.Builder{};
    files.addFailure(&out, result);
    return out.slice();
}

/// `true`, or else `nil`, a message and a number.
pub fn outcome(result: files.Result, path: ?*rt.String) Value {
    if (result >= 0) return .yes;

    var message = rt.Builder{};
    if (path) |given| message.print("{}: ", .{given});
    files.addFailure(&message, result);
    return rt.transfer.give(.{ Value.nil, message.finish(), Value.int(-result) });
}
