//! Matching a pattern against a string, by backtracking. Positions count from 0.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const sets = @import("character_sets.zig");
const copyOf = @import("string.zig").copyOf;
const Value = rt.Value;

/// Lua's own limits. A level is a capture or a repetition that may have to be tried again.
const max_captures = 32;
const max_depth = 200;

/// In place of a position.
pub const no_match: u32 = 0xffff_ffff;

/// In place of a capture's end.
const unfinished: u32 = 0xffff_ffff;
const position_only: u32 = 0xffff_fffe;

const Capture = struct { start: u32, end: u32 };

pub const Matcher = struct {
    subject: []const u8,
    /// The rest of a string, so a NUL follows it and looking one byte ahead needs no test.
    pattern: []const u8,
    is_anchored: bool,
    /// The last match.
    start: u32,
    end: u32,
    capture_count: u32,
    captures: [max_captures]Capture,

    pub inline fn init(self: *Matcher, subject: []const u8, pattern: []const u8, can_anchor: bool) void {
        self.is_anchored = can_anchor and pattern.ptr[0] == '^';
        self.subject = subject;
        self.pattern = pattern[@intFromBool(self.is_anchored)..];
    }

    /// Finds the first match that starts at or after `from`, other than one that ends at `last_end`.
    pub fn search(self: *Matcher, from: u32, last_end: u32) bool {
        if (from > self.subject.len) return false;

        const needed = if (self.is_anchored) "" else firstNeededItem(self.pattern);

        var start = from;
        while (start <= self.subject.len) : (start += 1) {
            if (needed.len != 0) start = sets.skipWhile(needed, false, self.subject, start);

            self.capture_count = 0;
            const end = self.matchFrom(start, 0, 0);
            if (end != no_match and end != last_end) {
                self.start = start;
                self.end = end;
                return true;
            }
            if (self.is_anchored) break;
        }
        return false;
    }

    /// Where a match of the pattern from `first_item` on ends, if one starts at `start`.
    fn matchFrom(self: *Matcher, start: u32, first_item: u32, depth: u32) u32 {
        if (depth == max_depth) lua.fail("pattern too complex", .{});

        const subject = self.subject;
        const pattern = self.pattern;
        var at = start;
        var next = first_item;

        while (true) {
            rt.poll();
            if (next == pattern.len) return at;

            switch (pattern[next]) {
                '(' => return self.openCapture(at, next + 1, depth + 1),
                ')' => return self.closeCapture(at, next + 1, depth + 1),
                '$' => if (next + 1 == pattern.len) return if (at == subject.len) at else no_match,
                '%' => {
                    const escaped = pattern.ptr[next + 1];
                    if (escaped == 'b' or escaped == 'f' or escaped -% '0' < 10) {
                        const end = specialEnd(pattern, next);
                        at = self.matchSpecial(pattern[next..end], at);
                        if (at == no_match) return no_match;
                        next = end;
                        continue;
                    }
                },
                else => {},
            }

            const end = sets.itemEnd(pattern, next);
            const item = pattern[next..end];
            const suffix = pattern.ptr[end];
            if (at == subject.len or !sets.itemHas(item, subject[at])) {
                if (!isOptional(suffix)) return no_match;
                next = end + 1;
                continue;
            }

            switch (suffix) {
                '*' => return self.matchMost(item, at, at + 1, end + 1, depth + 1),
                '+' => return self.matchMost(item, at + 1, at + 1, end + 1, depth + 1),
                '-' => return self.matchFewest(item, at, end + 1, depth + 1),
                '?' => {
                    const result = self.matchFrom(at + 1, end + 1, depth + 1);
                    if (result != no_match) return result;
                    next = end + 1;
                },
                else => {
                    at += 1;
                    next = end;
                },
            }
        }
    }

    /// The item matches up to `known`, and must go at least to `least`.
    inline fn matchMost(self: *Matcher, item: []const u8, least: u32, known: u32, rest: u32, depth: u32) u32 {
        var at = sets.skipWhile(item, true, self.subject, known);
        while (true) : (at -= 1) {
            const result = self.matchFrom(at, rest, depth);
            if (result != no_match or at == least) return result;
        }
    }

    inline fn matchFewest(self: *Matcher, item: []const u8, start: u32, rest: u32, depth: u32) u32 {
        var at = start;
        while (true) : (at += 1) {
            const result = self.matchFrom(at, rest, depth);
            if (result != no_match or at == self.subject.len or !sets.itemHas(item, self.subject[at])) return result;
        }
    }

    inline fn openCapture(self: *Matcher, at: u32, rest: u32, depth: u32) u32 {
        const index = self.capture_count;
        if (index == max_captures) lua.fail("too many captures", .{});

        const is_position = self.pattern.ptr[rest] == ')';
        self.captures[index] = .{ .start = at, .end = if (is_position) position_only else unfinished };
        self.capture_count = index + 1;

        const result = self.matchFrom(at, rest + @intFromBool(is_position), depth);
        if (result == no_match) self.capture_count = index;
        return result;
    }

    inline fn closeCapture(self: *Matcher, at: u32, rest: u32, depth: u32) u32 {
        var count = self.capture_count;
        while (count > 0 and self.captures[count - 1].end != unfinished) count -= 1;
        if (count == 0) lua.fail("invalid pattern capture", .{});

        self.captures[count - 1].end = at;
        const result = self.matchFrom(at, rest, depth);
        if (result == no_match) self.captures[count - 1].end = unfinished;
        return result;
    }

    /// `%bxy`, `%f[set]` or a back-reference.
    noinline fn matchSpecial(self: *Matcher, item: []const u8, at: u32) u32 {
        const subject = self.subject;
        if (item[1] == 'b') return matchBalanced(subject, at, item[2], item[3]);
        if (item[1] == 'f') {
            const before = if (at == 0) 0 else subject[at - 1];
            return if (!sets.setHas(item[2..], before) and sets.setHas(item[2..], subject.ptr[at])) at else no_match;
        }

        const index = @as(u32, item[1]) -% '1';
        if (index >= self.capture_count or self.captures[index].end == unfinished) failIndex(item[1] - '0');

        const earlier = self.captures[index];
        if (earlier.end == position_only or earlier.end - earlier.start > subject.len - at) return no_match;
        for (subject[earlier.start..earlier.end], at..) |byte, place| {
            if (subject[place] != byte) return no_match;
            rt.poll();
        }
        return at + (earlier.end - earlier.start);
    }

    pub inline fn matched(self: *const Matcher) []const u8 {
        return self.subject[self.start..self.end];
    }

    /// The text of a capture, or null if it is a position. Without captures, the first is the whole match.
    pub fn captureText(self: *const Matcher, index: u32) ?[]const u8 {
        if (index >= self.capture_count) return if (index == 0) self.matched() else failIndex(index + 1);

        const span = self.captures[index];
        if (span.end == unfinished) lua.fail("unfinished capture", .{});
        return if (span.end == position_only) null else self.subject[span.start..span.end];
    }

    pub fn capture(self: *const Matcher, index: u32) Value {
        const text = self.captureText(index) orelse return Value.int(self.captures[index].start + 1);
        return if (text.len == 1) Value.of(rt.String.ofByte(text[0])) else copyOf(text);
    }

    /// Puts the first `count` captures in the transfer values from `before` on, and returns the total.
    pub fn gather(self: *const Matcher, before: u32, count: u32) u32 {
        // Making one may poll, and so overwrite those made earlier.
        var values: [max_captures]Value = undefined;
        for (0..count) |index| values[index] = self.capture(index);
        for (0..count) |index| rt.transfer.values()[before + index] = values[index];
        return before + count;
    }

    /// The captures, or the whole match if there are none, as the result of a call.
    pub inline fn results(self: *const Matcher) Value {
        if (self.capture_count <= 1) return self.capture(0);
        return rt.transfer.gathered(self.gather(0, self.capture_count));
    }
};

fn failIndex(number: u32) noreturn {
    lua.fail("invalid capture index %{}", .{number});
}

inline fn isOptional(suffix: u8) bool {
    return suffix == '*' or suffix == '?' or suffix == '-';
}

/// An item that the first byte of every match is in, or nothing if there is no simple one.
fn firstNeededItem(pattern: []const u8) []const u8 {
    const start: u32 = @intFromBool(pattern.ptr[0] == '(');
    if (start == pattern.len) return "";

    switch (pattern[start]) {
        '(', ')', '$' => return "",
        '%' => switch (pattern.ptr[start + 1]) {
            'b', 'f', '0'...'9' => return "",
            else => {},
        },
        else => {},
    }
    const end = sets.itemEnd(pattern, start);
    return if (isOptional(pattern.ptr[end])) "" else pattern[start..end];
}

noinline fn specialEnd(pattern: []const u8, start: u32) u32 {
    if (pattern[start + 1] == 'b') {
        if (start + 4 > pattern.len) lua.fail("malformed pattern (missing arguments to '%b')", .{});
        return start + 4;
    }
    if (pattern[start + 1] != 'f') return start + 2;

    if (pattern.ptr[start + 2] != '[') lua.fail("missing '[' after '%f' in pattern", .{});
    return sets.itemEnd(pattern, start + 2);
}

fn matchBalanced(subject: []const u8, start: u32, opener: u8, closer: u8) u32 {
    if (start == subject.len or subject[start] != opener) return no_match;

    var open: u32 = 1;
    for (subject[start + 1 ..], start + 2..) |byte, end| {
        if (byte == closer) open -= 1 else if (byte == opener) open += 1;
        if (open == 0) return end;
        rt.poll();
    }
    return no_match;
}
