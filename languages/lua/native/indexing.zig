//! Indexing and length, for any value. The cases in sites/ are short cuts through these.

const rt = @import("runtime");
const calling = @import("calling.zig");
const conversions = @import("conversions.zig");
const messages = @import("messages.zig");
const metatables = @import("metatables.zig");
const Origin = messages.Origin;
const Table = rt.Table;
const Value = rt.Value;

/// As many as the reference implementation follows.
const max_chain = 2000;

/// A whole float is the same key as the integer.
pub inline fn asKey(key: Value) Value {
    return if (key.isFloat()) floatAsKey(key) else key;
}

noinline fn floatAsKey(key: Value) Value {
    return rt.Integer.box(conversions.floatToInteger(key.asFloat()) orelse return key);
}

pub inline fn rawGet(table: *Table, key: Value) Value {
    if (table.covers(key)) return table.item(key).*;
    return if (Table.isName(key)) table.getName(key) else table.get(asKey(key));
}

pub fn rawSet(origin: Origin, table: *Table, key: Value, value: Value) void {
    if (key == .nil) messages.failAt(origin, "table index is nil", .{});
    if (key.isFloat() and key.asFloat() != key.asFloat()) messages.failAt(origin, "table index is NaN", .{});

    const is_in_source = origin != null and origin.?.key == key;
    if (is_in_source) table.setNamed(key, value) else table.set(asKey(key), value);
}

pub inline fn index(object: Value, key: Value) Value {
    return get(null, object, key);
}

pub inline fn setIndex(object: Value, key: Value, value: Value) void {
    set(null, object, key, value);
}

pub inline fn length(object: Value) Value {
    return lengthOf(null, object);
}

pub noinline fn get(origin: Origin, first: Value, key: Value) Value {
    var object = first;
    for (0..max_chain) |step| {
        if (object.to(Table)) |table| {
            const value = rawGet(table, key);
            if (value != .nil) return value;
        }

        const handler = metatables.fieldIn(metatables.delegateOf(object), .index);
        if (handler == .nil) return if (object.is(Table)) .nil else refuse(origin, object, step);
        if (handler.is(rt.Function)) return calling.handle(origin, .index, handler, .{ object, key });
        if (step % 16 == 15) rt.poll();
        object = handler;
    }
    messages.failAt(origin, "'__index' chain too long; possible loop", .{});
}

pub noinline fn set(origin: Origin, first: Value, key: Value, value: Value) void {
    var object = first;
    for (0..max_chain) |step| {
        const handler = metatables.fieldIn(metatables.delegateOf(object), .newindex);
        if (object.to(Table)) |table| {
            if (handler == .nil or rawGet(table, key) != .nil) return rawSet(origin, table, key, value);
        }

        if (handler == .nil) refuse(origin, object, step);
        if (handler.is(rt.Function)) {
            _ = calling.handle(origin, .newindex, handler, .{ object, key, value });
            return;
        }
        rt.poll();
        object = handler;
    }
    messages.failAt(origin, "'__newindex' chain too long; possible loop", .{});
}

noinline fn refuse(origin: Origin, object: Value, step: usize) noreturn {
    messages.refuse(origin, "index", object, if (step == 0) messages.noteOn(origin, 0) else "");
}

pub noinline fn lengthOf(origin: Origin, object: Value) Value {
    if (object.to(rt.String)) |string| return Value.int(string.length);

    const handler = metatables.handlerOf(object, .len);
    if (handler != .nil) return calling.handle(origin, .len, handler, .{ object, object });
    const table = object.to(Table) orelse messages.refuse(origin, "get length of", object, messages.noteOn(origin, 0));
    return rt.Integer.box(table.border());
}
