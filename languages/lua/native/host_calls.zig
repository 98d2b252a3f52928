//! What the host calls for modules and handles. Each takes three values and gives one.

const rt = @import("runtime");
const calling = @import("calling.zig");
const lua = @import("lua.zig");
const Table = rt.Table;
const Value = rt.Value;

fn held(value: Value) Value {
    return rt.entries.hold(value, .nil, .nil);
}

pub fn sharedEnvironment(_: Value, _: Value, _: Value) Value {
    return Value.of(lua.globals());
}

/// Globals of a module's own, over the shared ones.
pub fn newEnvironment(_: Value, _: Value, _: Value) Value {
    const metatable = Table.create();
    lua.setField(metatable, "__index", Value.of(lua.globals()));

    const env = Value.of(Table.create());
    lua.setMetatable(env, metatable);
    return held(env);
}

/// The shared globals, except for the names in `owners`, which gives the table that each of those is in.
pub fn borrowingEnvironment(owners: Value, _: Value, _: Value) Value {
    const metatable = Table.create();
    lua.setField(metatable, "__index", lua.newFunction(&getBorrowed, &.{owners}));
    lua.setField(metatable, "__newindex", lua.newFunction(&setBorrowed, &.{owners}));

    const env = Value.of(Table.create());
    lua.setMetatable(env, metatable);
    return held(env);
}

fn ownerOf(call: rt.Call, name: Value) Value {
    const owner = call.function().captures()[0].as(Table).get(name);
    return if (owner == .nil) Value.of(lua.globals()) else owner;
}

fn getBorrowed(call: rt.Call) Value {
    const name = lua.checkAny(call, 1);
    return lua.index(ownerOf(call, name), name);
}

fn setBorrowed(call: rt.Call) Value {
    const name = lua.checkAny(call, 1);
    lua.setIndex(ownerOf(call, name), name, lua.checkAny(call, 2));
    return .nil;
}

/// `package.loaded`, as `require` knows it.
pub fn loadedModules(_: Value, _: Value, _: Value) Value {
    return Value.of(lua.loaded());
}

/// Gives the table's function of that name, which its module may have defined by now.
extern "language" fn lateImport(table: Value, name: Value, unused: Value) Value;

/// For the table of a module of another language that is still loading.
pub fn importLate(table: Value, _: Value, _: Value) Value {
    const metatable = Table.create();
    lua.setField(metatable, "__index", lua.newFunction(&getLate, &.{}));
    lua.setMetatable(table, metatable);
    return .nil;
}

fn getLate(call: rt.Call) Value {
    return lateImport(lua.checkAny(call, 0), lua.checkAny(call, 1), .nil);
}

/// Makes a chunk's main function from one that has its code but no captures.
pub fn withEnvironment(bare: Value, env: Value, _: Value) Value {
    const cell = rt.Cell.create(env);
    const main = rt.Function.create(bare.as(rt.Function).prototype, 1);
    main.captures()[0] = Value.of(cell);
    return held(Value.of(main));
}

pub fn finish(_: Value, _: Value, _: Value) Value {
    rt.lifetimes.finalizeAll();
    return .nil;
}

pub fn rawGet(table: Value, key: Value, _: Value) Value {
    return table.as(Table).get(key);
}

pub fn rawSet(table: Value, key: Value, value: Value) Value {
    table.as(Table).set(key, value);
    return .nil;
}

pub fn getMember(object: Value, name: Value, _: Value) Value {
    return held(lua.index(object, name));
}

pub fn setMember(object: Value, name: Value, value: Value) Value {
    lua.setIndex(object, name, value);
    return .nil;
}

pub fn findMethod(object: Value, name: Value, _: Value) Value {
    const method = lua.index(object, name);
    if (method == .nil) rt.fail("attempt to call a nil value (method '{}')", .{name});
    return held(method);
}

/// The guest functions that a table has by name, or that a table in it has. `names` is a list to keep to, or `nil`.
/// The result has three values for each: the inner table's name or `nil`, its own name, and the function.
pub fn functionsIn(table: Value, names: Value, _: Value) Value {
    const list = rt.List.create(0);
    if (names.to(rt.List)) |chosen| {
        for (chosen.slice()) |name| addField(list, table.as(Table), .nil, name, table.as(Table).get(name));
    } else {
        addFunctions(list, table.as(Table), .nil);
    }
    return held(Value.of(list));
}

fn addFunctions(list: *rt.List, table: *Table, owner: Value) void {
    var position = table.array_capacity;
    while (table.nextFrom(position)) |entry| : (position = entry.next) {
        if (entry.key.is(rt.String)) addField(list, table, owner, entry.key, entry.value);
    }
}

fn addField(list: *rt.List, table: *Table, owner: Value, name: Value, value: Value) void {
    if (value.to(rt.Function)) |function| {
        if (!function.isNative()) list.appendSlice(&.{ owner, name, value });
    } else if (value.to(Table)) |inner| {
        if (owner == .nil and inner != table and inner != lua.globals()) addFunctions(list, inner, name);
    }
}

/// A function that calls whatever is then at the end of a list of keys. It is `nil` if that cannot be called now.
pub fn bindPath(table: Value, keys: Value, _: Value) Value {
    return bind(table, keys, .no);
}

/// The same, and it passes the last table as `self`.
pub fn bindMethodPath(table: Value, keys: Value, _: Value) Value {
    return bind(table, keys, .yes);
}

const Bound = extern struct { table: Value, keys: Value, is_method: Value };

const Found = struct { owner: Value, callee: Value };

fn bind(table: Value, keys: Value, is_method: Value) Value {
    const callee = follow(table, keys).callee;
    if (!callee.is(rt.Function) and lua.metafield(callee, "__call") == .nil) return .nil;
    return held(Value.of(rt.Function.native(&callBound, &.{ table, keys, is_method })));
}

/// The first key is the module's own, and so is looked up without metamethods.
inline fn follow(table: Value, keys: Value) Found {
    const names = keys.as(rt.List).slice();
    var found = Found{ .owner = table, .callee = table.as(Table).get(names[0]) };
    for (names[1..]) |name| {
        const owner = found.callee;
        found = .{ .owner = owner, .callee = if (owner.is(Table)) lua.index(owner, name) else .nil };
    }
    return found;
}

fn callBound(call: rt.Call) Value {
    const self: *Bound = @ptrCast(call.function().captures());
    // Looking up may run `__index`, which would overwrite the further arguments.
    const further = if (call.count > rt.layout.DIRECT_ARGUMENTS) call.rest(0) else null;
    const found = follow(self.table, self.keys);
    if (further) |all| _ = rt.transfer.giveAll(all.slice());

    if (found.callee == .nil) {
        const names = self.keys.as(rt.List).slice();
        rt.fail("attempt to call a nil value ({} '{}')", .{ @as([]const u8, if (names.len == 1) "global" else "field"), names[names.len - 1] });
    }

    var made = if (self.is_method == .yes) calling.withFirst(call, found.owner) else call;
    made.receiver = found.callee;
    return calling.fromNative(made);
}
