//! Making the functions and tables of libraries.

const rt = @import("runtime");
const lua = @import("state.zig");
const Table = rt.Table;
const Value = rt.Value;

const Code = *const fn (rt.Call) Value;
const Entry = struct { name: []const u8, code: Code };

/// Tells the library's functions from other natives, whose code may be unloaded and may run any guest code.
const prototype = rt.Prototype{ .code = undefined };

/// It reads what it has captured through `call.function().captures()`.
pub noinline fn newFunction(code: Code, captured: []const Value) Value {
    const function = rt.Function.native(code, captured);
    function.prototype = &prototype;
    return Value.of(function);
}

pub inline fn isOfLibrary(function: *const rt.Function) bool {
    return rt.fixed(&function.prototype) == &prototype;
}

/// A table of the public functions in a namespace.
pub inline fn newLibrary(comptime functions: type) *Table {
    const table = Table.create();
    addFunctions(table, functions);
    return table;
}

pub inline fn addFunctions(table: *Table, comptime functions: type) void {
    addEntries(table, comptime entriesOf(functions));
}

fn entriesOf(comptime functions: type) []const Entry {
    const declarations = @typeInfo(functions).@"struct".decls;
    var entries: [declarations.len]Entry = undefined;
    for (declarations, &entries) |declaration, *entry| {
        entry.* = .{ .name = declaration.name, .code = &@field(functions, declaration.name) };
    }
    const finished = entries;
    return &finished;
}

noinline fn addEntries(table: *Table, entries: []const Entry) void {
    for (entries) |entry| setField(table, entry.name, newFunction(entry.code, &.{}));
}

/// Without metamethods.
pub noinline fn setField(table: *Table, name: []const u8, value: Value) void {
    table.setNamed(lua.intern(name), value);
}

/// Where a loaded module has the function, such as `string.rep`, or `print` for a global.
pub fn nameOf(function: Value) ?*rt.String {
    var position: u32 = 0;
    while (lua.loaded().nextFrom(position)) |module| : (position = module.next) {
        if (!module.key.is(rt.String)) continue;
        if (module.value == function) return module.key.as(rt.String);

        const name = keyOf(module.value.to(Table) orelse continue, function) orelse continue;
        if (module.key == lua.intern("_G")) return name;

        var path = rt.Builder{};
        path.print("{}.{}", .{ module.key, name });
        return path.finish().as(rt.String);
    }
    return null;
}

fn keyOf(table: *Table, value: Value) ?*rt.String {
    var position: u32 = 0;
    while (table.nextFrom(position)) |entry| : (position = entry.next) {
        if (entry.value == value and entry.key.is(rt.String)) return entry.key.as(rt.String);
    }
    return null;
}
