//! The cases that any language with functions or classes needs.

const rt = @import("runtime.zig");
const Call = rt.Call;
const Case = rt.Case;
const Function = rt.Function;
const Value = rt.Value;

/// Calls the receiver, if it is any closure of one function.
pub const CallKnown = struct {
    code: usize,
    /// Keeps the code's table slot from being given to another function.
    owner: Value,

    pub fn of(function: *const Function) CallKnown {
        const owner = if (function.isNative()) Value.of(function) else Value.of(rt.Unit.at(function.anchor));
        return .{ .code = @intFromPtr(function.code), .owner = owner };
    }

    pub fn run(call: Call) Value {
        const code = call.case().read(CallKnown).code;
        if (!call.receiver.is(Function)) return call.case().missCall(call);

        const function = call.receiver.as(Function);
        if (@intFromPtr(rt.fixed(&function.code)) != code) return call.case().missCall(call);
        return call.pass(function, @ptrFromInt(code));
    }
};

/// Calls the receiver, if it is a function.
pub const CallAny = struct {
    pub fn run(call: Call) Value {
        if (!call.receiver.is(Function)) return call.case().missCall(call);
        return call.receiver.as(Function).forward(call);
    }
};

// Guards, for `Send` and `Operate`.

pub const IsInstance = struct {
    class: *rt.Class,

    pub inline fn holds(self: IsInstance, value: Value) bool {
        return value.is(rt.Record) and value.as(rt.Record).classOf() == self.class;
    }
};

pub const IsOfHostType = struct {
    type_number: u32,

    pub inline fn holds(self: IsOfHostType, value: Value) bool {
        return value.is(rt.Host) and value.as(rt.Host).type_number == self.type_number;
    }
};

/// For anything but a number.
pub const HasTag = struct {
    tag: u32,

    pub inline fn holds(self: HasTag, value: Value) bool {
        return value.tag() == self.tag;
    }
};

pub const IsFloat = struct {
    pub inline fn holds(_: IsFloat, value: Value) bool {
        return value.isFloat();
    }
};

pub const IsExactly = struct {
    value: Value,

    pub inline fn holds(self: IsExactly, value: Value) bool {
        return value == self.value;
    }
};

/// At the site of a call: calls one method, if the guard holds for the receiver.
pub fn Send(comptime Guard: type) type {
    return struct {
        guard: Guard,
        method: *Function,

        pub fn run(call: Call) Value {
            const self = call.case().read(@This());
            if (!self.guard.holds(call.receiver)) return call.case().missCall(call);
            return self.method.forward(call);
        }
    };
}

/// At the site of an operation: calls one method of the first operand, with `count` of the others.
pub fn Operate(comptime Guard: type, comptime count: u32) type {
    return struct {
        guard: Guard,
        method: *Function,

        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            const self = case.read(@This());
            if (!self.guard.holds(a)) return case.miss(a, b, c);
            return self.method.forward(.{ .target = undefined, .count = count, .receiver = a, .a = b, .b = c });
        }
    };
}
