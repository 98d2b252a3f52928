//! The values on their way into or out of a call: arguments after the fourth, and `several` results.

const rt = @import("runtime.zig");
const copyValues = @import("storage.zig").copyValues;
const Value = rt.Value;

const min_values = rt.layout.MIN_TRANSFER_VALUES;

/// The result of a call that gives nothing.
pub const none: Value = @enumFromInt(@as(u64, rt.Kind.several.tag()) << 32);

/// Any call may overwrite them. There is room for `MIN_TRANSFER_VALUES`, or for as many as were reserved.
pub inline fn values() [*]Value {
    return rt.state.values;
}

pub fn store() ?*rt.Values {
    return if (@intFromPtr(values()) == 0) null else rt.Values.owning(values());
}

pub inline fn reserve(wanted: u32) void {
    if (wanted > min_values) grow(wanted);
}

noinline fn grow(wanted: u32) void {
    if (wanted <= store().?.length) return;

    const larger = rt.Values.atLeast(wanted + wanted / 2);
    copyValues(larger.items(), store().?.slice());
    rt.state.values = larger.items();
}

/// Starts afresh, so that what was last passed keeps nothing alive. The old values can be put back.
pub fn setAside() ?*rt.Values {
    const fresh = rt.Values.create(min_values);
    const old = store();
    rt.state.values = fresh.items();
    return old;
}

pub fn restore(old: ?*rt.Values) void {
    rt.state.values = old.?.items();
}

/// The first `total` of `values()`, as the result of a call.
pub inline fn gathered(total: u32) Value {
    return if (total == 1) values()[0] else Value.make(.several, total);
}

/// A tuple of values, as the result of a call.
pub inline fn give(results: anytype) Value {
    inline for (results, 0..) |value, index| values()[index] = value;
    return gathered(results.len);
}

pub fn giveAll(results: []const Value) Value {
    reserve(results.len);
    copyValues(values(), results);
    return gathered(results.len);
}

pub inline fn count(result: Value) u32 {
    return if (result.hasKind(.several)) result.payload() else 1;
}

/// One of the values that a call gave, or `nil`.
pub inline fn at(result: Value, index: u32) Value {
    if (!result.hasKind(.several)) return if (index == 0) result else .nil;
    return if (index < result.payload()) values()[index] else .nil;
}

/// Puts what a call gave at `values()[before..]`, for the caller to fill in what goes before. Returns the total.
pub fn shift(result: Value, before: u32) u32 {
    const total = before + count(result);
    reserve(total);
    if (!result.hasKind(.several)) {
        values()[before] = result;
    } else if (before > 0) {
        var index = total;
        while (index > before) : (index -= 1) values()[index - 1] = values()[index - 1 - before];
    }
    return total;
}

/// What a call gave, as one value that outlasts other calls. `unpack` turns it back.
pub fn pack(result: Value) Value {
    if (!result.hasKind(.several)) return result;

    const kept = rt.Values.create(result.payload());
    copyValues(kept.items(), values()[0..result.payload()]);
    return Value.of(kept);
}

pub inline fn unpack(kept: Value) Value {
    return if (kept.is(rt.Values)) giveAll(kept.as(rt.Values).slice()) else kept;
}
