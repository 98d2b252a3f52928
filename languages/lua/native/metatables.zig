//! Metatables. A table's is its `delegate`, which is no part of its shape, since much code makes one for each object.

const rt = @import("runtime");
const lua = @import("state.zig");
const state = &lua.state;
const Table = rt.Table;
const Value = rt.Value;

/// The first ones are mostly absent where they are looked for, so each has a mark in shapes. The rest share one.
pub const Event = enum(u8) {
    index,
    newindex,
    eq,
    len,
    gc,
    mode,
    metatable,
    pairs,
    tostring,
    name,
    call,
    close,
    concat,
    lt,
    le,
    add,
    sub,
    mul,
    div,
    idiv,
    mod,
    pow,
    unm,
    band,
    bor,
    bxor,
    shl,
    shr,
    bnot,

    pub inline fn mark(self: Event) u16 {
        return @as(u16, 1) << @intCast(@min(@intFromEnum(self), 15));
    }

    /// With its two underscores.
    pub inline fn key(self: Event) Value {
        return rt.fixed(&state.event_names[@intFromEnum(self)]);
    }

    pub fn word(self: Event) []const u8 {
        return self.key().as(rt.String).slice()[2..];
    }
};

pub const event_count = @typeInfo(Event).@"enum".fields.len;

const event_keys = keys: {
    var keys: [event_count][]const u8 = undefined;
    for (@typeInfo(Event).@"enum".fields, 0..) |field, at| keys[at] = "__" ++ field.name;
    break :keys keys;
};

pub fn start() void {
    for (&state.event_names, &event_keys, 0..) |*name, text, at| {
        name.* = lua.intern(text);
        rt.Shape.markKey(name.*, Event.mark(@enumFromInt(at)));
    }
}

/// The fields of the record that is a userdata.
const Userdata = extern struct { metatable: Value, payload: Value };

fn userdataOf(value: Value) ?*Userdata {
    const record = value.to(rt.Record) orelse return null;
    return if (record.class == state.userdata_class) @ptrCast(record.fields()) else null;
}

pub fn newUserdata(metatable: *Table, payload: Value) Value {
    const record = rt.Record.create(state.userdata_class);
    const self = Value.of(record);
    userdataOf(self).?.* = .{ .metatable = Value.of(metatable), .payload = payload };
    if (fieldIn(metatable, .gc) != .nil) rt.lifetimes.finalizeLater(self);
    return self;
}

/// Null for anything that `newUserdata` has not made.
pub fn payloadOf(value: Value) ?Value {
    return (userdataOf(value) orelse return null).payload;
}

/// Its metatable, or `no_delegate`, which is empty.
pub inline fn delegateOf(value: Value) *Table {
    return if (value.is(Table)) value.as(Table).delegate else delegateOfOther(value);
}

fn delegateOfOther(value: Value) *Table {
    if (userdataOf(value)) |userdata| return userdata.metatable.as(Table);
    if (value.to(rt.Host)) |object| {
        if (rt.host_types.view(object.type_number).to(Table)) |metatable| return metatable;
    }
    return delegateOfType(lua.typeOf(value));
}

pub inline fn delegateOfType(which: lua.Type) *Table {
    return state.type_metatables[@intFromEnum(which)];
}

pub inline fn metatableOf(value: Value) ?*Table {
    const delegate = delegateOf(value);
    return if (delegate == rt.fixed(&rt.state.roots.no_delegate)) null else delegate;
}

/// Of any value, and whether or not it is protected.
pub fn setMetatable(value: Value, metatable: ?*Table) void {
    const delegate = metatable orelse rt.state.roots.no_delegate;
    if (value.to(Table)) |table| {
        table.delegate = delegate;
        if (fieldIn(delegate, .gc) != .nil) table.finalizeLater();
    } else if (userdataOf(value)) |userdata| {
        userdata.metatable = Value.of(delegate);
    } else {
        state.type_metatables[@intFromEnum(lua.typeOf(value))] = delegate;
    }
}

pub fn setStringMetatable(metatable: *Table) void {
    state.type_metatables[@intFromEnum(lua.Type.string)] = metatable;
}

/// False shows that the table's metatable, if it has one, lacks the field.
pub inline fn mayHandle(table: *const Table, event: Event) bool {
    return table.delegate.shape.mayHave(event.mark());
}

pub inline fn fieldIn(metatable: *Table, event: Event) Value {
    return if (metatable.shape.mayHave(event.mark())) metatable.getName(event.key()) else .nil;
}

/// `nil` if there is none.
pub fn handlerOf(value: Value, event: Event) Value {
    return fieldIn(delegateOf(value), event);
}

/// That of the first operand that has one.
pub fn handlerOfEither(a: Value, b: Value, event: Event) Value {
    const first = handlerOf(a, event);
    return if (first != .nil) first else handlerOf(b, event);
}

/// `name` is such as "__close". It gives `nil` if there is none.
pub inline fn metafield(value: Value, comptime name: []const u8) Value {
    return handlerOf(value, @field(Event, name[2..]));
}
