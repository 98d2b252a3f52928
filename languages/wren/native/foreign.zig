//! Foreign methods and classes. The host answers each declaration with a binding: a host object that stands for its code.
//! An instance of a foreign class is a record with one field, the host object that stands for its data.

const rt = @import("runtime");
const classes = @import("classes.zig");
const Class = rt.Class;
const Value = rt.Value;

/// No signature looks like this, so no script can call it.
const allocator_key = "<allocate>";

/// These two give `nil` if the host has nothing for the declaration. That of a static method starts with "static ".
extern "language" fn bindForeignMethod(module: Value, class_name: Value, declaration: Value) Value;
extern "language" fn bindForeignClass(module: Value, class_name: Value, unused: Value) Value;
/// The arguments are the first `count` transfer values. `absent` aborts the fiber, with the first of those as the error.
extern "language" fn callForeign(binding: Value, receiver: Value, count: Value) Value;

noinline fn callBinding(call: rt.Call) Value {
    const binding = call.function().captures()[0];
    _ = call.spill();
    const result = callForeign(binding, call.receiver, Value.int(call.count));
    if (result == .absent) rt.errors.raise(rt.transfer.values()[0]);

    rt.gc.collectIfOwed();
    return result;
}

/// Null unless a script has declared the class foreign.
pub fn allocatorOf(class: *Class) ?*rt.Function {
    return class.methods.get(rt.String.from(allocator_key)).to(rt.Function);
}

/// The static method that a constructor defines. It has captured the class, the initialiser and the allocator.
pub noinline fn construct(call: rt.Call) Value {
    const class, const initialiser, const allocator = call.function().captures()[0..3].*;
    const name = class.as(Class).name;
    if (allocator.as(rt.Function).captures()[0] == .nil) rt.fail("Foreign class '{}' has no allocator.", .{name});

    const arguments = call.rest(0);
    const instance = forward(allocator, class, arguments);
    if (classes.of(instance) != class.as(Class)) {
        rt.fail("The allocator of foreign class '{}' must leave an instance of it in slot 0.", .{name});
    }
    return forward(initialiser, instance, arguments);
}

fn forward(callee: Value, receiver: Value, arguments: *rt.Values) Value {
    const function = callee.as(rt.Function);
    _ = rt.transfer.giveAll(arguments.slice());
    return function.forward(rt.Call.gathered(function, receiver, arguments.length));
}

pub const intrinsics = struct {
    pub noinline fn newForeignClass(name: Value, superclass: Value, module: Value) Value {
        const super = classes.checkSuperclass(name, superclass);
        if (super.field_count > 0) rt.fail("Foreign class '{}' may not inherit from a class with fields.", .{name});

        const class = classes.create(name, super, 1, .foreign);
        const binding = bindForeignClass(module, name, .nil);
        const allocator = rt.Function.native(&callBinding, &.{binding});
        class.methods.put(rt.String.from(allocator_key), Value.of(allocator));
        return Value.of(class);
    }

    /// `holder` is the class, or its metaclass for a static method.
    pub noinline fn foreignMethod(module: Value, class: Value, holder: Value, signature: Value) Value {
        const prefix: []const u8 = if (holder == class) "" else "static ";
        const declaration = rt.String.concat(prefix, signature.as(rt.String).slice());
        const binding = bindForeignMethod(module, class.as(Class).name, Value.of(declaration));
        if (binding == .nil) {
            const name = holder.as(Class).name;
            rt.fail("Could not find foreign method '{}' for class {} in module '{}'.", .{ signature, name, module });
        }
        return Value.of(rt.Function.native(&callBinding, &.{binding}));
    }
};

pub const host = struct {
    /// `absent` for anything but a foreign class, and `nil` for one that the host did not bind.
    pub fn bindingOfClass(class: Value, _: Value, _: Value) Value {
        const allocator = allocatorOf(class.to(Class) orelse return .absent) orelse return .absent;
        return allocator.captures()[0];
    }

    pub fn newForeign(class: Value, data: Value, _: Value) Value {
        const instance = rt.Record.create(class.as(Class));
        instance.fields()[0] = data;
        return rt.entries.hold(Value.of(instance), .nil, .nil);
    }
};
