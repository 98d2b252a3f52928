//! Cases that call a metamethod which is written in Lua, so that specialised code can inline it.

const rt = @import("runtime");
const calling = @import("../calling.zig");
const conversions = @import("../conversions.zig");
const Event = @import("../metatables.zig").Event;
const Case = rt.Case;
const Table = rt.Table;
const Value = rt.Value;

/// Where the metatables of one shape have a metamethod, and which function it is a closure of.
pub const Handler = struct {
    shape: *rt.Shape,
    slot: u32,
    known: rt.cases.CallKnown,

    pub fn of(object: Value, event: Event) ?Handler {
        const metatable = (object.to(Table) orelse return null).delegate;
        const slot = metatable.shape.slotOf(event.key()) orelse return null;
        const function = metatable.slots[slot].to(rt.Function) orelse return null;
        return if (function.isNative()) null else .{ .shape = metatable.shape, .slot = slot, .known = .of(function) };
    }

    pub inline fn find(self: Handler, object: Value) ?*rt.Function {
        if (!object.is(Table)) return null;

        const metatable = object.as(Table).delegate;
        if (metatable.shape != self.shape) return null;

        const value = metatable.slots[self.slot];
        if (!value.is(rt.Function)) return null;
        return if (@intFromPtr(rt.fixed(&value.as(rt.Function).code)) == self.known.code) value.as(rt.Function) else null;
    }

    /// Gives the first result.
    pub inline fn call(self: Handler, function: *rt.Function, args: anytype) Value {
        return rt.transfer.at(calling.callWith(.nil, args).pass(function, @ptrFromInt(self.known.code)), 0);
    }
};

const Holder = enum {
    only,
    first,
    /// The first operand is a number, and numbers have no metatable.
    second,
};

fn Operate(comptime holder: Holder) type {
    return struct {
        handler: Handler,

        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            const handler = case.read(@This()).handler;
            if (holder == .second and !isBareNumber(a)) return case.miss(a, b, c);

            const function = handler.find(if (holder == .second) b else a) orelse return case.miss(a, b, c);
            return handler.call(function, .{ a, if (holder == .only) a else b });
        }
    };
}

inline fn isBareNumber(value: Value) bool {
    const delegate = @import("../metatables.zig").delegateOfType(.number);
    return conversions.isNumber(value) and delegate == rt.fixed(&rt.state.roots.no_delegate);
}

pub noinline fn attachOperator(site: *rt.Site, event: Event, a: Value, b: Value) ?*const Case {
    if (site.isFull()) return null;
    if (isBareNumber(a)) return site.attach(Operate(.second){ .handler = Handler.of(b, event) orelse return null });

    const handler = Handler.of(a, event) orelse return null;
    if (event == .unm or event == .bnot or event == .len) return site.attach(Operate(.only){ .handler = handler });
    return site.attach(Operate(.first){ .handler = handler });
}
