//! The numeric `for`. `for_start` and `for_next` give a value for the variable, or `false` if the loop is over.
//! A loop counts in integers if its start and step are integers, and its limit is then clipped to one.

const std = @import("std");
const rt = @import("runtime");
const conversions = @import("../conversions.zig");
const messages = @import("../messages.zig");
const Form = @import("operators.zig").Form;
const Case = rt.Case;
const Integer = rt.Integer;
const Site = rt.Site;
const Value = rt.Value;

inline fn areSmall(a: Value, b: Value, c: Value) bool {
    return a.isInt() and b.isInt() and c.isInt();
}

inline fn isWithin(value: anytype, limit: @TypeOf(value), step: @TypeOf(value)) bool {
    if (step > 0) return value <= limit;
    return value >= limit;
}

const StartSmall = struct {
    pub fn run(case: *const Case, start: Value, limit: Value, step: Value) Value {
        if (!areSmall(start, limit, step) or step == Value.int(0)) return case.miss(start, limit, step);
        return if (isWithin(start.asInt(), limit.asInt(), step.asInt())) start else .no;
    }
};

const LimitSmall = struct {
    pub fn run(case: *const Case, start: Value, limit: Value, step: Value) Value {
        return if (areSmall(start, limit, step)) limit else case.miss(start, limit, step);
    }
};

const NextSmall = struct {
    pub fn run(case: *const Case, last: Value, limit: Value, step: Value) Value {
        if (!areSmall(last, limit, step)) return case.miss(last, limit, step);

        const next = last.asInt() + step.asInt();
        return if (isWithin(next, limit.asInt(), step.asInt())) Integer.box(next) else .no;
    }
};

/// As in a loop up to `math.huge`.
const NextWide = struct {
    pub fn run(case: *const Case, last: Value, limit: Value, step: Value) Value {
        if (!Integer.holds(last) or !Integer.holds(limit) or !Integer.holds(step)) return case.miss(last, limit, step);

        const next, const overflow = @addWithOverflow(Integer.unbox(last), Integer.unbox(step));
        return if (overflow == 0 and isWithin(next, Integer.unbox(limit), Integer.unbox(step))) Integer.box(next) else .no;
    }
};

fn NextFloat(comptime form: Form) type {
    return struct {
        pub fn run(case: *const Case, last: Value, limit: Value, step: Value) Value {
            if (!last.isFloat() or !limit.isFloat() or !form.holds(step)) return case.miss(last, limit, step);
            return nextFloat(last, limit, form.asFloat(step));
        }
    };
}

inline fn nextFloat(last: Value, limit: Value, step: f64) Value {
    const next = last.asFloat() + step;
    return if (isWithin(next, limit.asFloat(), step)) Value.float(next) else .no;
}

fn number(site: *Site, value: Value, role: []const u8) Value {
    return conversions.toNumber(value) orelse
        messages.failAt(site, "bad 'for' {} (number expected, got {})", .{ role, messages.kindName(value) });
}

/// Null if no integer is within it.
fn clip(limit: Value, step: i64) ?i64 {
    if (!limit.isFloat()) return Integer.unbox(limit);

    const float = limit.asFloat();
    if (conversions.floatToInteger(if (step > 0) @floor(float) else @ceil(float))) |integer| return integer;
    if (float > 0) return if (step > 0) std.math.maxInt(i64) else null;
    return if (step < 0) std.math.minInt(i64) else null;
}

noinline fn startAny(site: *Site, start: Value, limit: Value, step: Value) Value {
    if (Integer.holds(start) and Integer.holds(step)) {
        if (step == Value.int(0)) messages.failAt(site, "'for' step is zero", .{});

        const last = clip(number(site, limit, "limit"), Integer.unbox(step)) orelse return .no;
        return if (isWithin(Integer.unbox(start), last, Integer.unbox(step))) start else .no;
    }

    const last = conversions.toFloat(number(site, limit, "limit"));
    const stride = conversions.toFloat(number(site, step, "step"));
    const first = conversions.toFloat(number(site, start, "initial value"));
    if (stride == 0) messages.failAt(site, "'for' step is zero", .{});
    return if (if (stride > 0) last < first else first < last) .no else Value.float(first);
}

pub const operations = struct {
    pub noinline fn for_start(site: *Site, start: Value, limit: Value, step: Value) Value {
        if (areSmall(start, limit, step) and step != Value.int(0)) return site.attach(StartSmall{}).operate(start, limit, step);
        site.open();
        return startAny(site, start, limit, step);
    }

    /// For a loop that has started.
    pub noinline fn for_limit(site: *Site, start: Value, limit: Value, step: Value) Value {
        if (areSmall(start, limit, step)) return site.attach(LimitSmall{}).operate(start, limit, step);

        site.open();
        const given = number(site, limit, "limit");
        if (Integer.holds(start) and Integer.holds(step)) return Integer.box(clip(given, Integer.unbox(step)).?);
        return Value.float(conversions.toFloat(given));
    }

    pub noinline fn for_next(site: *Site, last: Value, limit: Value, step: Value) Value {
        if (areSmall(last, limit, step)) return site.attach(NextSmall{}).operate(last, limit, step);
        if (!last.isFloat()) return site.attach(NextWide{}).operate(last, limit, step);
        if (step.isFloat()) return site.attach(NextFloat(.float){}).operate(last, limit, step);
        if (step.isInt()) return site.attach(NextFloat(.small){}).operate(last, limit, step);

        site.open();
        return nextFloat(last, limit, conversions.toFloat(number(site, step, "step")));
    }
};
