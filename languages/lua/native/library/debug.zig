//! The `debug` library, but for what reads the stack.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const Call = rt.Call;
const Value = rt.Value;

/// `nil` unless it is a function of Lua's with that many captures. `index` counts from 0.
extern "language" fn upvalueName(function: Value, index: Value, unused: Value) Value;

pub fn open() *rt.Table {
    const library = lua.newLibrary(functions);
    lua.addFunctions(library, @import("debug_frames.zig").functions);
    return library;
}

/// Only Lua's own functions show theirs, since a native relies on what it has captured.
const Upvalue = struct {
    name: Value,
    place: *Value,

    /// Of the argument at `index`, and numbered by the next.
    fn of(call: Call, index: u32) ?Upvalue {
        const number = lua.checkInteger(call, index + 1);
        const function = lua.checkFunction(call, index);
        if (function.isNative() or number < 1 or number > function.header.count) return null;

        const name = upvalueName(Value.of(function), Value.int(number - 1), .nil);
        return if (name == .nil) null else .{ .name = name, .place = &function.captures()[@intCast(number - 1)] };
    }

    fn checked(call: Call, index: u32) Upvalue {
        return of(call, index) orelse lua.argError(call, index + 1, "invalid upvalue index", .{});
    }

    fn cell(self: Upvalue) *rt.Cell {
        return self.place.as(rt.Cell);
    }
};

fn unsupported(comptime feature: []const u8) noreturn {
    lua.fail(feature ++ " not supported", .{});
}

const functions = struct {
    pub fn getupvalue(call: Call) Value {
        const upvalue = Upvalue.of(call, 0) orelse return rt.transfer.none;
        return rt.transfer.give(.{ upvalue.name, upvalue.cell().value });
    }

    pub fn setupvalue(call: Call) Value {
        const value = lua.checkAny(call, 2);
        const upvalue = Upvalue.of(call, 0) orelse return rt.transfer.none;
        upvalue.cell().value = value;
        return upvalue.name;
    }

    /// The cell, which is a userdata to Lua. A native's captures have none, and are told apart by their addresses.
    pub fn upvalueid(call: Call) Value {
        if (Upvalue.of(call, 0)) |upvalue| return upvalue.place.*;

        const function = call.a.as(rt.Function);
        const number = lua.checkInteger(call, 1);
        if (number < 1 or number > function.header.count) return .nil;
        return Value.int(@intFromPtr(&function.captures()[@intCast(number - 1)]));
    }

    pub fn upvaluejoin(call: Call) Value {
        const target = Upvalue.checked(call, 0);
        target.place.* = Upvalue.checked(call, 2).place.*;
        return rt.transfer.none;
    }

    pub fn getmetatable(call: Call) Value {
        return Value.of(lua.metatableOf(lua.checkAny(call, 0)) orelse return .nil);
    }

    pub fn setmetatable(call: Call) Value {
        if (call.count < 2 or (call.b != .nil and !call.b.is(rt.Table))) lua.typeError(call, 1, "nil or table");
        lua.setMetatable(call.a, call.b.to(rt.Table));
        return call.a;
    }

    pub fn getregistry(_: Call) Value {
        return Value.of(lua.registry());
    }

    /// No userdata here has user values, as a file has none in Lua.
    pub fn getuservalue(call: Call) Value {
        _ = lua.optInteger(call, 1, 1);
        return .nil;
    }

    pub fn setuservalue(call: Call) Value {
        _ = lua.optInteger(call, 2, 1);
        if (call.a.is(rt.Cell)) lua.argError(call, 0, "userdata expected, got light userdata", .{});
        if (@import("../state.zig").typeOf(call.a) != .userdata) lua.typeError(call, 0, "userdata");
        _ = lua.checkAny(call, 1);
        return .nil;
    }

    pub fn sethook(call: Call) Value {
        if (call.arg(@intFromBool(call.a.is(rt.Fiber))) != .nil) unsupported("debug.sethook: hooks are");
        return rt.transfer.none;
    }

    pub fn gethook(_: Call) Value {
        return .nil;
    }

    pub fn debug(_: Call) Value {
        unsupported("debug.debug is");
    }
};
