//! What the library `table` works on: a table, or anything with the metamethods of one.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const Table = rt.Table;
const Value = rt.Value;

pub const Uses = packed struct(u8) { reads: bool = false, writes: bool = false, length: bool = false, unused: u5 = 0 };

pub inline fn check(call: rt.Call, index: u32, uses: Uses) Value {
    const list = call.arg(index);
    if (!list.is(Table) and !behavesAsTable(list, uses)) lua.typeError(call, index, "table");
    return list;
}

noinline fn behavesAsTable(value: Value, uses: Uses) bool {
    if (uses.reads and lua.metafield(value, "__index") == .nil) return false;
    if (uses.writes and lua.metafield(value, "__newindex") == .nil) return false;
    return !uses.length or lua.metafield(value, "__len") != .nil;
}

/// The table, if no metamethod can take part.
pub inline fn plain(list: Value) ?*Table {
    return if (list.is(Table) and !list.as(Table).hasDelegate()) list.as(Table) else null;
}

/// The items from `first` to `last`, if they are all in the array of a plain table.
pub inline fn span(list: Value, first: i64, last: i64) ?[]Value {
    const table = plain(list) orelse return null;
    if (first < 1 or first > last or last > table.array_capacity) return null;
    return table.array[@intCast(first - 1)..@intCast(last)];
}

pub fn length(list: Value) i64 {
    if (plain(list)) |table| return table.border();
    return lua.toInteger(lua.length(list)) orelse lua.fail("object length is not an integer", .{});
}

/// An item that is in the array and is not `nil`, which no metamethod has a say in.
inline fn present(list: Value, index: i64) ?*Value {
    if (!list.is(Table) or !list.as(Table).covers(Value.int(index))) return null;

    const item = list.as(Table).item(Value.int(index));
    return if (item.* == .nil) null else item;
}

pub inline fn get(list: Value, index: i64) Value {
    return if (present(list, index)) |item| item.* else getAbsent(list, index);
}

pub inline fn set(list: Value, index: i64, value: Value) void {
    if (present(list, index)) |item| item.* = value else setAbsent(list, index, value);
}

noinline fn getAbsent(list: Value, index: i64) Value {
    return if (plain(list)) |table| table.getInt(index) else lua.index(list, rt.Integer.box(index));
}

noinline fn setAbsent(list: Value, index: i64, value: Value) void {
    if (plain(list)) |table| table.setInt(index, value) else lua.setIndex(list, rt.Integer.box(index), value);
}

/// Copies `count` items, from the last one down if `is_backwards`. The two ranges may overlap.
pub fn copy(source: Value, first: i64, count: i64, target: Value, to: i64, is_backwards: bool) void {
    if (count <= 0) return;

    if (span(source, first, first +% (count - 1))) |from| {
        if (span(target, to, to +% (count - 1))) |into| {
            if (is_backwards) {
                var index = from.len;
                while (index > 0) : (index -= 1) into[index - 1] = from[index - 1];
            } else {
                for (from, into) |value, *item| item.* = value;
            }
            return rt.pollFor(from.len * @sizeOf(Value));
        }
    }

    var done: i64 = 0;
    while (done < count) : (done += 1) {
        const offset = if (is_backwards) count - 1 - done else done;
        set(target, to +% offset, get(source, first +% offset));
        rt.poll();
    }
}
