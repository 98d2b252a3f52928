//! Classes and their instances: the built-in classes, and the intrinsics that a class definition is made of.

const rt = @import("runtime");
const foreign = @import("foreign.zig");
const primitives = @import("primitives.zig");
const Class = rt.Class;
const Value = rt.Value;

const max_fields = 255;

/// A class's `flags`. Only a plain one can be inherited from.
pub const Sort = enum(u8) { plain, built_in, foreign };

/// None of these changes once the prelude has run.
pub var core: extern struct {
    Object: *Class,
    Class: *Class,
    Bool: *Class,
    Null: *Class,
    Num: *Class,
    Fn: *Class,
    Fiber: *Class,
    String: *Class,
    List: *Class,
    Map: *Class,
    Range: *Class,
    ClassAttributes: *Class,
} = undefined;

/// The classes that the prelude defines and that also have primitives.
const natives = struct {
    pub const String = @import("string.zig");
    pub const List = @import("list.zig");
    pub const Map = @import("map.zig");
    pub const Range = @import("range.zig");
    pub const System = @import("system.zig");
    pub const Meta = @import("meta.zig");
};

/// Makes the classes that have no methods written in Wren.
pub fn start() void {
    @memset(@as([*]u8, @ptrCast(&core))[0..@sizeOf(@TypeOf(core))], 0);
    rt.gc.addRoots(&core);

    core.Object = Class.create(rt.String.from("Object"), null, 0);
    core.Class = Class.create(rt.String.from("Class"), core.Object, 0);
    core.Class.meta = core.Class;
    core.Class.flags = @intFromEnum(Sort.built_in);
    addMetaclass(core.Object);

    const basics = @import("basics.zig");
    primitives.install(core.Object, basics.object);
    primitives.install(core.Class, basics.class);
    core.Bool = builtIn("Bool", basics.boolean);
    core.Null = builtIn("Null", basics.nothing);
    core.Num = builtIn("Num", @import("num.zig"));
    core.Fiber = builtIn("Fiber", @import("fiber.zig"));
    core.Fn = builtIn("Fn", @import("function.zig"));
    @import("function.zig").installCalls(core.Fn);
}

fn builtIn(name: []const u8, comptime Namespace: type) *Class {
    const class = create(rt.String.from(name), core.Object, 0, .built_in);
    primitives.install(class, Namespace);
    return class;
}

pub fn create(name: Value, super: *Class, own_fields: u32, sort: Sort) *Class {
    const class = Class.create(name, super, own_fields);
    class.flags = @intFromEnum(sort);
    addMetaclass(class);
    return class;
}

fn addMetaclass(class: *Class) void {
    const name = rt.String.concat(class.name.as(rt.String).slice(), " metaclass");
    const meta = Class.create(Value.of(name), core.Class, 0);
    meta.meta = core.Class;
    meta.flags = @intFromEnum(Sort.built_in);
    class.meta = meta;
}

/// What comes from another language is a plain `Object`.
pub inline fn of(value: Value) *Class {
    if (value.is(rt.Record)) return value.as(rt.Record).classOf();
    return rt.fixed(if (value.isFloat()) &core.Num else switch (value.tag()) {
        rt.Kind.nil.tag() => &core.Null,
        rt.Kind.boolean.tag() => &core.Bool,
        rt.Kind.string.tag() => &core.String,
        rt.Kind.list.tag() => &core.List,
        rt.Kind.map.tag() => &core.Map,
        rt.Kind.function.tag() => &core.Fn,
        rt.Kind.fiber.tag() => &core.Fiber,
        rt.Kind.class.tag() => return rt.fixed(&value.as(Class).meta).?,
        rt.Kind.host.tag() => return @import("host_types.zig").classOf(value.as(rt.Host).type_number),
        else => &core.Object,
    });
}

pub fn checkSuperclass(name: Value, value: Value) *Class {
    const super = value.to(Class) orelse rt.fail("Class '{}' cannot inherit from a non-class object.", .{name});
    return switch (@as(Sort, @enumFromInt(super.flags))) {
        .plain => super,
        .built_in => rt.fail("Class '{}' cannot inherit from built-in class '{}'.", .{ name, super.name }),
        .foreign => rt.fail("Class '{}' cannot inherit from foreign class '{}'.", .{ name, super.name }),
    };
}

/// The static method that a constructor defines. It has captured the class and the initialiser, which gives `this`.
fn construct(call: rt.Call) Value {
    const captured = call.function().captures();
    var initialising = call;
    initialising.receiver = Value.of(rt.Record.create(rt.fixed(&captured[0]).as(Class)));
    return rt.fixed(&captured[1]).as(rt.Function).forward(initialising);
}

inline fn place(this: Value, first: Value, index: Value) *Value {
    return &this.as(rt.Record).fields()[first.payload() + index.payload()];
}

pub const intrinsics = struct {
    pub fn objectClass() Value {
        return Value.of(core.Object);
    }

    pub fn metaclassOf(class: Value) Value {
        return Value.of(rt.fixed(&class.as(Class).meta).?);
    }

    pub fn newClass(name: Value, superclass: Value, own_fields: Value) Value {
        const super = checkSuperclass(name, superclass);
        if (super.field_count + own_fields.payload() > max_fields) {
            rt.fail("Class '{}' may not have more than {} fields, including inherited ones.", .{ name, max_fields });
        }
        return Value.of(create(name, super, own_fields.payload(), .plain));
    }

    /// `newClass` for the prelude.
    pub fn newCoreClass(name: Value, superclass: Value, own_fields: Value) Value {
        const class = newClass(name, superclass, own_fields).as(Class);
        inline for (@typeInfo(natives).@"struct".decls) |native| {
            if (name == rt.String.from(native.name)) {
                primitives.install(class, @field(natives, native.name));
                if (@hasField(@TypeOf(core), native.name)) {
                    @field(core, native.name) = class;
                    class.flags = @intFromEnum(Sort.built_in);
                }
            }
        }
        if (name == rt.String.from("Range")) class.compares_by_fields = true;
        if (name == rt.String.from("Random")) class.flags = @intFromEnum(Sort.foreign);
        if (name == rt.String.from("ClassAttributes")) core.ClassAttributes = class;
        return Value.of(class);
    }

    pub fn defineMethod(class: Value, signature: Value, method: Value) Value {
        class.as(Class).methods.put(signature, method);
        return .nil;
    }

    pub fn defineConstructor(class: Value, signature: Value, initialiser: Value, static_signature: Value) Value {
        class.as(Class).methods.put(signature, initialiser);
        const maker = if (foreign.allocatorOf(class.as(Class))) |allocator|
            rt.Function.native(&foreign.construct, &.{ class, initialiser, Value.of(allocator) })
        else
            rt.Function.native(&construct, &.{ class, initialiser });
        return defineMethod(metaclassOf(class), static_signature, Value.of(maker));
    }

    pub fn setAttributes(class: Value, of_class: Value, of_methods: Value) Value {
        const constructor = core.ClassAttributes.meta.?.find(rt.String.from("new(_,_)")).?;
        class.as(Class).data = constructor.invoke(Value.of(core.ClassAttributes), .{ of_class, of_methods });
        return .nil;
    }

    pub fn firstField(class: Value) Value {
        return Value.int(class.as(Class).super.?.field_count);
    }

    pub fn field(this: Value, first: Value, index: Value) Value {
        return place(this, first, index).*;
    }

    pub fn setField(this: Value, first: Value, index: Value, value: Value) Value {
        place(this, first, index).* = value;
        return value;
    }
};
