//! The hook of calls, and `...`. calling.zig says why a native gets the site as its receiver.

const rt = @import("runtime");
const calling = @import("../calling.zig");
const messages = @import("../messages.zig");
const natives = @import("../natives.zig");
const Handler = @import("handlers.zig").Handler;
const Call = rt.Call;
const Function = rt.Function;
const Value = rt.Value;

/// A site that has called this many different functions is in code that takes any.
const max_known_functions = 4;

inline fn from(site: *const rt.Site, call: Call) Call {
    var marked = call;
    marked.receiver = calling.receiverFor(site);
    return marked;
}

const CallNative = struct {
    known: rt.cases.CallKnown,

    pub fn run(call: Call) Value {
        const code = call.case().read(CallNative).known.code;
        if (!call.receiver.is(Function)) return call.case().missCall(call);

        const function = call.receiver.as(Function);
        if (@intFromPtr(rt.fixed(&function.code)) != code) return call.case().missCall(call);
        return from(call.case().owner(), call).pass(function, @ptrFromInt(code));
    }
};

const CallAny = struct {
    pub fn run(call: Call) Value {
        if (!call.receiver.is(Function)) return call.case().missCall(call);
        return call.receiver.as(Function).forward(from(call.case().owner(), call));
    }
};

const CallHandler = struct {
    handler: Handler,

    pub fn run(call: Call) Value {
        const handler = call.case().read(CallHandler).handler;
        const function = handler.find(call.receiver) orelse return call.case().missCall(call);
        return calling.withFirst(call, call.receiver).pass(function, @ptrFromInt(handler.known.code));
    }
};

inline fn attach(site: *rt.Site, function: *Function) *const rt.Case {
    if (site.case_count >= max_known_functions) return site.attach(CallAny{});
    if (!function.isNative()) return site.attach(rt.cases.CallKnown.of(function));
    if (rt.forwarders.CallAdapted.of(function)) |case| return site.attach(case);

    // The library's code is never unloaded, and a closure of it may hold a coroutine that should be free to die.
    var known = rt.cases.CallKnown.of(function);
    if (natives.isOfLibrary(function)) known.owner = .nil;
    return site.attach(CallNative{ .known = known });
}

noinline fn callObject(call: Call) Value {
    const site = call.site();
    if (site.case_count < max_known_functions) {
        if (Handler.of(call.receiver, .call)) |handler| return site.attach(CallHandler{ .handler = handler }).dispatch(call);
    }

    site.open();
    const resolved = calling.resolve(site, call, messages.noteOn(site, 0));
    return resolved.receiver.as(Function).forward(from(site, resolved));
}

pub const calls = struct {
    pub noinline fn call(made: Call) Value {
        return if (made.receiver.to(Function)) |function| attach(made.site(), function).dispatch(made) else callObject(made);
    }
};

/// Both take the `Values` of a rest parameter.
pub const intrinsics = struct {
    pub fn unpack(rest: Value) Value {
        const values = rest.as(rt.Values).slice();
        return if (values.len == 1) values[0] else rt.transfer.giveAll(values);
    }

    pub fn first(rest: Value) Value {
        const values = rest.as(rt.Values).slice();
        return if (values.len == 0) .nil else values[0];
    }
};
