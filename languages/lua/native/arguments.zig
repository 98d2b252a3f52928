//! Checking the arguments of natives. The common case of each is inline, and specialised code leaves out the rest.

const std = @import("std");
const rt = @import("runtime");
const calling = @import("calling.zig");
const conversions = @import("conversions.zig");
const messages = @import("messages.zig");
const Call = rt.Call;
const Value = rt.Value;

/// All that a slow path needs of a call, in fewer words than the call.
const Argument = struct {
    function: *rt.Function,
    receiver: Value,
    index: u32,
    /// `absent` beyond the last.
    value: Value,

    inline fn of(call: Call, index: u32) Argument {
        const value = if (index < call.count) call.arg(index) else .absent;
        return .{ .function = call.function(), .receiver = call.receiver, .index = index, .value = value };
    }

    noinline fn refuse(self: Argument, reason: []const u8) noreturn {
        const origin = calling.originOf(self.receiver);
        const note = messages.noteOn(origin, 0);
        const is_method = std.mem.startsWith(u8, note, "method");
        const name = nameIn(note) orelse self.libraryName();

        if (is_method and self.index == 0) messages.failAt(origin, "calling '{}' on bad self ({})", .{ name, reason });
        messages.failAt(origin, "bad argument #{} to '{}' ({})", .{ self.index + @intFromBool(!is_method), name, reason });
    }

    fn libraryName(self: Argument) []const u8 {
        return (@import("natives.zig").nameOf(Value.of(self.function)) orelse return "?").slice();
    }

    noinline fn refuseType(self: Argument, expected: []const u8) noreturn {
        var reason = rt.Builder{};
        reason.print("{} expected, got {}", .{ expected, if (self.value == .absent) "no value" else messages.kindName(self.value) });
        self.refuse(reason.slice());
    }

    noinline fn integer(self: Argument) i64 {
        const converted = conversions.toNumber(self.value) orelse self.refuseType("number");
        return conversions.toInteger(converted) orelse self.refuse("number has no integer representation");
    }

    noinline fn number(self: Argument) f64 {
        return conversions.toFloat(conversions.toNumber(self.value) orelse self.refuseType("number"));
    }

    noinline fn string(self: Argument) *rt.String {
        return if (conversions.isNumber(self.value)) conversions.numberToString(self.value) else self.refuseType("string");
    }
};

fn nameIn(note: []const u8) ?[]const u8 {
    const quote = std.mem.indexOfScalar(u8, note, '\'') orelse return null;
    return note[quote + 1 .. @max(note.len - 1, quote + 1)];
}

/// "bad argument #1 to 'name' (...)"
pub inline fn argError(call: Call, index: u32, comptime format: []const u8, args: anytype) noreturn {
    rt.rare();
    if (args.len == 0) Argument.of(call, index).refuse(format);
    refuseFormatted(Argument.of(call, index), format, args);
}

noinline fn refuseFormatted(argument: Argument, comptime format: []const u8, args: anytype) noreturn {
    var reason = rt.Builder{};
    reason.print(format, args);
    argument.refuse(reason.slice());
}

pub inline fn typeError(call: Call, index: u32, expected: []const u8) noreturn {
    rt.rare();
    Argument.of(call, index).refuseType(expected);
}

pub inline fn checkAny(call: Call, index: u32) Value {
    if (index >= call.count) argError(call, index, "value expected", .{});
    return call.arg(index);
}

pub inline fn checkInteger(call: Call, index: u32) i64 {
    if (call.arg(index).isInt()) return call.arg(index).asInt();
    rt.rare();
    return Argument.of(call, index).integer();
}

pub inline fn optInteger(call: Call, index: u32, default: i64) i64 {
    return if (call.arg(index) == .nil) default else checkInteger(call, index);
}

pub inline fn checkNumber(call: Call, index: u32) f64 {
    const value = call.arg(index);
    if (value.isFloat()) return value.asFloat();
    if (value.isInt()) return @floatFromInt(value.asInt());
    rt.rare();
    return Argument.of(call, index).number();
}

/// A number is converted.
pub inline fn checkString(call: Call, index: u32) *rt.String {
    if (call.arg(index).is(rt.String)) return call.arg(index).as(rt.String);
    rt.rare();
    return Argument.of(call, index).string();
}

pub inline fn optString(call: Call, index: u32) ?*rt.String {
    return if (call.arg(index) == .nil) null else checkString(call, index);
}

pub inline fn checkTable(call: Call, index: u32) *rt.Table {
    if (!call.arg(index).is(rt.Table)) typeError(call, index, "table");
    return call.arg(index).as(rt.Table);
}

pub inline fn checkFunction(call: Call, index: u32) *rt.Function {
    if (!call.arg(index).is(rt.Function)) typeError(call, index, "function");
    return call.arg(index).as(rt.Function);
}

/// The member of an enum that a string names.
pub fn checkOption(call: Call, index: u32, comptime Option: type, default: ?Option) Option {
    if (call.arg(index) == .nil and default != null) return default.?;

    const name = checkString(call, index);
    inline for (@typeInfo(Option).@"enum".fields) |field| {
        if (std.mem.eql(u8, name.slice(), field.name)) return @field(Option, field.name);
    }
    argError(call, index, "invalid option '{}'", .{name});
}
