//! Where a table's array ends: how large to make it, and finding the border in it.

const rt = @import("runtime.zig");
const Table = rt.Table;
const Value = rt.Value;

/// An array has at most 2 to this power items, which is about what one object can hold.
const max_power = 27;

/// Makes room for `key` in a table whose hash is full. The array becomes the largest that would be over half full.
pub noinline fn rebalance(table: *Table, key: Value) void {
    rt.work.spendOnItems(table.hash.used);

    // Item `p` counts the integer keys above 2^(p-1), up to 2^p.
    var counts = [_]u32{0} ** (max_power + 1);
    var candidates = tally(&counts, key);

    for (table.hash.usedEntries()) |*entry| {
        if (entry.value != .nil) {
            candidates += tally(&counts, entry.key);
        } else if (entry.key != .absent) {
            entry.key = .absent;
            table.hash.length -= 1;
        }
    }
    if (table.hash == rt.state.roots.no_entries) table.hash = rt.Map.create();

    // Counting a large array for every few keys that come and go beside it would take quadratic time.
    const is_next = key == Value.int(table.array_capacity + 1);
    if (candidates > 0 and (is_next or table.array_capacity <= 8 * (table.hash.used + 8))) {
        rt.work.spendOnItems(table.array_capacity);
        for (table.array[0..table.array_capacity], 1..) |value, index| {
            if (value != .nil) _ = tally(&counts, Value.int(index));
        }
        resizeArray(table, bestCapacity(&counts));
    }
    if (!table.covers(key)) table.hash.rebuild(table.hash.length + table.hash.length / 2 + 1);
}

fn tally(counts: *[max_power + 1]u32, key: Value) u32 {
    if (key.bits() -% 1 >= 1 << max_power) return 0;

    counts[32 - @clz(key.payload() - 1)] += 1;
    return 1;
}

fn bestCapacity(counts: *const [max_power + 1]u32) u32 {
    var best: u32 = 0;
    var total: u32 = 0;
    for (counts, 0..) |count, power| {
        const capacity = @as(u32, 1) << @intCast(power);
        total += count;
        if (total > capacity / 2) best = capacity;
    }
    return best;
}

fn resizeArray(table: *Table, capacity: u32) void {
    if (capacity > table.array_capacity) return widenArray(table, capacity);
    if (capacity < table.array_capacity / 4) shrinkArray(table, capacity);
}

pub noinline fn widenArray(table: *Table, capacity: u32) void {
    table.growArray(capacity);
    for (table.hash.usedEntries()) |*entry| {
        if (!table.covers(entry.key)) continue;

        table.item(entry.key).* = entry.value;
        entry.* = .{ .key = .absent, .value = .nil };
        table.hash.length -= 1;
    }
}

fn shrinkArray(table: *Table, capacity: u32) void {
    var leaving: u32 = 0;
    for (table.array[capacity..table.array_capacity]) |value| leaving += @intFromBool(value != .nil);
    table.hash.rebuild(table.hash.length + leaving + 1);

    const store = rt.Values.create(@max(capacity, 1));
    @import("storage.zig").copyValues(store.items(), table.array[0..capacity]);
    for (table.array[capacity..table.array_capacity], capacity + 1..) |value, index| {
        if (value != .nil) table.hash.add(Value.int(index), value);
    }
    table.array = store.items();
    table.array_capacity = capacity;
}

/// Tries next to the last border first, since lists mostly grow and shrink by one.
pub noinline fn findBorder(table: *Table) i64 {
    const array = table.array;
    var low: u32 = 0;
    var high = table.array_capacity;
    const hint = @min(table.border_hint, high);

    if (hint > 0 and array[hint - 1] == .nil) {
        high = hint;
        if (hint > 1 and array[hint - 2] != .nil) low = hint - 1;
    } else if (hint < high and array[hint] == .nil) {
        low = hint;
        high = hint + 1;
    } else if (hint + 1 < high and array[hint + 1] == .nil) {
        low = hint + 1;
        high = hint + 2;
    } else if (high == 0 or array[high - 1] != .nil) {
        table.border_hint = high;
        return if (table.hash.used == 0) high else borderInHash(table);
    } else {
        low = hint;
    }

    // `low` is there or is 0, and `high` is not.
    while (high - low > 1) {
        const middle = low + (high - low) / 2;
        if (array[middle - 1] == .nil) high = middle else low = middle;
    }
    table.border_hint = low;
    return low;
}

fn borderInHash(table: *Table) i64 {
    const max = 0x7fff_ffff_ffff_ffff;
    var low: i64 = table.array_capacity;
    var high = low + 1;
    while (table.getInt(high) != .nil) {
        if (high == max) return max;
        low = high;
        high = if (high > max / 2) max else 2 * high;
    }

    while (high - low > 1) {
        const middle = low + @divTrunc(high - low, 2);
        if (table.getInt(middle) == .nil) high = middle else low = middle;
    }
    return low;
}
