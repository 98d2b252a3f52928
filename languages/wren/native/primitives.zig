//! Turns a namespace of plain Zig functions into a class's methods. Each is named by its signature.
//!
//! A method's first parameter is the receiver, as its class holds it: `f64`, a pointer to an object, or a `Value`.
//! Static methods have none. The rest are values. The result may be a value, a number, a `bool`, an object or nothing.

const rt = @import("runtime");
const Value = rt.Value;

const Primitive = struct { signature: []const u8, code: *const fn (rt.Call) Value };

/// `Namespace` may declare `methods` and `statics`.
pub fn install(class: *rt.Class, comptime Namespace: type) void {
    if (@hasDecl(Namespace, "methods")) addAll(class, comptime tableOf(Namespace.methods, true));
    if (@hasDecl(Namespace, "statics")) addAll(class.meta.?, comptime tableOf(Namespace.statics, false));
}

noinline fn addAll(class: *rt.Class, table: []const Primitive) void {
    for (table) |primitive| add(class, primitive.signature, primitive.code);
}

pub fn add(class: *rt.Class, signature: []const u8, code: *const fn (rt.Call) Value) void {
    class.methods.put(rt.String.from(signature), Value.of(rt.Function.native(code, &.{})));
}

fn tableOf(comptime Namespace: type, comptime has_receiver: bool) []const Primitive {
    const declarations = @typeInfo(Namespace).@"struct".decls;
    var table: [declarations.len]Primitive = undefined;
    for (declarations, &table) |declaration, *entry| {
        const code = &Adapter(@field(Namespace, declaration.name), has_receiver).run;
        entry.* = .{ .signature = declaration.name, .code = code };
    }
    const finished = table;
    return &finished;
}

fn Adapter(comptime function: anytype, comptime has_receiver: bool) type {
    const params = @typeInfo(@TypeOf(function)).@"fn".params;
    return struct {
        fn run(call: rt.Call) Value {
            if (!has_receiver) return box(switch (params.len) {
                0 => function(),
                1 => function(call.a),
                else => function(call.a, call.b),
            });

            const self = unbox(params[0].type.?, call.receiver);
            return box(switch (params.len) {
                1 => function(self),
                2 => function(self, call.a),
                else => function(self, call.a, call.b),
            });
        }
    };
}

inline fn unbox(comptime T: type, value: Value) T {
    if (T == Value) return value;
    return if (T == f64) value.asFloat() else @ptrFromInt(value.payload());
}

pub inline fn box(result: anytype) Value {
    const T = @TypeOf(result);
    return switch (@typeInfo(T)) {
        .void => .nil,
        .bool => Value.boolean(result),
        .float => Value.float(result),
        .int => Value.float(@floatFromInt(result)),
        .pointer => Value.of(result),
        else => result,
    };
}
