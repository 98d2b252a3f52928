//! A host's type is a foreign class, with `new`, getters, setters and methods that take any number of arguments.

const rt = @import("runtime");
const classes = @import("classes.zig");
const max_arguments = @import("function.zig").max_arguments;
const signatures = @import("signatures.zig");
const Value = rt.Value;

pub const host = struct {
    pub fn defineHostType(description: Value, _: Value, _: Value) Value {
        const host_type = rt.host_types.Description.of(description);
        const class = classes.create(host_type.name, classOf(host_type.parent.payload()), 0, .foreign);
        addEveryArity(class.meta.?, "new", host_type.construct);

        for (host_type.methods.as(rt.Map).usedEntries()) |member| {
            const method = Value.of(rt.Function.native(&callMember, &.{member.value}));
            addEveryArity(class, member.key.as(rt.String).slice(), method);
            // What interpolation and `System.print` ask for is a getter.
            if (member.key == rt.String.from("toString")) class.methods.put(member.key, method);
        }
        for (host_type.getters.as(rt.Map).usedEntries()) |member| {
            class.methods.put(member.key, Value.of(rt.Function.native(&callMember, &.{member.value})));
        }
        for (host_type.setters.as(rt.Map).usedEntries()) |member| {
            const signature = Value.of(rt.String.concat(member.key.as(rt.String).slice(), "=(_)"));
            class.methods.put(signature, Value.of(rt.Function.native(&callSetter, &.{member.value})));
        }

        rt.host_types.setView(host_type.number.payload(), Value.of(class));
        return Value.of(class);
    }
};

pub noinline fn classOf(type_number: u32) *rt.Class {
    return rt.host_types.view(type_number).to(rt.Class) orelse classes.core.Object;
}

fn addEveryArity(class: *rt.Class, name: []const u8, method: Value) void {
    for (0..max_arguments + 1) |count| class.methods.put(signatures.ofMethod(name, count), method);
}

fn callMember(call: rt.Call) Value {
    return rt.host_types.callOnReceiver(call.function().captures()[0], call);
}

fn callSetter(call: rt.Call) Value {
    _ = callMember(call);
    return call.a;
}
