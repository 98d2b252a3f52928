//! The formats of `read` and `lines`.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const isIn = @import("character_sets.zig").isIn;
const outcome = @import("stream.zig").outcome;
const Builder = rt.Builder;
const Stream = @import("stream.zig").Stream;
const Value = rt.Value;

const max_numeral_length = 200;

/// A value for each format, up to the first that gives `nil`. The first format is the argument at `first_index`.
pub fn readAll(stream: *Stream, formats: []const Value, call: rt.Call, first_index: u32) Value {
    stream.failure = 0;
    if (formats.len <= 1) {
        const value = if (formats.len == 0) readLine(stream, false) else readOne(stream, formats[0], call, first_index);
        return if (stream.failure == 0) value else outcome(stream.failure, null);
    }

    const results = rt.Values.create(formats.len).slice();
    var count: u32 = 0;
    while (count < formats.len and (count == 0 or results[count - 1] != .nil)) : (count += 1) {
        results[count] = readOne(stream, formats[count], call, first_index + count);
    }
    return if (stream.failure == 0) rt.transfer.giveAll(results[0..count]) else outcome(stream.failure, null);
}

fn readOne(stream: *Stream, format: Value, call: rt.Call, index: u32) Value {
    rt.poll();
    if (format.to(rt.String)) |text| {
        return switch (text.bytes()[@intFromBool(text.bytes()[0] == '*')]) {
            'n' => readNumber(stream),
            'l' => readLine(stream, false),
            'L' => readLine(stream, true),
            'a' => readBytes(stream, ~@as(u64, 0)),
            else => lua.argError(call, index, "invalid format", .{}),
        };
    }

    if (lua.toNumber(format) == null) lua.argError(call, index, "string expected, got {}", .{lua.typeName(format)});
    const count = lua.toInteger(format) orelse lua.argError(call, index, "number has no integer representation", .{});
    return if (stream.peek().len == 0) .nil else readBytes(stream, @bitCast(count));
}

fn readBytes(stream: *Stream, most: u64) Value {
    var buffer: [128]u8 = undefined;
    var out = Builder{ .bytes = &buffer, .capacity = buffer.len };

    while (out.length < most) {
        const next = stream.peek();
        if (next.len == 0) break;

        const count: u32 = @intCast(@min(next.len, most - out.length));
        out.add(next[0..count]);
        stream.skip(count);
    }
    return out.finish();
}

fn readLine(stream: *Stream, keeps_newline: bool) Value {
    var out = Builder{};

    while (true) {
        const next = stream.peek();
        if (next.len == 0) return if (out.length == 0) .nil else out.finish();

        var length: u32 = 0;
        while (length < next.len and next[length] != '\n') length += 1;
        if (length == next.len) {
            out.add(next);
            stream.skip(length);
            continue;
        }

        const last = next[0 .. length + @intFromBool(keeps_newline)];
        stream.skip(length + 1);
        if (out.length == 0) return rt.String.from(last);

        out.add(last);
        return out.finish();
    }
}

/// Takes the longest text that could start a numeral, whether or not it turns out to be one.
const Numeral = struct {
    stream: *Stream,
    text: Builder = .{},
    is_too_long: bool = false,

    fn next(self: *Numeral) u8 {
        const bytes = self.stream.peek();
        return if (bytes.len == 0) 0 else bytes[0];
    }

    fn take(self: *Numeral) bool {
        self.is_too_long = self.text.length == max_numeral_length;
        if (self.is_too_long) return false;

        self.text.addByte(self.next());
        self.stream.skip(1);
        return true;
    }

    fn takeEither(self: *Numeral, pair: *const [2]u8) bool {
        const byte = self.next();
        return (byte == pair[0] or byte == pair[1]) and self.take();
    }

    fn takeDigits(self: *Numeral, is_hexadecimal: bool) bool {
        const start = self.text.length;
        while ((if (is_hexadecimal) isIn('x', self.next()) else isIn('d', self.next())) and self.take()) {}
        return self.text.length > start;
    }
};

fn readNumber(stream: *Stream) Value {
    var numeral = Numeral{ .stream = stream };
    while (isIn('s', numeral.next())) stream.skip(1);

    _ = numeral.takeEither("-+");
    const has_zero = numeral.takeEither("00");
    const is_hexadecimal = has_zero and numeral.takeEither("xX");
    const has_whole = numeral.takeDigits(is_hexadecimal) or (has_zero and !is_hexadecimal);
    const has_fraction = numeral.takeEither("..") and numeral.takeDigits(is_hexadecimal);

    if ((has_whole or has_fraction) and numeral.takeEither(if (is_hexadecimal) "pP" else "eE")) {
        _ = numeral.takeEither("-+");
        _ = numeral.takeDigits(false);
    }
    return if (numeral.is_too_long) .nil else lua.toNumber(numeral.text.finish()) orelse .nil;
}
