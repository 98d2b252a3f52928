//! A host's type is a function that makes instances. They are userdata with a metatable that scripts cannot get at.

const rt = @import("runtime");
const lua = @import("lua.zig");
const kindName = @import("messages.zig").kindName;
const Value = rt.Value;

pub fn defineHostType(description: Value, _: Value, _: Value) Value {
    const host_type = rt.host_types.Description.of(description);
    const metatable = rt.Table.create();
    lua.setField(metatable, "__name", host_type.name);
    lua.setField(metatable, "__metatable", host_type.name);
    lua.setField(metatable, "__index", Value.of(rt.Function.native(&index, &.{description})));
    lua.setField(metatable, "__newindex", Value.of(rt.Function.native(&assign, &.{description})));
    if (find(host_type.methods, rt.String.from("toString"))) |method| lua.setField(metatable, "__tostring", Value.of(method));

    rt.host_types.setView(host_type.number.payload(), Value.of(metatable));
    return host_type.construct;
}

fn find(members: Value, key: Value) ?*rt.Function {
    return members.as(rt.Map).get(key).to(rt.Function);
}

fn index(call: rt.Call) Value {
    const host_type = rt.host_types.Description.of(call.function().captures()[0]);
    if (find(host_type.methods, call.b)) |method| return Value.of(method);

    const getter = find(host_type.getters, call.b) orelse return .nil;
    return getter.invoke(Value.of(getter), .{call.a});
}

fn assign(call: rt.Call) Value {
    const host_type = rt.host_types.Description.of(call.function().captures()[0]);
    if (find(host_type.setters, call.b)) |setter| return setter.invoke(Value.of(setter), .{ call.a, call.c });

    if (!call.b.is(rt.String)) lua.fail("attempt to index a {} value with a {} key", .{ host_type.name, kindName(call.b) });
    if (find(host_type.getters, call.b) == null and find(host_type.methods, call.b) == null) {
        lua.fail("{} has no field '{}'", .{ host_type.name, call.b });
    }
    lua.fail("field '{}' of {} is read-only", .{ call.b, host_type.name });
}
