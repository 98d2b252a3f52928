//! `next`, `pairs` and `ipairs`. Their steps through an array are small enough for specialised code to inline.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const indexing = @import("../indexing.zig");
const messages = @import("../messages.zig");
const metatables = @import("../metatables.zig");
const state = &@import("../state.zig").state;
const Call = rt.Call;
const Table = rt.Table;
const Value = rt.Value;

/// Where `next` last stopped. It is most often asked to go on from there, and then needs no search.
var last_position: u32 = 0;

pub fn start(globals: *Table) void {
    lua.addFunctions(globals, functions);
    state.next = lua.newFunction(&next, &.{});
    state.next_item = lua.newFunction(&nextItem, &.{});
    lua.setField(globals, "next", state.next);
}

fn next(call: Call) Value {
    const table = lua.checkTable(call, 0);
    const following = Value.int(call.b.asInt() +% 1);
    if (call.b != Value.int(0) and table.covers(following) and table.item(following).* != .nil) {
        return rt.transfer.give(.{ following, table.item(following).* });
    }
    return nextAfter(table, call.b);
}

noinline fn nextAfter(table: *Table, key: Value) Value {
    const position = if (key == .nil) 0 else if (table.isJustBefore(last_position, key)) last_position else search(table, key);
    const entry = table.nextFrom(position) orelse return .nil;
    last_position = entry.next;
    return rt.transfer.give(.{ entry.key, entry.value });
}

noinline fn search(table: *Table, key: Value) u32 {
    return table.positionAfter(indexing.asKey(key)) orelse messages.raise(null, "invalid key to 'next'");
}

fn nextItem(call: Call) Value {
    const following = Value.int(call.b.asInt() +% 1);
    if (call.a.is(Table) and call.b.isInt()) {
        const table = call.a.as(Table);
        if (table.covers(following) and table.item(following).* != .nil) return rt.transfer.give(.{ following, table.item(following).* });
        if (!metatables.mayHandle(table, .index) and table.hash.used == 0) return .nil;
    }
    rt.rare();
    return nextItemOfAny(call);
}

noinline fn nextItemOfAny(call: Call) Value {
    const following = rt.Integer.box(lua.checkInteger(call, 1) +% 1);
    const value = lua.index(call.a, following);
    return if (value == .nil) .nil else rt.transfer.give(.{ following, value });
}

noinline fn pairsOfAny(object: Value) Value {
    const handler = metatables.handlerOf(object, .pairs);
    if (handler == .nil) return rt.transfer.give(.{ state.next, object, Value.nil });

    const results = lua.call(handler, .{object});
    return rt.transfer.give(.{ rt.transfer.at(results, 0), rt.transfer.at(results, 1), rt.transfer.at(results, 2) });
}

const functions = struct {
    pub fn pairs(call: Call) Value {
        const object = lua.checkAny(call, 0);
        if (object.is(Table) and !metatables.mayHandle(object.as(Table), .pairs)) {
            return rt.transfer.give(.{ rt.fixed(&state.next), object, Value.nil });
        }
        rt.rare();
        return pairsOfAny(object);
    }

    pub fn ipairs(call: Call) Value {
        return rt.transfer.give(.{ rt.fixed(&state.next_item), lua.checkAny(call, 0), Value.int(0) });
    }
};
