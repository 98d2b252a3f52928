//! `string.gsub`.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const compiled = @import("pattern_steps.zig").compiled;
const patterns = @import("patterns.zig");
const Builder = rt.Builder;
const Matcher = patterns.Matcher;
const Value = rt.Value;

pub noinline fn gsub(call: rt.Call) Value {
    const subject = lua.checkString(call, 0);
    const pattern = lua.checkString(call, 1);
    const limit = lua.optInteger(call, 3, subject.length + 1);
    const replacement = if (call.c.is(rt.Function) or call.c.is(rt.Table)) call.c else textOf(call);

    var matcher: Matcher = undefined;
    matcher.init(subject.slice(), compiled(pattern, true));
    var buffer: [256]u8 = undefined;
    var out = Builder{ .bytes = &buffer, .capacity = buffer.len };

    var count: i64 = 0;
    var copied: u32 = 0;
    var is_changed = replacement.is(rt.String);
    while (count < limit and matcher.search(copied, if (count == 0) patterns.no_match else copied)) {
        out.add(matcher.subject[copied..matcher.start]);
        if (replacement.to(rt.String)) |text| {
            addTemplate(&out, &matcher, text.slice());
        } else if (computed(&matcher, replacement)) |value| {
            addComputed(&out, value);
            is_changed = true;
        } else out.add(matcher.matched());

        copied = matcher.end;
        count += 1;
        if (matcher.program.is_anchored) break;
    }
    if (count == 0 or !is_changed) return rt.transfer.give(.{ Value.of(subject), Value.int(count) });

    out.add(matcher.subject[copied..]);
    rt.pollFor(out.length);
    return rt.transfer.give(.{ out.finish(), Value.int(count) });
}

inline fn textOf(call: rt.Call) Value {
    if (call.c.is(rt.String)) return call.c;
    if (lua.toNumber(call.c) == null) lua.typeError(call, 2, "string/function/table");
    return Value.of(lua.checkString(call, 2));
}

fn addTemplate(out: *Builder, matcher: *const Matcher, template: []const u8) void {
    rt.pollFor(template.len);

    var at: u32 = 0;
    while (at < template.len) : (at += 1) {
        if (template[at] == '%') {
            at += 1;
            addEscape(out, matcher, template.ptr[at]);
        } else out.addByte(template[at]);
    }
}

fn addEscape(out: *Builder, matcher: *const Matcher, escaped: u8) void {
    if (escaped == '%') return out.addByte('%');
    if (escaped -% '0' > 9) lua.fail("invalid use of '%' in replacement string", .{});

    const captured = if (escaped == '0') matcher.matched() else matcher.captureText(escaped - '1');
    const text = captured orelse return lua.addNumber(out, matcher.capture(escaped - '1'));
    out.add(text);
    rt.pollFor(text.len);
}

/// A table is asked for the first capture, and a function is given them all. Null keeps what matched.
inline fn computed(matcher: *const Matcher, source: Value) ?Value {
    const value = if (source.is(rt.Table))
        lua.index(source, matcher.capture(0))
    else if (matcher.captureCount() <= 1)
        lua.call1(source, .{matcher.capture(0)})
    else
        rt.transfer.at(lua.callGathered(source, matcher.gather(0, matcher.captureCount())), 0);
    return if (value.isTruthy()) value else null;
}

fn addComputed(out: *Builder, value: Value) void {
    if (value.to(rt.String)) |text| {
        out.add(text.slice());
        return rt.pollFor(text.length);
    }
    if (lua.toNumber(value) == null) lua.fail("invalid replacement value (a {})", .{lua.typeName(value)});
    lua.addNumber(out, value);
}
