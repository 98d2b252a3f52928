//! `string.find`, `string.match` and `string.gmatch`.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const arguments = @import("arguments.zig");
const compiled = @import("pattern_steps.zig").compiled;
const patterns = @import("patterns.zig");
const Call = rt.Call;
const Matcher = patterns.Matcher;
const Value = rt.Value;

pub noinline fn find(call: Call) Value {
    const subject = lua.checkString(call, 0);
    const pattern = lua.checkString(call, 1);
    const from = arguments.startOf(lua.optInteger(call, 2, 1), subject.length);

    if (call.d.isTruthy() or isPlain(pattern.slice())) {
        const start = subject.indexOf(pattern.slice(), from) orelse return .nil;
        return rt.transfer.give(.{ Value.int(start + 1), Value.int(start + pattern.length) });
    }

    var matcher: Matcher = undefined;
    matcher.init(subject.slice(), compiled(pattern, true));
    if (!matcher.search(from, patterns.no_match)) return .nil;

    const count = if (matcher.captureCount() == 0) 2 else matcher.gather(2, matcher.captureCount());
    rt.transfer.values()[0] = Value.int(matcher.start + 1);
    rt.transfer.values()[1] = Value.int(matcher.end);
    return rt.transfer.gathered(count);
}

inline fn isPlain(pattern: []const u8) bool {
    rt.pollFor(pattern.len);
    for (pattern) |byte| {
        switch (byte) {
            '^', '$', '*', '+', '?', '.', '(', '[', '%', '-' => return false,
            else => {},
        }
    }
    return true;
}

pub noinline fn match(call: Call) Value {
    const subject = lua.checkString(call, 0).slice();
    const pattern = lua.checkString(call, 1);
    const from = arguments.startOf(lua.optInteger(call, 2, 1), subject.len);

    var matcher: Matcher = undefined;
    matcher.init(subject, compiled(pattern, true));
    return if (matcher.search(from, patterns.no_match)) matcher.results() else .nil;
}

/// What the iterator of `gmatch` has captured.
const Iteration = extern struct { subject: Value, compiled: Value, from: Value, last_end: Value };

pub noinline fn gmatch(call: Call) Value {
    const subject = lua.checkString(call, 0);
    const pattern = lua.checkString(call, 1);
    const from = arguments.startOf(lua.optInteger(call, 2, 1), subject.length);

    const iteration = [_]Value{ Value.of(subject), Value.of(compiled(pattern, false)), Value.int(from), Value.int(patterns.no_match) };
    return Value.of(rt.Function.native(&nextMatch, &iteration));
}

noinline fn nextMatch(call: Call) Value {
    const self: *Iteration = @ptrCast(call.function().captures());

    var matcher: Matcher = undefined;
    matcher.init(self.subject.as(rt.String).slice(), self.compiled.as(rt.Bytes));
    if (!matcher.search(self.from.payload(), self.last_end.payload())) return rt.transfer.none;

    self.from = Value.int(matcher.end);
    self.last_end = self.from;
    return matcher.results();
}
