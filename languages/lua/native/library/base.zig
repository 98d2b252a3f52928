//! The base library, but for the functions that load code.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const calling = @import("../calling.zig");
const closing = @import("../closing.zig");
const collector = @import("collector.zig");
const conversions = @import("../conversions.zig");
const indexing = @import("../indexing.zig");
const messages = @import("../messages.zig");
const metatables = @import("../metatables.zig");
const report = @import("coroutine.zig").report;
const state = @import("../state.zig");
const Call = rt.Call;
const Table = rt.Table;
const Value = rt.Value;

/// Fills the globals, and gives them.
pub fn open() *Table {
    const globals = lua.globals();
    lua.addFunctions(globals, functions);
    lua.addFunctions(globals, collector.functions);
    lua.addFunctions(globals, @import("output.zig").functions);
    lua.setField(globals, "_G", Value.of(globals));
    lua.setField(globals, "_VERSION", state.intern("Lua 5.4"));
    @import("iteration.zig").start(globals);
    collector.start();
    return globals;
}

/// Level 1 is what has called the native whose receiver this is. `pcall` is a level, which has no place.
noinline fn raiseAt(receiver: Value, failure: Value, level: i64) noreturn {
    if (!failure.is(rt.String) or level <= 0) rt.errors.raise(failure);

    const depth: u32 = @intCast(@min(level - 1, 1 << 30));
    var message = rt.Builder{};
    if (calling.originOf(receiver)) |site| {
        const is_at_site = depth == 0 and site != &calling.unnamed_site;
        messages.addFrame(&message, if (is_at_site) rt.frames.callerAt(site) else rt.frames.callerAmongCatchers(depth));
    } else if (depth > 0) messages.addPlace(&message, depth - 1);
    message.add(failure.as(rt.String).slice());
    rt.errors.raise(message.finish());
}

noinline fn failAssertion(call: Call) noreturn {
    _ = lua.checkAny(call, 0);
    raiseAt(call.receiver, if (call.count > 1) call.b else rt.String.from("assertion failed!"), 1);
}

noinline fn selectFrom(call: Call) Value {
    const given = lua.checkInteger(call, 0);
    const first = if (given < 0) given +| call.count else @min(given, call.count);
    if (first < 1) lua.argError(call, 0, "index out of range", .{});

    const values = call.spill()[@intCast(first)..];
    for (values, 0..) |value, index| rt.transfer.values()[index] = value;
    return rt.transfer.gathered(values.len);
}

noinline fn setAnyMetatable(call: Call) Value {
    const table = lua.checkTable(call, 0);
    if (call.count < 2 or (call.b != .nil and !call.b.is(Table))) lua.typeError(call, 1, "nil or table");
    if (metatables.fieldIn(table.delegate, .metatable) != .nil) lua.fail("cannot change a protected metatable", .{});

    lua.setMetatable(call.a, call.b.to(Table));
    return call.a;
}

noinline fn getAnyMetatable(value: Value) Value {
    const metatable = lua.metatableOf(value) orelse return .nil;
    const shown = metatables.fieldIn(metatable, .metatable);
    return if (shown != .nil) shown else Value.of(metatable);
}

noinline fn toNumberInBase(call: Call) Value {
    const base = lua.checkInteger(call, 1);
    const text = call.a.to(rt.String) orelse lua.typeError(call, 0, "string");
    if (base < 2 or base > 36) lua.argError(call, 1, "base out of range", .{});
    return conversions.parseInBase(text.slice(), @intCast(base)) orelse .nil;
}

const functions = struct {
    pub fn assert(call: Call) Value {
        if (!call.a.isTruthy()) {
            rt.rare();
            failAssertion(call);
        }
        if (call.count == 1) return call.a;
        return if (call.count == 2) rt.transfer.give(.{ call.a, call.b }) else Value.make(.several, call.spill().len);
    }

    pub fn @"error"(call: Call) Value {
        raiseAt(call.receiver, call.a, lua.optInteger(call, 1, 1));
    }

    pub fn pcall(call: Call) Value {
        _ = lua.checkAny(call, 0);
        return report(closing.protectedCall(calling.ofFirst(call), .nil));
    }

    pub fn xpcall(call: Call) Value {
        _ = lua.checkFunction(call, 1);
        var protected = calling.ofFirst(calling.ofFirst(call));
        protected.receiver = call.a;
        return report(closing.protectedCall(protected, call.b));
    }

    pub fn select(call: Call) Value {
        if (call.a.is(rt.String) and call.a.as(rt.String).bytes()[0] == '#') return Value.int(call.count - 1);
        return selectFrom(call);
    }

    pub fn @"type"(call: Call) Value {
        const value = lua.checkAny(call, 0);
        inline for (.{ .table, .string, .number, .function, .nil, .boolean, .thread }) |which| {
            if (state.isOfType(value, which)) return state.nameOfType(which);
        }
        return state.nameOfType(.userdata);
    }

    pub fn tostring(call: Call) Value {
        rt.lifetimes.safePoint();
        return Value.of(lua.toText(lua.checkAny(call, 0)));
    }

    pub fn tonumber(call: Call) Value {
        if (call.b != .nil) return toNumberInBase(call);
        return lua.toNumber(lua.checkAny(call, 0)) orelse .nil;
    }

    pub fn getmetatable(call: Call) Value {
        if (call.a.is(Table) and !metatables.mayHandle(call.a.as(Table), .metatable)) {
            return if (call.a.as(Table).hasDelegate()) Value.of(call.a.as(Table).delegate) else .nil;
        }
        rt.rare();
        return getAnyMetatable(lua.checkAny(call, 0));
    }

    pub fn setmetatable(call: Call) Value {
        const is_plain = call.a.is(Table) and call.b.is(Table) and !metatables.mayHandle(call.a.as(Table), .metatable);
        if (is_plain and !call.b.as(Table).shape.mayHave(metatables.Event.gc.mark())) {
            call.a.as(Table).delegate = call.b.as(Table);
            return call.a;
        }
        rt.rare();
        return setAnyMetatable(call);
    }

    pub fn rawequal(call: Call) Value {
        return Value.boolean(@import("../comparison.zig").rawEquals(lua.checkAny(call, 0), lua.checkAny(call, 1)));
    }

    pub fn rawlen(call: Call) Value {
        if (call.a.to(rt.String)) |string| return Value.int(string.length);
        return rt.Integer.box((call.a.to(Table) orelse lua.typeError(call, 0, "table or string")).border());
    }

    pub fn rawget(call: Call) Value {
        return indexing.rawGet(lua.checkTable(call, 0), lua.checkAny(call, 1));
    }

    pub fn rawset(call: Call) Value {
        indexing.rawSet(null, lua.checkTable(call, 0), lua.checkAny(call, 1), lua.checkAny(call, 2));
        return call.a;
    }
};
