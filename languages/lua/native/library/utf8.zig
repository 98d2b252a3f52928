//! The library `utf8`.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const arguments = @import("arguments.zig");
const isContinuation = rt.utf8.isContinuation;
const Call = rt.Call;
const Value = rt.Value;

pub fn open() *rt.Table {
    const library = lua.newLibrary(functions);
    lua.setField(library, "charpattern", rt.String.from("[\x00-\x7f\xc2-\xfd][\x80-\xbf]*"));
    return library;
}

const invalid = "invalid UTF-8 code";
const max_unicode = 0x10_ffff;
const max_lax = 0x7fff_ffff;

/// By length. A smaller code point has a shorter form.
const least_values = [_]u32{ 0, 0, 0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000 };

/// A lax reading takes surrogates, and the forms of five and six bytes.
inline fn decode(text: []const u8, is_lax: bool) ?rt.utf8.CodePoint {
    if (text[0] < 0x80) return .{ .value = text[0], .length = 1 };

    const code = rt.utf8.decode(text, least_values.len - 1) orelse return null;
    if (code.value < least_values[code.length]) return null;
    return if (is_lax or (code.value <= max_unicode and code.value & ~@as(u32, 0x7ff) != 0xd800)) code else null;
}

/// Counted from 1, and 0 for anything before the start.
fn positionOf(call: Call, index: u32, default: i64, length: u32) i64 {
    const given = lua.optInteger(call, index, default);
    return if (given >= 0) given else @max(given + length + 1, 0);
}

const functions = struct {
    pub noinline fn char(call: Call) Value {
        var buffer: [64]u8 = undefined;
        var out = rt.Builder{ .bytes = &buffer, .capacity = buffer.len };
        for (0..call.count) |index| {
            const code = lua.checkInteger(call, index);
            if (code < 0 or code > max_lax) lua.argError(call, index, "value out of range", .{});
            out.addCodePoint(@intCast(code));
        }

        rt.pollFor(call.count * @sizeOf(Value));
        return out.finish();
    }

    pub noinline fn len(call: Call) Value {
        const text = lua.checkString(call, 0).slice();
        const first = positionOf(call, 1, 1, text.len);
        const last = positionOf(call, 2, -1, text.len);
        if (first < 1 or first - 1 > text.len) lua.argError(call, 1, "initial position out of bounds", .{});
        if (last > text.len) lua.argError(call, 2, "final position out of bounds", .{});

        var count: u32 = 0;
        var at: u32 = @intCast(first - 1);
        while (at < last) : (count += 1) {
            const code = decode(text[at..], call.d.isTruthy()) orelse return rt.transfer.give(.{ Value.nil, Value.int(at + 1) });
            at += code.length;
            rt.poll();
        }
        return Value.int(count);
    }

    pub noinline fn codepoint(call: Call) Value {
        const text = lua.checkString(call, 0).slice();
        const first = positionOf(call, 1, 1, text.len);
        const last = positionOf(call, 2, first, text.len);
        if (first < 1) lua.argError(call, 1, "out of bounds", .{});
        if (last > text.len) lua.argError(call, 2, "out of bounds", .{});
        if (first > last) return rt.transfer.none;

        const most: u32 = @intCast(last - first + 1);
        if (most >= arguments.max_results) lua.fail("stack overflow (string slice too long)", .{});
        rt.pollFor(most * @sizeOf(Value));
        rt.transfer.reserve(most);

        var count: u32 = 0;
        var at: u32 = @intCast(first - 1);
        while (at < last) : (count += 1) {
            const code = decode(text[at..], call.d.isTruthy()) orelse lua.fail(invalid, .{});
            rt.transfer.values()[count] = Value.int(code.value);
            at += code.length;
        }
        return rt.transfer.gathered(count);
    }

    /// It reads the NUL after the string as the start of one more character.
    pub noinline fn offset(call: Call) Value {
        const text = lua.checkString(call, 0).slice();
        const count = lua.checkInteger(call, 1);
        const position = positionOf(call, 2, if (count >= 0) 1 else text.len + 1, text.len);
        if (position < 1 or position - 1 > text.len) lua.argError(call, 2, "position out of bounds", .{});

        var at: u32 = @intCast(position - 1);
        if (count == 0) return Value.int(startOfCharacter(text, at) + 1);
        if (isContinuation(text.ptr[at])) lua.fail("initial position is a continuation byte", .{});

        var steps = @abs(count) - @intFromBool(count > 0);
        while (steps > 0) : (steps -= 1) {
            if (at == if (count > 0) text.len else 0) return .nil;
            at = if (count > 0) pastContinuations(text, at + 1) else startOfCharacter(text, at - 1);
            rt.poll();
        }
        return Value.int(at + 1);
    }

    pub noinline fn codes(call: Call) Value {
        const text = lua.checkString(call, 0);
        if (isContinuation(text.bytes()[0])) lua.argError(call, 0, invalid, .{});

        const next = rt.Function.native(if (call.b.isTruthy()) &nextLax else &nextStrict, &.{});
        return rt.transfer.give(.{ Value.of(next), Value.of(text), Value.int(0) });
    }
};

fn startOfCharacter(text: []const u8, inside: u32) u32 {
    var at = inside;
    while (at > 0 and isContinuation(text.ptr[at])) : (at -= 1) rt.poll();
    return at;
}

fn pastContinuations(text: []const u8, from: u32) u32 {
    var at = from;
    while (isContinuation(text.ptr[at])) : (at += 1) rt.poll();
    return at;
}

noinline fn nextStrict(call: Call) Value {
    return nextCode(call, false);
}

noinline fn nextLax(call: Call) Value {
    return nextCode(call, true);
}

inline fn nextCode(call: Call, is_lax: bool) Value {
    const text = lua.checkString(call, 0).slice();
    const previous: u64 = @bitCast(if (call.b.isInt()) call.b.asInt() else lua.toInteger(call.b) orelse 0);
    if (previous >= text.len) return rt.transfer.none;

    const at = pastContinuations(text, @intCast(previous));
    if (at == text.len) return rt.transfer.none;

    const code = decode(text[at..], is_lax) orelse lua.fail(invalid, .{});
    if (isContinuation(text.ptr[at + code.length])) lua.fail(invalid, .{});
    return rt.transfer.give(.{ Value.int(at + 1), Value.int(code.value) });
}
