//! What one runtime's Lua has once. All of it is a root.

const rt = @import("runtime");
const metatables = @import("metatables.zig");
const Table = rt.Table;
const Value = rt.Value;

pub const Type = enum(u8) { nil, boolean, number, string, table, function, thread, userdata };

const type_count = @typeInfo(Type).@"enum".fields.len;

const State = struct {
    globals: *Table,
    registry: *Table,
    loaded: *Table,
    userdata_class: *rt.Class,
    type_names: [type_count]Value,
    event_names: [metatables.event_count]Value,
    /// For the values that have none of their own. `no_delegate` stands for none.
    type_metatables: [type_count]*Table,
    /// Whether the running native was called by another, so that its errors have no place in the source.
    is_under_native: bool,
    /// The coroutine that is running a finaliser, or being closed.
    unyielding: ?*rt.Fiber,
    /// What `pairs` and `ipairs` give.
    next: Value,
    next_item: Value,
};

pub var state: State = undefined;

pub fn start() void {
    rt.gc.addRoots(&state);
    inline for (@typeInfo(Type).@"enum".fields, 0..) |field, at| state.type_names[at] = intern(field.name);
    for (&state.type_metatables) |*metatable| metatable.* = rt.state.roots.no_delegate;
    state.is_under_native = false;
    state.unyielding = null;
    rt.jobs.addVariable(&state.is_under_native);
    rt.jobs.addVariable(&state.unyielding);
    metatables.start();

    state.userdata_class = rt.Class.create(state.type_names[@intFromEnum(Type.userdata)], null, 2);
    state.globals = Table.create();
    state.globals.becomeDictionary();
    state.loaded = Table.create();
    state.registry = Table.create();
    state.registry.setNamed(intern("_LOADED"), Value.of(state.loaded));
}

/// Out of line, since a start makes many.
pub noinline fn intern(text: []const u8) Value {
    return rt.String.from(text);
}

pub inline fn globals() *Table {
    return state.globals;
}

pub inline fn registry() *Table {
    return state.registry;
}

/// What `package.loaded` starts as.
pub inline fn loaded() *Table {
    return state.loaded;
}

/// An object of another language, or of the host, is a userdata.
pub inline fn typeOf(value: Value) Type {
    inline for (.{ .table, .string, .number, .function, .nil, .boolean, .thread }) |which| {
        if (isOfType(value, which)) return which;
    }
    return .userdata;
}

pub inline fn isOfType(value: Value, comptime which: Type) bool {
    return switch (which) {
        .nil => value == .nil,
        .boolean => value.hasKind(.boolean),
        .number => value.isInt() or value.isFloat() or value.is(rt.Integer),
        .string => value.is(rt.String),
        .table => value.is(Table),
        .function => value.is(rt.Function),
        .thread => value.is(rt.Fiber),
        .userdata => typeOf(value) == .userdata,
    };
}

pub inline fn nameOfType(which: Type) Value {
    return rt.fixed(&state.type_names[@intFromEnum(which)]);
}
