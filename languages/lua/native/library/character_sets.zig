//! The parts of a pattern that match one byte: `.`, a literal, a class such as `%a`, and a set. The locale is "C".

const rt = @import("runtime");
const lua = @import("../lua.zig");

const class_letters = "acdglpsuwxz";

fn belongs(letter: u8, byte: u8) bool {
    const is_lower = byte >= 'a' and byte <= 'z';
    const is_upper = byte >= 'A' and byte <= 'Z';
    const is_digit = byte >= '0' and byte <= '9';
    const is_graphic = byte > ' ' and byte < 0x7f;
    return switch (letter) {
        'a' => is_lower or is_upper,
        'c' => byte < ' ' or byte == 0x7f,
        'd' => is_digit,
        'g' => is_graphic,
        'l' => is_lower,
        'p' => is_graphic and !is_lower and !is_upper and !is_digit,
        's' => byte == ' ' or (byte >= '\t' and byte <= '\r'),
        'u' => is_upper,
        'w' => is_lower or is_upper or is_digit,
        'x' => is_digit or (byte | 0x20 >= 'a' and byte | 0x20 <= 'f'),
        else => byte == 0,
    };
}

const complement_shift = 16;

/// For each byte, a bit for each class that has it, and above those a bit for each that does not.
const memberships = table: {
    @setEvalBranchQuota(100_000);
    var bits = [_]u32{0xffff << complement_shift} ** 256;
    for (bits[0..0x80], 0..) |*each, byte| {
        for (class_letters, 0..) |letter, class| {
            if (belongs(letter, byte)) each.* ^= (1 | 1 << complement_shift) << class;
        }
    }
    break :table bits;
};

/// For the byte after a `%`: the bit of the class that it names, or 0 if it stands for itself.
const class_bits = table: {
    var bits = [_]u32{0} ** 256;
    for (class_letters, 0..) |letter, class| {
        bits[letter] = 1 << class;
        bits[letter ^ 0x20] = 1 << (class + complement_shift);
    }
    break :table bits;
};

inline fn escapeHas(escaped: u8, byte: u8) bool {
    const bit = class_bits[escaped];
    return if (bit == 0) escaped == byte else memberships[byte] & bit != 0;
}

pub inline fn isIn(comptime letter: u8, byte: u8) bool {
    return memberships[byte] & class_bits[letter] != 0;
}

/// Where the item that starts at `start` ends.
pub inline fn itemEnd(pattern: []const u8, start: u32) u32 {
    if (pattern[start] == '[') return setEnd(pattern, start);
    if (pattern[start] != '%') return start + 1;

    if (start + 1 == pattern.len) lua.fail("malformed pattern (ends with '%')", .{});
    return start + 2;
}

/// The first byte of a set is never its end, even if it is `]`.
fn setEnd(pattern: []const u8, start: u32) u32 {
    var at = start + 1;
    if (at < pattern.len and pattern[at] == '^') at += 1;

    while (at < pattern.len) {
        at += if (pattern[at] == '%') 2 else 1;
        if (at < pattern.len and pattern[at] == ']') {
            rt.pollFor(at - start);
            return at + 1;
        }
    }
    lua.fail("malformed pattern (missing ']')", .{});
}

pub inline fn itemHas(item: []const u8, byte: u8) bool {
    const first = item[0];
    if (item.len == 1) return first == byte or first == '.';
    if (first == '%') return escapeHas(item[1], byte);

    rt.pollFor(item.len);
    return setHas(item, byte);
}

/// `set` has its brackets.
pub fn setHas(set: []const u8, byte: u8) bool {
    const is_negated = set[1] == '^';
    const end = set.len - 1;
    var at: u32 = if (is_negated) 2 else 1;

    while (at < end) {
        const first = set[at];
        if (first == '%') {
            if (escapeHas(set[at + 1], byte)) return !is_negated;
            at += 2;
        } else if (set[at + 1] == '-' and at + 2 < end) {
            if (first <= byte and byte <= set[at + 2]) return !is_negated;
            at += 3;
        } else {
            if (first == byte) return !is_negated;
            at += 1;
        }
    }
    return is_negated;
}

/// The first place at or after `start` where whether `item` has the byte is not `wanted`, or else the end.
pub fn skipWhile(item: []const u8, wanted: bool, text: []const u8, start: u32) u32 {
    if (wanted and item[0] == '.') return text.len;

    var at = start;
    if (item[0] == '[') {
        while (at < text.len and setHas(item, text[at]) == wanted) : (at += 1) {
            rt.poll();
            rt.pollFor(item.len);
        }
        return at;
    }

    const last = item[item.len - 1];
    const bit = if (item.len == 2) class_bits[last] else 0;
    if (bit != 0) {
        while (at < text.len and (memberships[text[at]] & bit != 0) == wanted) at += 1;
    } else if (item[0] != '.') {
        while (at < text.len and (text[at] == last) == wanted) at += 1;
    }
    rt.pollFor(4 * @min(at - start, 1 << 29));
    return at;
}
