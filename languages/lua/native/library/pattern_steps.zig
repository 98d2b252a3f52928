//! A pattern, compiled to a list of steps. A fault in it becomes a step too, since Lua reports one only on reaching it.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const sets = @import("character_sets.zig");
const Set = sets.Set;
const String = rt.String;

/// Lua's own limit.
pub const max_captures = 32;

/// Longer patterns are compiled at each use, so that the cache stays small.
const max_cached_length = 512;

pub const Action = enum(u8) { one, optional, most, fewest, some, open, close, position, balanced, frontier, same, at_end, accept, fault };

const Fault = enum(u8) { last_escape, open_set, balance, frontier, many_captures, close, index };

pub const Step = extern struct {
    action: Action,
    /// A capture's index, a `Fault`, or the opener of `%b`.
    operand: u8 = 0,
    /// The closer of `%b`, or the number that is wrong.
    second: u8 = 0,
    /// For a greedy repetition: giving back a byte could never help.
    keeps_all: bool = false,
    set: *const Set = &Set.all,
    /// From this step on, a match that is not at the end of the subject needs one of these bytes next.
    needs: *const Set = &Set.all,

    pub noinline fn fail(self: *const Step) noreturn {
        switch (@as(Fault, @enumFromInt(self.operand))) {
            .last_escape => lua.fail("malformed pattern (ends with '%')", .{}),
            .open_set => lua.fail("malformed pattern (missing ']')", .{}),
            .balance => lua.fail("malformed pattern (missing arguments to '%b')", .{}),
            .frontier => lua.fail("missing '[' after '%f' in pattern", .{}),
            .many_captures => lua.fail("too many captures", .{}),
            .close => lua.fail("invalid pattern capture", .{}),
            .index => lua.fail("invalid capture index %{}", .{self.second}),
        }
    }
};

/// The contents of a `Bytes`. The steps follow it, and then the sets that they do not share with other patterns.
pub const Program = extern struct {
    is_anchored: bool,
    capture_count: u8,
    /// A bit for each capture.
    unfinished: u32,
    positions: u32,

    pub inline fn steps(self: *const Program) [*]Step {
        return rt.heap.after(Step, self);
    }
};

const Cached = extern struct { pattern: ?*String = null, compiled: *rt.Bytes = undefined };

var cache = [_]Cached{.{}} ** 64;

pub fn start() void {
    rt.gc.addRoots(&cache);
}

/// Holds a `Program`. Without `can_anchor`, a `^` at the start is an ordinary byte.
pub fn compiled(pattern: *String, can_anchor: bool) *rt.Bytes {
    if (pattern.length > max_cached_length or (!can_anchor and pattern.bytes()[0] == '^')) return compile(pattern.slice(), can_anchor);

    const pair: *[2]Cached = @ptrCast(&cache[pattern.hashed() % (cache.len / 2) * 2]);
    if (pair[0].pattern == pattern) return pair[0].compiled;
    if (pair[1].pattern == pattern) return pair[1].compiled;

    const fresh = compile(pattern.slice(), true);
    pair[1] = pair[0];
    pair[0] = .{ .pattern = pattern, .compiled = fresh };
    return fresh;
}

noinline fn compile(pattern: []const u8, can_anchor: bool) *rt.Bytes {
    rt.work.spendOnItems(pattern.len);
    var set_count: u64 = 0;
    for (pattern) |byte| set_count += @intFromBool(byte == '[' or byte == '*' or byte == '?' or byte == '-');

    const sets_start = @sizeOf(Program) + (@as(u64, pattern.len) + 1) * @sizeOf(Step);
    const storage = rt.Bytes.create(rt.heap.bytesFor(sets_start + set_count * @sizeOf(Set), 1));
    const program = storage.as(Program);
    program.is_anchored = can_anchor and pattern.ptr[0] == '^';

    var compiler = Compiler{
        .pattern = pattern,
        .at = @intFromBool(program.is_anchored),
        .program = program,
        .free_sets = @ptrCast(storage.slice().ptr + @as(u32, @intCast(sets_start))),
    };
    var count: u32 = 0;
    while (true) {
        const step = compiler.nextStep();
        program.steps()[count] = step;
        count += 1;
        if (step.action == .accept or step.action == .fault) break;
        countStep(count);
    }
    compiler.lookAhead(program.steps()[0..count]);
    return storage;
}

/// Only for a pattern too long to be cached, so that fuel does not depend on what the cache holds.
inline fn countStep(index: u32) void {
    if (index > max_cached_length) rt.poll();
}

const Compiler = struct {
    /// A NUL follows it, so looking one byte ahead needs no test.
    pattern: []const u8,
    at: u32,
    program: *Program,
    free_sets: [*]Set,

    fn nextStep(self: *Compiler) Step {
        if (self.at == self.pattern.len) return .{ .action = .accept };

        const byte = self.take();
        return switch (byte) {
            '(' => self.open(),
            ')' => self.close(),
            '%' => self.escape(),
            '.' => self.repetition(&Set.all),
            '[' => self.repetition(self.bracketed() orelse return fault(.open_set)),
            else => if (byte == '$' and self.at == self.pattern.len) .{ .action = .at_end } else self.repetition(Set.only(byte)),
        };
    }

    inline fn take(self: *Compiler) u8 {
        self.at += 1;
        return self.pattern[self.at - 1];
    }

    fn skip(self: *Compiler, byte: u8) bool {
        const is_next = self.pattern.ptr[self.at] == byte;
        self.at += @intFromBool(is_next);
        return is_next;
    }

    fn newSet(self: *Compiler) *Set {
        self.free_sets += 1;
        return &(self.free_sets - 1)[0];
    }

    fn repetition(self: *Compiler, set: *const Set) Step {
        const action: Action = switch (self.pattern.ptr[self.at]) {
            '?' => .optional,
            '*' => .most,
            '+' => .some,
            '-' => .fewest,
            else => return .{ .action = .one, .set = set },
        };
        self.at += 1;
        return .{ .action = action, .set = set };
    }

    fn open(self: *Compiler) Step {
        const index = self.program.capture_count;
        if (index == max_captures) return fault(.many_captures);

        self.program.capture_count += 1;
        const is_position = self.skip(')');
        if (is_position) self.program.positions |= bit(index) else self.program.unfinished |= bit(index);
        return .{ .action = if (is_position) .position else .open, .operand = index };
    }

    fn close(self: *Compiler) Step {
        if (self.program.unfinished == 0) return fault(.close);

        const index: u8 = 31 - @as(u8, @clz(self.program.unfinished));
        self.program.unfinished ^= bit(index);
        return .{ .action = .close, .operand = index };
    }

    fn escape(self: *Compiler) Step {
        if (self.at == self.pattern.len) return fault(.last_escape);

        const byte = self.take();
        switch (byte) {
            'b' => {
                if (self.at + 2 > self.pattern.len) return fault(.balance);
                const opener = self.take();
                return .{ .action = .balanced, .operand = opener, .second = self.take(), .set = Set.only(opener) };
            },
            'f' => {
                if (!self.skip('[')) return fault(.frontier);
                return .{ .action = .frontier, .set = self.bracketed() orelse return fault(.open_set) };
            },
            '0'...'9' => {
                const index = byte -% '1';
                if (index < self.program.capture_count and self.program.unfinished & bit(index) == 0) {
                    return .{ .action = .same, .operand = index };
                }
                return .{ .action = .fault, .operand = @intFromEnum(Fault.index), .second = byte - '0' };
            },
            else => return self.repetition(Set.escaped(byte)),
        }
    }

    /// After a `[`. The first byte of a set is never its end, even if it is `]`.
    fn bracketed(self: *Compiler) ?*const Set {
        const is_negated = self.skip('^');
        const first = self.at;
        while (self.at < self.pattern.len) {
            self.at += if (self.pattern[self.at] == '%') 2 else 1;
            countStep(self.at);
            if (self.at >= self.pattern.len or self.pattern[self.at] != ']') continue;

            const set = self.newSet();
            set.addMembers(self.pattern[first..self.at]);
            if (is_negated) set.invert();
            self.at += 1;
            return set;
        }
        return null;
    }

    /// Works out from the end what each step needs, so that a repetition tries the rest only where it could match.
    fn lookAhead(self: *Compiler, steps: []Step) void {
        var index = steps.len - 1;
        var cannot_fail = steps[index].action == .accept;
        while (index > 0) : (index -= 1) {
            const step = &steps[index - 1];
            const after = steps[index].needs;
            step.keeps_all = cannot_fail or !step.set.meets(after);
            countStep(index);

            switch (step.action) {
                .open, .close, .position => step.needs = after,
                .optional, .most, .fewest => step.needs = self.either(step.set, after),
                else => {
                    step.needs = if (step.action == .at_end) &Set.none else step.set;
                    cannot_fail = false;
                },
            }
        }
    }

    fn either(self: *Compiler, first: *const Set, second: *const Set) *const Set {
        const both = self.newSet();
        both.add(first);
        both.add(second);
        return both;
    }
};

pub inline fn bit(index: u32) u32 {
    return @as(u32, 1) << @intCast(index);
}

fn fault(which: Fault) Step {
    return .{ .action = .fault, .operand = @intFromEnum(which) };
}
