//! Notes the contents of all that can be reached from an object, so that they can be put back. Fibers are left out.

const rt = @import("runtime.zig");
const Value = rt.Value;

fn isMutable(value: Value) bool {
    return value.is(rt.Table) or value.is(rt.List) or value.is(rt.Map) or value.is(rt.Record) or
        value.is(rt.Class) or value.is(rt.Cell) or value.is(rt.Function) or value.is(rt.Unit);
}

/// What `restore` needs, and then whatever else the object leads to.
fn contentsOf(object: Value) *rt.List {
    const list = rt.List.create(0);
    if (object.to(rt.Table)) |table| {
        list.append(Value.of(table.delegate));
        var position: u32 = 0;
        while (table.nextFrom(position)) |entry| : (position = entry.next) list.appendSlice(&.{ entry.key, entry.value });
    } else if (object.to(rt.Map)) |map| {
        for (map.usedEntries()) |entry| if (entry.key != .absent) list.appendSlice(&.{ entry.key, entry.value });
    } else if (object.to(rt.List)) |items| {
        list.appendSlice(items.slice());
    } else if (object.to(rt.Record)) |record| {
        list.appendSlice(record.slice());
        list.append(Value.of(record.class));
    } else if (object.to(rt.Class)) |class| {
        list.appendSlice(&.{ class.data, valueOf(class.super), valueOf(class.meta), Value.of(class.methods) });
    } else if (object.to(rt.Cell)) |cell| {
        list.append(cell.value);
    } else if (object.to(rt.Function)) |function| {
        list.appendSlice(&.{ Value.int(@intFromPtr(function.code)), Value.int(@intFromPtr(function.prototype)), Value.int(function.anchor) });
        list.append(if (function.anchor == 0) .nil else Value.of(rt.Unit.at(function.anchor)));
        list.appendSlice(function.captures()[0..function.header.count]);
    } else {
        list.appendSlice(&.{ Value.of(object.as(rt.Unit).variables), object.as(rt.Unit).held });
    }
    return list;
}

fn valueOf(class: ?*rt.Class) Value {
    return Value.of(class orelse return .nil);
}

fn restore(object: Value, saved: []const Value) void {
    if (object.to(rt.Table)) |table| {
        table.delegate = saved[0].as(rt.Table);
        var position: u32 = 0;
        while (table.nextFrom(position)) |entry| : (position = entry.next) table.set(entry.key, .nil);
        for (0..saved.len / 2) |index| table.set(saved[2 * index + 1], saved[2 * index + 2]);
    } else if (object.to(rt.Map)) |map| {
        map.clear();
        for (0..saved.len / 2) |index| map.put(saved[2 * index], saved[2 * index + 1]);
    } else if (object.to(rt.List)) |list| {
        list.clear();
        list.appendSlice(saved);
    } else if (object.to(rt.Record)) |record| {
        for (record.slice(), 0..) |*field, index| field.* = saved[index];
    } else if (object.to(rt.Class)) |class| {
        class.data = saved[0];
        class.super = saved[1].to(rt.Class);
    } else if (object.to(rt.Cell)) |cell| {
        cell.value = saved[0];
    } else if (object.to(rt.Function)) |function| {
        function.code = @ptrFromInt(saved[0].payload());
        function.prototype = @ptrFromInt(saved[1].payload());
        function.anchor = saved[2].payload();
    }
}

fn isUnchanged(object: Value, saved: []const Value) bool {
    const now = contentsOf(object).slice();
    if (now.len != saved.len) return false;

    for (now, saved) |a, b| if (a != b) return false;
    return true;
}

/// Gives a map from each object to its contents. It is the list of work too.
pub fn takeSnapshot(root: Value, _: Value, _: Value) Value {
    const snapshot = rt.Map.create();
    snapshot.put(root, .nil);

    var next: u32 = 0;
    while (next < snapshot.used) : (next += 1) {
        const contents = contentsOf(snapshot.entryAt(next).key);
        snapshot.entryAt(next).value = Value.of(contents);
        for (contents.slice()) |value| {
            if (isMutable(value) and snapshot.indexOf(value) == null) snapshot.put(value, .nil);
        }
    }
    return rt.entries.hold(Value.of(snapshot), .nil, .nil);
}

pub fn restoreSnapshot(snapshot: Value, _: Value, _: Value) Value {
    for (snapshot.as(rt.Map).usedEntries()) |entry| {
        const saved = entry.value.as(rt.List).slice();
        if (!isUnchanged(entry.key, saved)) restore(entry.key, saved);
    }
    return .nil;
}
