//! Checks the arguments of primitives. `what` names the argument in an error.

const std = @import("std");
const rt = @import("runtime");
const Value = rt.Value;

pub inline fn refuse(what: []const u8, complaint: []const u8) noreturn {
    rt.rare();
    complain(what, complaint);
}

noinline fn complain(what: []const u8, complaint: []const u8) noreturn {
    rt.fail("{} {}.", .{ what, complaint });
}

pub inline fn number(value: Value, what: []const u8) f64 {
    if (!value.isFloat()) refuse(what, "must be a number");
    return value.asFloat();
}

pub inline fn whole(value: Value, what: []const u8) f64 {
    const result = number(value, what);
    if (@trunc(result) != result) refuse(what, "must be an integer");
    return result;
}

pub inline fn string(value: Value, what: []const u8) *rt.String {
    if (!value.is(rt.String)) refuse(what, "must be a string");
    return value.as(rt.String);
}

pub inline fn function(value: Value) *rt.Function {
    if (!value.is(rt.Function)) refuse("Argument", "must be a function");
    return value.as(rt.Function);
}

/// A count beyond 32 bits is given as the largest, which no memory can hold either.
pub fn count(value: Value) u32 {
    const result = if (value.isFloat()) value.asFloat() else -1;
    if (result < 0 or @trunc(result) != result or std.math.isInf(result)) {
        refuse("Count", "must be a non-negative integer");
    }
    return saturated(result);
}

pub inline fn saturated(size: f64) u32 {
    return @intFromFloat(@min(size, std.math.maxInt(u32)));
}

/// The low 32 bits of a whole number below 2^51 in size. Adding this puts them at the end of the float's own bits,
/// which is much quicker than a conversion that has to test its range.
pub inline fn lowBits(integer: f64) u32 {
    return @truncate(@as(u64, @bitCast(integer + 0x1.8p52)));
}

/// Whether a value is an index that needs no further thought. `lowBits` then gives it.
pub inline fn isPlainIndex(value: Value, length: u32) bool {
    if (!value.isFloat()) return false;

    const candidate = lowBits(value.asFloat());
    return candidate < length and @as(f64, @floatFromInt(@as(i32, @bitCast(candidate)))) == value.asFloat();
}

/// A negative index counts from the end.
pub inline fn index(value: Value, length: u32, what: []const u8) u32 {
    const given = number(value, what);
    const signed: i32 = @bitCast(lowBits(given));
    const place = if (signed < 0) lowBits(given) +% length else lowBits(given);
    if (place < length and @as(f64, @floatFromInt(signed)) == given) return place;

    rt.rare();
    refuseIndex(value, what);
}

noinline fn refuseIndex(value: Value, what: []const u8) noreturn {
    _ = whole(value, what);
    complain(what, "out of bounds");
}

/// The iterator protocol over the indices below `length`: the one after `cursor`, or `false`.
pub inline fn nextIndex(cursor: Value, length: u32) Value {
    const next = if (cursor == .nil) 0 else whole(cursor, "Iterator") + 1;
    if (next >= @as(f64, @floatFromInt(length)) or (next < 1 and cursor != .nil)) return .no;
    return Value.float(next);
}
