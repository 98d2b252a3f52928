//! The parts of a pattern that match one byte: `.`, a literal, a class such as `%a`, and a set. The locale is "C".

const rt = @import("runtime");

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

/// Each class, and then its complement.
const classes = table: {
    @setEvalBranchQuota(100_000);
    var all = [_]Set{ Set.none, Set.all } ** class_letters.len;
    for (class_letters, 0..) |letter, class| {
        for (0..0x80) |byte| {
            if (!belongs(letter, byte)) continue;
            all[2 * class].bits[byte / 8] ^= 1 << byte % 8;
            all[2 * class + 1].bits[byte / 8] ^= 1 << byte % 8;
        }
    }
    break :table all;
};

/// For the byte after a `%`: one more than its index in `classes`, or 0 if it stands for itself.
const class_numbers = table: {
    var numbers = [_]u8{0} ** 256;
    for (class_letters, 0..) |letter, class| {
        numbers[letter] = 2 * class + 1;
        numbers[letter ^ 0x20] = 2 * class + 2;
    }
    break :table numbers;
};

/// Each row has one bit set, in its middle byte. Every set of one byte is a window on a row.
const single_bits = table: {
    var rows = [_][63]u8{[_]u8{0} ** 63} ** 8;
    for (&rows, 0..) |*row, index| row[31] = 1 << index;
    break :table rows;
};

pub inline fn isIn(comptime letter: u8, byte: u8) bool {
    return classes[class_numbers[letter] - 1].has(byte);
}

pub const Set = extern struct {
    bits: [32]u8,

    pub const none = Set{ .bits = [_]u8{0} ** 32 };
    pub const all = Set{ .bits = [_]u8{0xff} ** 32 };

    pub fn only(byte: u8) *const Set {
        return @ptrCast(&single_bits[byte % 8][31 - byte / 8]);
    }

    /// What `%` and that byte stand for.
    pub fn escaped(byte: u8) *const Set {
        return if (class_numbers[byte] == 0) only(byte) else &classes[class_numbers[byte] - 1];
    }

    pub inline fn has(self: *const Set, byte: u32) bool {
        return @as(u32, self.bits[byte >> 3]) >> @intCast(byte & 7) & 1 != 0;
    }

    inline fn word(self: *const Set, index: usize) *align(1) u64 {
        return @ptrFromInt(@intFromPtr(self) + 8 * index);
    }

    pub fn meets(self: *const Set, other: *const Set) bool {
        var shared: u64 = 0;
        inline for (0..4) |index| shared |= self.word(index).* & other.word(index).*;
        return shared != 0;
    }

    pub fn add(self: *Set, other: *const Set) void {
        inline for (0..4) |index| self.word(index).* |= other.word(index).*;
    }

    pub fn invert(self: *Set) void {
        inline for (0..4) |index| self.word(index).* = ~self.word(index).*;
    }

    /// `members` is what stands between a set's brackets, after any `^`. The `]` follows it.
    pub fn addMembers(self: *Set, members: []const u8) void {
        var at: u32 = 0;
        while (at < members.len) {
            const first = members[at];
            if (first == '%') {
                self.add(escaped(members.ptr[at + 1]));
                at += 2;
            } else if (at + 2 < members.len and members[at + 1] == '-') {
                var byte: u32 = first;
                while (byte <= members[at + 2]) : (byte += 1) self.bits[byte >> 3] |= @as(u8, 1) << @intCast(byte & 7);
                at += 3;
            } else {
                self.add(only(first));
                at += 1;
            }
            if (at >= rt.work.free_bytes) rt.poll();
        }
    }

    /// The first place at or after `start` where whether it has the byte is not `wanted`, or else the end.
    pub inline fn skipWhile(self: *const Set, comptime wanted: bool, text: []const u8, start: u32) u32 {
        var at = start;
        while (at < text.len and self.has(text[at]) == wanted) at += 1;
        countScan(at - start);
        return at;
    }
};

/// For looking at that many bytes, one at a time.
pub inline fn countScan(length: u32) void {
    rt.pollFor(4 * @min(length, 1 << 29));
}
