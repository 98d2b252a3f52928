//! Ranges: their primitives, their use as subscripts, and the loops that count without making one.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const core = &@import("classes.zig").core;
const number_text = @import("number_text.zig");
const Value = rt.Value;

const right_end = "Right hand side of range";

/// The indices that a range picks from a list or a string.
pub const Span = struct {
    first: u32,
    count: u32,
    is_backwards: bool = false,

    pub inline fn at(self: Span, index: u32) u32 {
        return if (self.is_backwards) self.first - index else self.first + index;
    }
};

/// A record with three fields, which never change.
pub const Range = extern struct {
    record: rt.Record,
    start_value: Value,
    end_value: Value,
    is_inclusive: Value,

    pub inline fn create(first: f64, last: Value, is_inclusive: bool) Value {
        _ = arguments.number(last, right_end);
        const record = rt.Record.blank(rt.fixed(&core.Range), 3);
        const self: *Range = @ptrCast(@alignCast(record));
        self.start_value = Value.float(first);
        self.end_value = last;
        self.is_inclusive = Value.boolean(is_inclusive);
        return Value.of(record);
    }

    pub inline fn from(value: Value) ?*const Range {
        const is_range = value.is(rt.Record) and value.as(rt.Record).classOf() == rt.fixed(&core.Range);
        return if (is_range) @ptrFromInt(value.payload()) else null;
    }

    inline fn start(self: *const Range) f64 {
        return rt.fixed(&self.start_value).asFloat();
    }

    inline fn end(self: *const Range) f64 {
        return rt.fixed(&self.end_value).asFloat();
    }

    inline fn isInclusive(self: *const Range) bool {
        return rt.fixed(&self.is_inclusive) == .yes;
    }

    pub fn equals(self: *const Range, value: Value) bool {
        const other = from(value) orelse return false;
        return self == other or
            (self.start() == other.start() and self.end() == other.end() and self.is_inclusive == other.is_inclusive);
    }
};

/// For a subscript that is not a number.
pub fn spanOf(subscript: Value, length: u32) Span {
    const range = Range.from(subscript) orelse arguments.refuse("Subscript", "must be a number or a range");
    const size: f64 = @floatFromInt(length);

    // An empty range may stand at the very end, so that `list[0..-1]` copies an empty list too.
    const empty_end = if (range.isInclusive()) -1 else size;
    if (range.start() == size and range.end() == empty_end) return .{ .first = 0, .count = 0 };

    const first = arguments.index(range.start_value, length, "Range start");
    const given = arguments.whole(range.end_value, "Range end");
    const distance = (if (given < 0) given + size else given) - @as(f64, @floatFromInt(first));
    const count = @abs(distance) + @as(f64, if (range.isInclusive()) 1 else 0);
    const room = if (distance < 0) first + 1 else length - first;
    if (count > @as(f64, @floatFromInt(room))) arguments.refuse("Range end", "out of bounds");
    return .{ .first = first, .count = @intFromFloat(count), .is_backwards = distance < 0 };
}

pub const methods = struct {
    pub const from = Range.start;
    pub const to = Range.end;
    pub const isInclusive = Range.isInclusive;
    pub const @"==(_)" = Range.equals;

    pub fn @"!=(_)"(self: *const Range, other: Value) bool {
        return !self.equals(other);
    }

    pub fn min(self: *const Range) f64 {
        return @min(self.start(), self.end());
    }

    pub fn max(self: *const Range) f64 {
        return @max(self.start(), self.end());
    }

    pub fn @"iterate(_)"(self: *const Range, cursor: Value) Value {
        const end = self.end();
        if (self.start() == end and !self.isInclusive()) return .no;
        if (cursor == .nil) return Value.float(self.start());

        const step = direction(self.start(), end);
        const next = arguments.number(cursor, "Iterator") + step;
        if (next * step > end * step or (next == end and !self.isInclusive())) return .no;
        return Value.float(next);
    }

    pub fn @"iteratorValue(_)"(_: Value, cursor: Value) Value {
        return cursor;
    }

    pub fn toString(self: *const Range) Value {
        var out = rt.Builder{};
        number_text.add(&out, self.start());
        out.add(if (self.isInclusive()) ".." else "...");
        number_text.add(&out, self.end());
        return out.finish();
    }
};

inline fn direction(start: f64, end: f64) f64 {
    return if (start < end) 1 else -1;
}

/// Multiplying by the step lets one comparison serve both directions.
pub const intrinsics = struct {
    pub fn isNumber(value: Value) Value {
        return Value.boolean(value.isFloat());
    }

    pub fn rangeStep(start: Value, end: Value) Value {
        return Value.float(direction(start.asFloat(), arguments.number(end, right_end)));
    }

    pub fn hasNotPassed(counter: Value, end: Value, step: Value) Value {
        return Value.boolean(!(counter.asFloat() * step.asFloat() > end.asFloat() * step.asFloat()));
    }

    pub fn hasNotReached(counter: Value, end: Value, step: Value) Value {
        return Value.boolean(!(counter.asFloat() * step.asFloat() >= end.asFloat() * step.asFloat()));
    }

    pub fn advance(counter: Value, step: Value) Value {
        return Value.float(counter.asFloat() + step.asFloat());
    }
};
