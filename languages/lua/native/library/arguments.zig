//! Arguments, as several libraries take them.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const Call = rt.Call;
const Value = rt.Value;

const direct = rt.layout.DIRECT_ARGUMENTS;

/// As many values as fit on the stack of Lua's own interpreter.
pub const max_results = 1_000_000;

/// A call whose arguments outlast polls and other calls, which may overwrite those after the fourth.
pub const Kept = struct {
    call: Call,
    later: *rt.Values,

    pub inline fn of(call: Call) Kept {
        return .{ .call = call, .later = if (call.count > direct) call.rest(direct) else rt.state.roots.no_values };
    }

    /// The call, with the argument at `index` back in its place, for one of the checks.
    pub inline fn at(self: Kept, index: u32) Call {
        if (index >= direct and index < self.call.count) {
            rt.transfer.reserve(self.call.count);
            rt.transfer.values()[index] = self.later.items()[index - direct];
        }
        return self.call;
    }

    pub inline fn value(self: Kept, index: u32) Value {
        return self.at(index).arg(index);
    }
};

/// Where a slice of `length` bytes starts, counted from 0, for a position that may count from the end. At most `length + 1`.
pub inline fn startOf(position: i64, length: u32) u32 {
    if (position > 0) return @intCast(@min(position - 1, @as(i64, length) + 1));
    return if (position == 0) 0 else @intCast(@max(position + length, 0));
}

/// Where it ends: just after that position.
pub inline fn endOf(position: i64, length: u32) u32 {
    return @intCast(if (position >= 0) @min(position, length) else @max(position + length + 1, 0));
}

/// The index in `names` of a string argument.
pub fn checkOption(call: Call, index: u32, default: ?u32, names: []const []const u8) u32 {
    if (call.arg(index) == .nil and default != null) return default.?;

    const given = lua.checkString(call, index);
    for (names, 0..) |name, choice| {
        if (given == rt.String.create(name)) return choice;
    }
    lua.argError(call, index, "invalid option '{}'", .{given});
}
