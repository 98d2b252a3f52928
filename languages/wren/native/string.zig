//! The primitives of String, and interpolation. Indices count bytes.

const std = @import("std");
const rt = @import("runtime");
const arguments = @import("arguments.zig");
const spanOf = @import("range.zig").spanOf;
const utf8 = @import("utf8.zig");
const String = rt.String;
const Value = rt.Value;

const white_space = " \t\r\n";

fn inRange(value: Value, what: []const u8, comptime max: u32, comptime max_text: []const u8) u32 {
    const number = arguments.whole(value, what);
    if (number < 0) arguments.refuse(what, "cannot be negative");
    if (number > max) arguments.refuse(what, "cannot be greater than " ++ max_text);
    return @intFromFloat(number);
}

pub const statics = struct {
    pub fn @"fromByte(_)"(byte: Value) *String {
        return String.ofByte(@intCast(inRange(byte, "Byte", 0xff, "0xff")));
    }

    pub fn @"fromCodePoint(_)"(value: Value) Value {
        const code_point = inRange(value, "Code point", 0x10ffff, "0x10ffff");
        if (code_point < 0x80) return Value.of(String.ofByte(@intCast(code_point)));

        var out = rt.Builder{};
        out.addCodePoint(code_point);
        return out.finish();
    }
};

inline fn characterAt(string: *String, index: u32) Value {
    const byte = string.bytes()[index];
    return if (byte < 0x80) Value.of(String.ofByte(byte)) else wideCharacterAt(string, index);
}

noinline fn wideCharacterAt(string: *String, index: u32) Value {
    return String.from(utf8.characterAt(string.slice(), index));
}

/// The code points that start within the range, each of them whole.
noinline fn part(string: *String, range: Value) Value {
    const text = string.slice();
    const span = spanOf(range, text.len);
    rt.work.spendOnItems(span.count);
    if (!span.is_backwards and utf8.isAscii(text[span.first..][0..span.count])) {
        return String.from(text[span.first..][0..span.count]);
    }

    var out = rt.Builder{};
    for (0..span.count) |step| {
        rt.poll();
        if (!utf8.isContinuation(text[span.at(step)])) out.add(utf8.characterAt(text, span.at(step)));
    }
    return out.finish();
}

fn nonEmpty(value: Value, what: []const u8) []const u8 {
    if (!value.is(String) or value.as(String).length == 0) arguments.refuse(what, "must be a non-empty string");
    return value.as(String).slice();
}

fn placeOf(string: *String, needle: *String, start: u32) f64 {
    return @floatFromInt(string.indexOf(needle.slice(), start) orelse return -1);
}

fn isAmong(character: []const u8, characters: []const u8) bool {
    rt.poll();
    rt.work.spendOnItems(@intCast(@min(@as(u64, characters.len) * character.len + character.len, 1 << 31)));
    return std.mem.indexOf(u8, characters, character) != null;
}

fn withoutLeading(text: []const u8, characters: []const u8) []const u8 {
    var start: u32 = 0;
    while (start < text.len and isAmong(text[start..utf8.after(text, start)], characters)) {
        start = utf8.after(text, start);
    }
    return text[start..];
}

fn withoutTrailing(text: []const u8, characters: []const u8) []const u8 {
    var end = text.len;
    while (end > 0) {
        var start = end - 1;
        while (start > 0 and utf8.isContinuation(text[start])) start -= 1;
        if (!isAmong(text[start..end], characters)) break;
        end = start;
    }
    return text[0..end];
}

fn charactersFrom(value: Value) []const u8 {
    return arguments.string(value, "Characters").slice();
}

pub const methods = struct {
    pub fn toString(self: Value) Value {
        return self;
    }

    pub fn @"==(_)"(self: *String, other: Value) bool {
        return other.is(String) and self.equals(other.as(String));
    }

    pub fn @"!=(_)"(self: *String, other: Value) bool {
        return !other.is(String) or !self.equals(other.as(String));
    }

    pub fn isEmpty(self: *String) bool {
        return self.length == 0;
    }

    pub fn count(self: *String) u32 {
        const text = self.slice();
        if (text.len == 0) return 0;
        rt.work.spendOnBytes(text.len);

        // Whatever the first byte is, iteration starts at it.
        var total: u32 = 1;
        var at: u32 = 1;
        while (at + 8 <= text.len) : (at += 8) {
            const bytes = std.mem.readInt(u64, text[at..][0..8], .little);
            total += 8 - @popCount(bytes & ~(bytes << 1) & 0x8080_8080_8080_8080);
        }
        for (text[at..]) |byte| total += @intFromBool(!utf8.isContinuation(byte));
        return total;
    }

    pub fn @"[_]"(self: *String, subscript: Value) Value {
        if (!subscript.isFloat()) return part(self, subscript);
        return characterAt(self, arguments.index(subscript, self.length, "Subscript"));
    }

    pub fn @"iterate(_)"(self: *String, cursor: Value) Value {
        const next_byte = arguments.nextIndex(cursor, self.length);
        if (cursor == .nil or next_byte == .no) return next_byte;

        const next = utf8.after(self.slice(), arguments.lowBits(cursor.asFloat()));
        return if (next < self.length) Value.float(@floatFromInt(next)) else .no;
    }

    pub fn @"iteratorValue(_)"(self: *String, cursor: Value) Value {
        return characterAt(self, arguments.index(cursor, self.length, "Iterator"));
    }

    pub fn @"+(_)"(self: *String, other: Value) *String {
        return String.concat(self.slice(), arguments.string(other, "Right operand").slice());
    }

    pub fn @"*(_)"(self: *String, times: Value) *String {
        const result = String.blank(rt.heap.bytesFor(@as(u64, self.length) * arguments.count(times), 1));
        const bytes = result.bytes()[0..result.length];
        if (bytes.len > 0) rt.copyBytes(bytes.ptr, self.slice());

        var filled = self.length;
        while (filled < bytes.len) : (filled *= 2) {
            const more = @min(filled, bytes.len - filled);
            rt.copyBytes(bytes.ptr + filled, bytes[0..more]);
        }
        return result.finish();
    }

    pub fn @"contains(_)"(self: *String, needle: Value) bool {
        return self.indexOf(arguments.string(needle, "Argument").slice(), 0) != null;
    }

    pub fn @"startsWith(_)"(self: *String, prefix: Value) bool {
        return self.hasAt(0, arguments.string(prefix, "Argument").slice());
    }

    pub fn @"endsWith(_)"(self: *String, suffix: Value) bool {
        const text = arguments.string(suffix, "Argument").slice();
        return self.hasAt(self.length -| text.len, text);
    }

    pub fn @"indexOf(_)"(self: *String, needle: Value) f64 {
        return placeOf(self, arguments.string(needle, "Argument"), 0);
    }

    pub fn @"indexOf(_,_)"(self: *String, needle: Value, start: Value) f64 {
        return placeOf(self, arguments.string(needle, "Argument"), arguments.index(start, self.length, "Start"));
    }

    pub fn @"split(_)"(self: *String, value: Value) *rt.List {
        const delimiter = nonEmpty(value, "Delimiter");
        const pieces = rt.List.create(0);
        var start: u32 = 0;
        while (self.indexOf(delimiter, start)) |end| : (start = end + delimiter.len) {
            pieces.append(String.from(self.slice()[start..end]));
            rt.poll();
        }
        pieces.append(String.from(self.slice()[start..]));
        return pieces;
    }

    pub fn @"replace(_,_)"(self: *String, from: Value, to: Value) Value {
        const old = nonEmpty(from, "From");
        const new = arguments.string(to, "To").slice();
        var out = rt.Builder{};
        var start: u32 = 0;
        while (self.indexOf(old, start)) |end| : (start = end + old.len) {
            out.add(self.slice()[start..end]);
            out.add(new);
            rt.poll();
        }
        if (start == 0) return Value.of(self);

        out.add(self.slice()[start..]);
        return out.finish();
    }

    pub fn @"trim()"(self: *String) Value {
        return String.from(withoutTrailing(withoutLeading(self.slice(), white_space), white_space));
    }

    pub fn @"trim(_)"(self: *String, value: Value) Value {
        const characters = charactersFrom(value);
        return String.from(withoutTrailing(withoutLeading(self.slice(), characters), characters));
    }

    pub fn @"trimStart()"(self: *String) Value {
        return String.from(withoutLeading(self.slice(), white_space));
    }

    pub fn @"trimStart(_)"(self: *String, characters: Value) Value {
        return String.from(withoutLeading(self.slice(), charactersFrom(characters)));
    }

    pub fn @"trimEnd()"(self: *String) Value {
        return String.from(withoutTrailing(self.slice(), white_space));
    }

    pub fn @"trimEnd(_)"(self: *String, characters: Value) Value {
        return String.from(withoutTrailing(self.slice(), charactersFrom(characters)));
    }
};

/// Wren joins with `+`, so that is whose error a part gets that is not a string.
fn joinAll(parts: []const Value, separator: []const u8) Value {
    rt.work.spendOnItems(parts.len);
    var length: u64 = 0;
    for (parts) |text| length += arguments.string(text, "Right operand").length + separator.len;
    if (parts.len == 0) return String.from("");

    const result = String.blank(rt.heap.bytesFor(length - separator.len, 1));
    var out = rt.Builder{ .bytes = result.bytes(), .capacity = result.length };
    for (parts, 0..) |text, index| {
        if (index > 0 and separator.len > 0) out.add(separator);
        out.add(text.as(String).slice());
    }
    return Value.of(result.finish());
}

/// The views of a string have public constructors, so what they hold may be anything.
inline fn viewed(value: Value) []const u8 {
    if (!value.is(String)) arguments.refuse("Sequence", "must be of a string");
    return value.as(String).slice();
}

pub const intrinsics = struct {
    pub noinline fn joinShort(a: Value, b: Value, c: Value, d: Value, e: Value) Value {
        return joinAll(&.{ a, b, c, d, e }, "");
    }

    pub noinline fn join(list: Value, separator: Value) Value {
        const parts = list.as(rt.List).slice();
        return joinAll(parts, if (parts.len > 1) arguments.string(separator, "Right operand").slice() else "");
    }

    pub fn byteCount(string: Value) Value {
        return Value.float(@floatFromInt(viewed(string).len));
    }

    pub fn nextByte(string: Value, cursor: Value) Value {
        return arguments.nextIndex(cursor, viewed(string).len);
    }

    pub fn byteAt(string: Value, index: Value) Value {
        const text = viewed(string);
        return Value.float(@floatFromInt(text[arguments.index(index, text.len, "Index")]));
    }

    pub fn codePointAt(string: Value, index: Value) Value {
        const text = viewed(string);
        const code_point = utf8.decode(text[arguments.index(index, text.len, "Index")..]) orelse return Value.float(-1);
        return Value.float(@floatFromInt(code_point.value));
    }
};
