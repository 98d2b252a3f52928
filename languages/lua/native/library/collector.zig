//! `collectgarbage`, weak tables and `__gc`. The collector has one mode, so the settings of others are only remembered.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const calling = @import("../calling.zig");
const metatables = @import("../metatables.zig");
const output = @import("output.zig");
const state = &@import("../state.zig").state;
const Call = rt.Call;
const Value = rt.Value;

const Option = enum { collect, count, step, stop, restart, isrunning, incremental, generational, setpause, setstepmul };

/// A step brings the next collection nearer, as if this many bytes had been allocated for each unit of its size.
const bytes_per_step = 8 * 1024;
const default_step = 64;

/// The collector reads `__mode` for each table that has it, and cannot be stopped.
const max_mode_length = 40;

var mode: Option = .incremental;
var pause: i64 = 200;
var step_multiplier: i64 = 100;

pub fn start() void {
    rt.state.lifetimes.weakness = &weaknessOf;
    rt.state.lifetimes.finalize = &finalize;
}

fn weaknessOf(metatable: *rt.Table) rt.lifetimes.Weakness {
    if (!metatable.shape.mayHave(metatables.Event.mode.mark())) return .{};

    const field = metatable.find(metatables.Event.mode.key()) orelse return .{};
    var weakness = rt.lifetimes.Weakness{};
    const letters = (field.to(rt.String) orelse return .{}).slice();
    for (letters[0..@min(letters.len, max_mode_length)]) |letter| {
        if (letter == 'k') weakness.keys = true;
        if (letter == 'v') weakness.values = true;
    }
    return weakness;
}

fn finalize(object: Value) void {
    if (object.to(rt.Table)) |table| table.noteFinalized();
    const handler = metatables.handlerOf(object, .gc);
    if (handler == .nil) return;

    const outer = state.unyielding;
    state.unyielding = rt.fiber.current();
    const outcome = @import("../closing.zig").protectedCall(calling.callWith(handler, .{object}), .nil);
    state.unyielding = outer;
    if (outcome == .returned) return;

    var warning = rt.Builder{};
    const reason = if (outcome.raised.to(rt.String)) |text| text.slice() else "error object is not a string";
    warning.print("error in __gc ({})", .{reason});
    output.addWarning(warning.slice());
}

fn collect() void {
    rt.gc.collectForGuest();
    rt.lifetimes.safePoint();
}

/// Whether it has finished a cycle.
fn step(size: i64) bool {
    const units: u32 = if (size <= 0) default_step else @intCast(@min(size, 1 << 18));
    rt.gc.charge(units * bytes_per_step);
    if (mode == .incremental and rt.state.gc.allowance >= 0) return false;

    collect();
    return true;
}

fn exchange(setting: *i64, value: i64) Value {
    defer setting.* = value;
    return rt.Integer.box(setting.*);
}

pub const functions = struct {
    pub fn collectgarbage(call: Call) Value {
        const option = lua.checkOption(call, 0, Option, .collect);
        if (rt.lifetimes.isFinalizing()) return .nil;

        switch (option) {
            .collect => collect(),
            .count => return Value.float(@as(f64, @floatFromInt(rt.gc.bytesInUse())) / 1024),
            .step => return Value.boolean(step(lua.optInteger(call, 1, 0))),
            .stop, .restart => rt.state.gc.is_paused = option == .stop,
            .isrunning => return Value.boolean(!rt.state.gc.is_paused),
            .setpause => return exchange(&pause, lua.optInteger(call, 1, 0)),
            .setstepmul => return exchange(&step_multiplier, lua.optInteger(call, 1, 0)),
            .incremental, .generational => {
                const first = lua.optInteger(call, 1, 0);
                const second = lua.optInteger(call, 2, 0);
                if (option == .incremental and first != 0) pause = first;
                if (option == .incremental and second != 0) step_multiplier = second;

                defer mode = option;
                return rt.String.from(@tagName(mode));
            },
        }
        return Value.int(0);
    }
};

pub const intrinsics = struct {
    /// A use that no optimiser sees through. It is also the safe point of a loop that makes only closures.
    pub noinline fn keep(value: Value) Value {
        rt.lifetimes.safePoint();
        return value;
    }
};
