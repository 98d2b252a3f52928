//! Methods that only read a field, write one or give a constant. They are native closures, and so are never compiled.

const rt = @import("runtime");
const Value = rt.Value;

inline fn captured(call: rt.Call) Value {
    return rt.fixed(&call.function().captures()[0]);
}

inline fn place(call: rt.Call) *Value {
    return &call.receiver.as(rt.Record).fields()[captured(call).payload()];
}

fn get(call: rt.Call) Value {
    return place(call).*;
}

fn set(call: rt.Call) Value {
    place(call).* = call.a;
    return call.a;
}

fn give(call: rt.Call) Value {
    return captured(call);
}

pub const intrinsics = struct {
    pub noinline fn getterMethod(first: Value, index: Value) Value {
        return Value.of(rt.Function.native(&get, &.{Value.int(first.payload() + index.payload())}));
    }

    pub noinline fn setterMethod(first: Value, index: Value) Value {
        return Value.of(rt.Function.native(&set, &.{Value.int(first.payload() + index.payload())}));
    }

    pub noinline fn constantMethod(value: Value) Value {
        return Value.of(rt.Function.native(&give, &.{value}));
    }
};
