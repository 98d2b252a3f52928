//! The primitives of Fn.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const primitives = @import("primitives.zig");
const Value = rt.Value;

pub const max_arguments = 16;

pub const statics = struct {
    pub fn @"new(_)"(function: Value) *rt.Function {
        return arguments.function(function);
    }
};

pub const methods = struct {
    pub fn arity(self: *rt.Function) u32 {
        return self.prototype.parameter_count;
    }

    pub fn toString(_: Value) Value {
        return rt.String.from("<fn>");
    }
};

pub fn installCalls(class: *rt.Class) void {
    for (0..max_arguments + 1) |count| {
        primitives.add(class, @import("signatures.zig").ofMethod("call", count).as(rt.String).slice(), &callFunction);
    }
}

/// For any function, of any language.
pub fn callFunction(call: rt.Call) Value {
    const function = call.receiver.as(rt.Function);
    if (call.count < methods.arity(function)) arguments.refuse("Function", "expects more arguments");

    const result = function.forward(call);
    if (!result.hasKind(.several) and !rt.Integer.holds(result)) return result;

    rt.rare();
    return fromOtherLanguage(result);
}

/// Wren takes one result, and has no integers.
noinline fn fromOtherLanguage(results: Value) Value {
    const first = rt.transfer.at(results, 0);
    return if (rt.Integer.holds(first)) Value.float(@floatFromInt(rt.Integer.unbox(first))) else first;
}
