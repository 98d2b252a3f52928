//! Matching a pattern against a string, by backtracking. Positions count from 0.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const compiling = @import("pattern_steps.zig");
const copyOf = @import("string.zig").copyOf;
const sets = @import("character_sets.zig");
const max_captures = compiling.max_captures;
const Step = compiling.Step;
const Value = rt.Value;

/// Lua's own limit. A level is a capture or a repetition that has matched.
const max_depth = 200;

/// In place of a position.
pub const no_match: u32 = 0xffff_ffff;

const Capture = struct { start: u32, end: u32 };

pub const Matcher = struct {
    subject: []const u8,
    program: *const compiling.Program,
    /// The last match.
    start: u32,
    end: u32,
    /// Each is written on the way to a match, so backtracking has nothing to undo.
    captures: [max_captures]Capture,

    /// `compiled` is from pattern_steps.zig.
    pub inline fn init(self: *Matcher, subject: []const u8, compiled: *rt.Bytes) void {
        self.subject = subject;
        self.program = compiled.as(compiling.Program);
    }

    pub inline fn captureCount(self: *const Matcher) u32 {
        return self.program.capture_count;
    }

    /// Finds the first match that starts at or after `from`, other than one that ends at `last_end`.
    pub fn search(self: *Matcher, from: u32, last_end: u32) bool {
        const steps = self.program.steps();
        const is_anchored = self.program.is_anchored;

        var start = from;
        while (start <= self.subject.len) : (start += 1) {
            if (!is_anchored) start = steps[0].needs.skipWhile(false, self.subject, start);

            const end = self.matchFrom(start, steps, 0);
            if (end != no_match and end != last_end) {
                self.start = start;
                self.end = end;
                return true;
            }
            if (is_anchored) break;
        }
        return false;
    }

    /// Where a match of the steps from `first` on ends, if one starts at `start`.
    fn matchFrom(self: *Matcher, start: u32, first: [*]const Step, first_depth: u32) u32 {
        const subject = self.subject;
        var at = start;
        var depth = first_depth;
        var rest = first;

        while (true) {
            rt.poll();
            if (depth == max_depth) lua.fail("pattern too complex", .{});

            const step = &rest[0];
            rest += 1;
            switch (step.action) {
                .accept => return at,
                .at_end => return if (at == subject.len) at else no_match,
                .one => {
                    if (!isNext(step.set, subject, at)) return no_match;
                    at += 1;
                },
                .open, .position => {
                    self.captures[step.operand].start = at;
                    depth += 1;
                },
                .close => {
                    self.captures[step.operand].end = at;
                    depth += 1;
                },
                .optional => if (isNext(step.set, subject, at)) {
                    const result = self.matchFrom(at + 1, rest, depth + 1);
                    if (result != no_match) return result;
                },
                .most, .some => if (isNext(step.set, subject, at)) {
                    const least = at + @intFromBool(step.action == .some);
                    at = if (step.set == &sets.Set.all) subject.len else step.set.skipWhile(true, subject, at + 1);
                    depth += 1;
                    if (!step.keeps_all) return self.giveBack(least, at, rest, depth);
                } else if (step.action == .some) return no_match,
                .fewest => if (isNext(step.set, subject, at)) return self.matchFewest(step.set, at, rest, depth + 1),
                else => {
                    at = self.matchSpecial(step, at);
                    if (at == no_match) return no_match;
                },
            }
        }
    }

    /// Tries the rest from `most` down to `least`.
    inline fn giveBack(self: *Matcher, least: u32, most: u32, rest: [*]const Step, depth: u32) u32 {
        const subject = self.subject;
        const needs = rest[0].needs;
        var at = most;
        while (true) : (at -= 1) {
            const begun = at;
            while (at > least and at < subject.len and !needs.has(subject[at])) at -= 1;
            sets.countScan(begun - at);

            const result = self.matchFrom(at, rest, depth);
            if (result != no_match or at == least) return result;
        }
    }

    inline fn matchFewest(self: *Matcher, set: *const sets.Set, start: u32, rest: [*]const Step, depth: u32) u32 {
        const subject = self.subject;
        const needs = rest[0].needs;
        var at = start;
        while (true) : (at += 1) {
            const begun = at;
            while (isNext(set, subject, at) and !needs.has(subject[at])) at += 1;
            sets.countScan(at - begun);

            const result = self.matchFrom(at, rest, depth);
            if (result != no_match or !isNext(set, subject, at)) return result;
        }
    }

    /// `%bxy`, `%f[set]`, a back-reference or a fault.
    noinline fn matchSpecial(self: *Matcher, step: *const Step, at: u32) u32 {
        const subject = self.subject;
        if (step.action == .fault) step.fail();
        if (step.action == .balanced) return matchBalanced(subject, at, step.operand, step.second);
        if (step.action == .frontier) {
            const before = if (at == 0) 0 else subject[at - 1];
            return if (!step.set.has(before) and step.set.has(subject.ptr[at])) at else no_match;
        }

        const earlier = self.textOf(step.operand) orelse return no_match;
        if (earlier.len > subject.len - at) return no_match;
        for (earlier, at..) |byte, place| {
            if (subject[place] != byte) return no_match;
            rt.poll();
        }
        return at + earlier.len;
    }

    pub inline fn matched(self: *const Matcher) []const u8 {
        return self.subject[self.start..self.end];
    }

    /// The text of a capture, or null if it is a position. Without captures, the first is the whole match.
    pub fn captureText(self: *const Matcher, index: u32) ?[]const u8 {
        if (index >= self.captureCount()) return if (index == 0) self.matched() else failIndex(index + 1);
        if (self.program.unfinished & compiling.bit(index) != 0) lua.fail("unfinished capture", .{});
        return self.textOf(index);
    }

    inline fn textOf(self: *const Matcher, index: u32) ?[]const u8 {
        if (self.program.positions & compiling.bit(index) != 0) return null;
        return self.subject[self.captures[index].start..self.captures[index].end];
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
        if (self.captureCount() <= 1) return self.capture(0);
        return rt.transfer.gathered(self.gather(0, self.captureCount()));
    }
};

fn failIndex(number: u32) noreturn {
    lua.fail("invalid capture index %{}", .{number});
}

inline fn isNext(set: *const sets.Set, subject: []const u8, at: u32) bool {
    return at < subject.len and set.has(subject[at]);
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
