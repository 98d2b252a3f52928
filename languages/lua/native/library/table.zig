//! The library `table`.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const arguments = @import("arguments.zig");
const lists = @import("lists.zig");
const Call = rt.Call;
const Table = rt.Table;
const Value = rt.Value;

pub fn open() *Table {
    return lua.newLibrary(functions);
}

const max_integer = 0x7fff_ffff_ffff_ffff;
const all_uses = lists.Uses{ .reads = true, .writes = true, .length = true };

const functions = struct {
    pub const sort = @import("sort.zig").sort;

    pub fn insert(call: Call) Value {
        if (call.count == 2) {
            if (lists.plain(call.a)) |table| {
                const end = table.border() +% 1;
                if (!table.covers(Value.int(end))) return appendBeyondArray(table, end, call.b);

                table.item(Value.int(end)).* = call.b;
                table.border_hint = @intCast(end);
                return rt.transfer.none;
            }
        }
        rt.rare();
        return insertAnywhere(call);
    }

    pub fn remove(call: Call) Value {
        if (call.b == .nil) {
            if (lists.plain(call.a)) |table| {
                const last = Value.int(table.border());
                if (table.covers(last)) {
                    const removed = table.item(last).*;
                    table.item(last).* = .nil;
                    table.border_hint = last.payload() - 1;
                    return removed;
                }
            }
        }
        return removeAnywhere(call);
    }

    pub noinline fn move(call: Call) Value {
        const first = lua.checkInteger(call, 1);
        const last = lua.checkInteger(call, 2);
        const to = lua.checkInteger(call, 3);
        const source = lists.check(call, 0, .{ .reads = true });
        const target = lists.check(call, if (call.arg(4) == .nil) 0 else 4, .{ .writes = true });
        if (last < first) return target;

        if (first <= 0 and last >= max_integer + first) lua.argError(call, 2, "too many elements to move", .{});
        const count = last - first + 1;
        if (to > max_integer - count + 1) lua.argError(call, 3, "destination wrap around", .{});

        const is_backwards = to > first and to <= last and lua.equals(source, target);
        lists.copy(source, first, count, target, to, is_backwards);
        return target;
    }

    pub noinline fn concat(call: Call) Value {
        const list = lists.check(call, 0, .{ .reads = true, .length = true });
        const length = lists.length(list);
        const separator = if (lua.optString(call, 1)) |given| given.slice() else "";
        var index = lua.optInteger(call, 2, 1);
        const last = lua.optInteger(call, 3, length);

        if (lists.span(list, index, last)) |items| {
            if (joinStrings(items, separator)) |joined| return joined;
        }

        var buffer: [256]u8 = undefined;
        var out = rt.Builder{ .bytes = &buffer, .capacity = buffer.len };
        while (index <= last) : (index += 1) {
            const start = out.length;
            addItem(&out, lists.get(list, index), index);
            if (index == last) break;

            out.add(separator);
            rt.poll();
            rt.pollFor(out.length - start);
        }
        return out.finish();
    }

    pub noinline fn pack(call: Call) Value {
        const table = Table.withRoom(rt.state.roots.empty_shape, 1, call.count);
        for (call.spill(), table.array[0..call.count]) |value, *item| item.* = value;
        lua.setField(table, "n", Value.int(call.count));

        rt.pollFor(call.count * @sizeOf(Value));
        return Value.of(table);
    }

    pub noinline fn unpack(call: Call) Value {
        const first = lua.optInteger(call, 1, 1);
        const last = if (call.c == .nil) lists.length(call.a) else lua.checkInteger(call, 2);
        if (first > last) return rt.transfer.none;

        const distance: u64 = @bitCast(last -% first);
        if (distance >= arguments.max_results - 1) lua.fail("too many results to unpack", .{});

        const count: u32 = @intCast(distance + 1);
        rt.pollFor(count * @sizeOf(Value));
        if (lists.span(call.a, first, last)) |items| return rt.transfer.giveAll(items);

        const results = rt.Values.create(count).slice();
        for (results, 0..) |*result, offset| {
            result.* = lists.get(call.a, first + offset);
            rt.poll();
        }
        return rt.transfer.giveAll(results);
    }
};

noinline fn appendBeyondArray(table: *Table, index: i64, value: Value) Value {
    table.setInt(index, value);
    return rt.transfer.none;
}

noinline fn insertAnywhere(call: Call) Value {
    const list = lists.check(call, 0, all_uses);
    const end = lists.length(list) +% 1;
    if (call.count == 2) {
        lists.set(list, end, call.b);
        return rt.transfer.none;
    }
    if (call.count != 3) lua.fail("wrong number of arguments to 'insert'", .{});

    const position = lua.checkInteger(call, 1);
    if (unsigned(position -% 1) >= unsigned(end)) lua.argError(call, 1, "position out of bounds", .{});

    // The last item moves by itself, so that the array has grown before the rest do.
    if (position < end) {
        lists.set(list, end, lists.get(list, end - 1));
        lists.copy(list, position, end - 1 -% position, list, position + 1, true);
    }
    lists.set(list, position, call.c);
    return rt.transfer.none;
}

noinline fn removeAnywhere(call: Call) Value {
    const list = lists.check(call, 0, all_uses);
    const length = lists.length(list);
    const position = lua.optInteger(call, 1, length);
    if (position != length and unsigned(position -% 1) > unsigned(length)) {
        lua.argError(call, 1, "position out of bounds", .{});
    }

    const removed = lists.get(list, position);
    if (position < length) lists.copy(list, position + 1, length -% position, list, position, false);
    lists.set(list, @max(position, length), .nil);
    return removed;
}

inline fn unsigned(number: i64) u64 {
    return @bitCast(number);
}

/// In one allocation, or null unless they are all strings and the result is short enough to make between two polls.
fn joinStrings(items: []const Value, separator: []const u8) ?Value {
    const max_length = 1 << 24;

    rt.work.spendOnItems(items.len);
    var length = @as(u64, separator.len) * (items.len - 1);
    for (items) |item| length += (item.to(rt.String) orelse return null).length;
    if (length + items.len > max_length) return null;

    const joined = rt.String.blank(@intCast(length));
    var out = rt.Builder{ .bytes = joined.bytes(), .capacity = joined.length };
    for (items, 0..) |item, index| {
        if (index != 0 and separator.len != 0) out.add(separator);
        out.add(item.as(rt.String).slice());
    }

    rt.pollFor(joined.length + 32 * items.len);
    return Value.of(joined.finish());
}

inline fn addItem(out: *rt.Builder, item: Value, index: i64) void {
    if (item.to(rt.String)) |text| return out.add(text.slice());
    if (item.isFloat() or rt.Integer.holds(item)) return lua.addNumber(out, item);
    lua.fail("invalid value ({}) at index {} in table for 'concat'", .{ lua.typeName(item), index });
}
