//! The primitives of Fiber. A fiber's `caller` is the one that it yields and returns to.
//! With none, that ends the host's call.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const callFunction = @import("function.zig").callFunction;
const Fiber = rt.Fiber;
const Value = rt.Value;

/// A fiber's `state`. Nothing may call the one that a call from the host started on, until it yields.
const Role = enum(u8) { ordinary, main };

fn callWithValue(fiber: *Fiber, value: Value) Value {
    return fiber.function.as(rt.Function).invoke(fiber.function, .{value});
}

fn callWithArguments(fiber: *Fiber, packed_arguments: Value) Value {
    const function = fiber.function.as(rt.Function);
    const values = packed_arguments.as(rt.Values).slice();
    _ = rt.transfer.giveAll(values);
    return callFunction(rt.Call.gathered(function, fiber.function, values.len));
}

/// Runs a call from the host on a fiber of its own, which a script can leave suspended and resume in a later call.
pub fn runAsMain(call: rt.Call) Value {
    const values = call.rest(0);
    const fiber = rt.fiber.create(&callWithArguments, call.receiver);
    fiber.state = @intFromEnum(Role.main);
    return rt.fiber.switchTo(fiber, Value.of(values));
}

noinline fn refuse(fiber: *Fiber, verb: []const u8, is_call: bool) noreturn {
    if (fiber.status == .failed) rt.fail("Cannot {} an aborted fiber.", .{verb});
    const is_main = fiber.state == @intFromEnum(Role.main);
    if (is_call and fiber.caller == null and is_main) rt.fail("Cannot call root fiber.", .{});
    if (fiber.status == .done) rt.fail("Cannot {} a finished fiber.", .{verb});
    rt.fail("Fiber has already been called.", .{});
}

inline fn enter(fiber: *Fiber, value: Value, comptime is_tried: bool) Value {
    if (!fiber.canResume() or fiber.caller != null or fiber.state == @intFromEnum(Role.main)) {
        rt.rare();
        refuse(fiber, if (is_tried) "try" else "call", true);
    }
    fiber.caller = rt.fiber.current();
    fiber.is_tried = is_tried;
    return rt.fiber.switchTo(fiber, value);
}

inline fn transferable(fiber: *Fiber) *Fiber {
    if (fiber.hasEnded()) {
        rt.rare();
        refuse(fiber, "transfer to", false);
    }
    return fiber;
}

pub const statics = struct {
    pub fn @"new(_)"(function: Value) *Fiber {
        if (arguments.function(function).prototype.parameter_count > 1) {
            arguments.refuse("Function", "cannot take more than one parameter");
        }
        return rt.fiber.create(&callWithValue, function);
    }

    pub fn current() *Fiber {
        return rt.fiber.current();
    }

    pub fn @"abort(_)"(failure: Value) void {
        if (failure != .nil) rt.errors.raise(failure);
    }

    pub fn @"suspend()"() Value {
        return rt.fiber.switchTo(rt.fiber.root(), .nil);
    }

    pub fn @"yield()"() Value {
        return @"yield(_)"(.nil);
    }

    pub inline fn @"yield(_)"(value: Value) Value {
        const fiber = rt.fiber.current();
        const caller = fiber.caller orelse rt.fiber.root();
        fiber.caller = null;
        fiber.is_tried = false;
        fiber.state = @intFromEnum(Role.ordinary);
        return rt.fiber.switchTo(caller, value);
    }
};

pub const methods = struct {
    pub fn @"call()"(self: *Fiber) Value {
        return enter(self, .nil, false);
    }

    pub fn @"call(_)"(self: *Fiber, value: Value) Value {
        return enter(self, value, false);
    }

    pub fn @"try()"(self: *Fiber) Value {
        return enter(self, .nil, true);
    }

    pub fn @"try(_)"(self: *Fiber, value: Value) Value {
        return enter(self, value, true);
    }

    pub fn @"transfer()"(self: *Fiber) Value {
        return rt.fiber.switchTo(transferable(self), .nil);
    }

    pub fn @"transfer(_)"(self: *Fiber, value: Value) Value {
        return rt.fiber.switchTo(transferable(self), value);
    }

    pub fn @"transferError(_)"(self: *Fiber, failure: Value) Value {
        return if (failure == .nil) @"transfer()"(self) else rt.fiber.throwTo(transferable(self), failure);
    }

    pub fn @"error"(self: *Fiber) Value {
        return self.failure;
    }

    pub fn isDone(self: *Fiber) bool {
        return self.hasEnded();
    }
};
