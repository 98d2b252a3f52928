//! How a guest reaches an export: a forwarder calls whatever the name stands for now, which for a typed function is
//! its adapter.

const rt = @import("runtime.zig");
const Call = rt.Call;
const Function = rt.Function;
const Value = rt.Value;

/// Tells adapters from other natives.
const adapter_prototype = rt.Prototype{ .code = &forward };

pub const entries = struct {
    /// A function whose code is in a table slot, which `owner` gives back when it dies.
    pub fn newAdapter(slot: Value, owner: Value, _: Value) Value {
        const adapter = Function.native(@ptrFromInt(slot.payload()), &.{owner});
        adapter.prototype = &adapter_prototype;
        return rt.entries.hold(Value.of(adapter), .nil, .nil);
    }

    pub fn newForwarder(target: Value, _: Value, _: Value) Value {
        return rt.entries.hold(Value.of(Function.native(&forward, &.{target})), .nil, .nil);
    }

    pub fn redirect(forwarder: Value, target: Value, _: Value) Value {
        forwarder.as(Function).captures()[0] = target;
        return .nil;
    }
};

fn forward(call: Call) Value {
    var next = call;
    next.receiver = call.function().captures()[0];
    return next.receiver.as(Function).forward(next);
}

/// A case that calls the adapter behind one forwarder, for as long as that leads to it.
pub const CallAdapted = struct {
    forwarder: Value,
    adapter: Value,
    code: usize,

    pub fn of(function: *Function) ?CallAdapted {
        if (function.code != &forward) return null;

        const target = function.captures()[0];
        if (target.as(Function).prototype != &adapter_prototype) return null;
        return .{ .forwarder = Value.of(function), .adapter = target, .code = @intFromPtr(target.as(Function).code) };
    }

    pub fn run(call: Call) Value {
        const self = call.case().read(CallAdapted);
        if (call.receiver != self.forwarder) return call.case().missCall(call);
        if (self.forwarder.as(Function).captures()[0] != self.adapter) return call.case().missCall(call);
        return call.pass(self.adapter.as(Function), @ptrFromInt(self.code));
    }
};
