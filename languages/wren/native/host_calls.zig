//! Calls from the host. It names a method without its signature, and the number of arguments picks one.

const std = @import("std");
const rt = @import("runtime");
const classes = @import("classes.zig");
const sends = @import("sends.zig");
const signatures = @import("signatures.zig");
const Value = rt.Value;

/// The captures of a function that calls a method of whatever is in a variable. The last three remember its last call.
const Bound = extern struct {
    variable: Value,
    name: Value,
    class: Value = .nil,
    count: Value = .nil,
    method: Value = .nil,

    fn create(self: Bound) Value {
        return held(rt.Function.native(&run, &.{ self.variable, self.name, self.class, self.count, self.method }));
    }

    fn run(call: rt.Call) Value {
        const self: *Bound = @ptrCast(call.function().captures());
        var sent = call;
        sent.receiver = self.variable.as(rt.Cell).value;
        if (self.class != Value.of(classes.of(sent.receiver)) or self.count != stamped(call.count)) {
            self.choose(sent.receiver, call.count);
        }
        return self.method.as(rt.Function).forward(sent);
    }

    noinline fn choose(self: *Bound, receiver: Value, count: u32) void {
        const class = classes.of(receiver);
        const signature = signatures.ofMethod(self.name.as(rt.String).slice(), count);
        const getter = if (count == 0 and class.find(signature) == null) class.find(self.name) else null;
        self.method = Value.of(getter orelse sends.methodOf(receiver, signature));
        self.class = Value.of(class);
        self.count = stamped(count);
    }

    /// A reload may change what a class's methods are.
    inline fn stamped(count: u32) Value {
        return Value.int(@as(i64, rt.state.revision) << 16 | count);
    }
};

fn sendCaptured(call: rt.Call) Value {
    const captured = call.function().captures();
    var sent = call;
    sent.receiver = captured[0];
    return sends.methodOf(captured[0], captured[1]).forward(sent);
}

fn hasMethodNamed(first: *rt.Class, name: []const u8) bool {
    var next: ?*rt.Class = first;
    while (next) |class| : (next = class.super) {
        for (class.methods.usedEntries()) |entry| {
            if (std.mem.eql(u8, std.mem.sliceTo(entry.key.as(rt.String).slice(), '('), name)) return true;
        }
    }
    return false;
}

fn held(function: *rt.Function) Value {
    return rt.entries.hold(Value.of(function), .nil, .nil);
}

pub const host = struct {
    pub fn invoke(callee: Value, count: Value, _: Value) Value {
        const function = callee.to(rt.Function) orelse rt.fail("{} is not a function.", .{classes.of(callee).name});
        return @import("fiber.zig").runAsMain(rt.Call.gathered(function, callee, count.payload()));
    }

    pub fn describeError(failure: Value, _: Value, _: Value) Value {
        return if (failure.is(rt.String)) failure else rt.String.from("[error object]");
    }

    /// Gives `nil` if what the variable holds now has no method of that name.
    pub fn bindVariable(variable: Value, name: Value, _: Value) Value {
        if (!hasMethodNamed(classes.of(variable.as(rt.Cell).value), name.as(rt.String).slice())) return .nil;
        return Bound.create(.{ .variable = variable, .name = name });
    }

    pub fn bindMethod(receiver: Value, name: Value, _: Value) Value {
        return Bound.create(.{ .variable = Value.of(rt.Cell.create(receiver)), .name = name });
    }

    pub fn bindSignature(receiver: Value, signature: Value, _: Value) Value {
        return held(rt.Function.native(&sendCaptured, &.{ receiver, signature }));
    }
};
