//! Small values on their way to or from the host, all in one crossing. packages/hir/dynamic/layout.ts has the format.
//! Nothing here polls, so no other call can use the parcel between its writing and its reading.

const rt = @import("runtime.zig");
const Value = rt.Value;

const Parcel = rt.layout.Parcel;
const Item = rt.layout.ParcelItem;

const result: *Value = @ptrFromInt(Parcel.result);
const items: [*]Value = @ptrFromInt(Parcel.items);

/// Calls a value, given as its two words, with the parcel's arguments. It gives a NaN if the result is in the parcel.
pub fn callWithParcel(low: u32, high: u32, length: u32) f64 {
    const returned = @import("root").host.invoke(fromWords(high, low), Value.int(unpack(length)), .nil);
    if (returned.isInt()) return @floatFromInt(returned.asInt());
    if (returned.isFloat() and returned.asFloat() == returned.asFloat()) return returned.asFloat();

    result.* = returned;
    if (returned.hasKind(.several)) pack(rt.transfer.values(), returned.payload()) else pack(@ptrCast(result), 1);
    return Value.nan.asFloat();
}

/// Makes the first `length` items into transfer values, and gives the count of those.
pub inline fn unpack(length: u32) u32 {
    var at: u32 = 0;
    while (at < length) : (at += 1) {
        const item = itemAt(at);
        if (isInstruction(item)) return unpackFrom(at, length);
        rt.transfer.values()[at] = item;
    }
    return length;
}

/// It is read as the two words that the host has just written. One wide load would wait for both to reach the cache.
inline fn itemAt(at: u32) Value {
    const words: *const [2]u32 = @ptrCast(items + at);
    return fromWords(words[1], words[0]);
}

inline fn isInstruction(item: Value) bool {
    return item.tag() -% Item.text <= Item.table - Item.text;
}

/// The transfer values are the stack, which keeps what has been made alive.
noinline fn unpackFrom(first: u32, length: u32) u32 {
    var count = first;
    var at = first;
    while (at < length) : (count += 1) {
        var value = itemAt(at);
        at += 1;

        const size = value.payload();
        if (value.tag() == Item.text) {
            value = rt.String.from(@as([*]const u8, @ptrCast(items + at))[0..size]);
            at += (size + @sizeOf(Value) - 1) / @sizeOf(Value);
        } else if (isInstruction(value)) {
            count -= size;
            value = collect(value.tag(), rt.transfer.values()[count..][0..size]);
        }
        rt.transfer.values()[count] = value;
    }
    return count;
}

inline fn collect(tag: u32, values: []const Value) Value {
    if (tag == Item.list) return Value.of(rt.List.from(values));

    const collection = if (tag == Item.map) Value.of(rt.Map.create()) else Value.of(rt.Table.create());
    putAll(collection, values);
    return collection;
}

/// Adds keys and values in turn to a map or a table.
pub fn putAll(collection: Value, values: []const Value) void {
    for (0..values.len / 2) |index| {
        const key, const value = values[2 * index ..][0..2].*;
        if (collection.to(rt.Map)) |map| map.put(key, value) else collection.as(rt.Table).set(key, value);
    }
}

/// If they do not all fit, the first item is `absent`.
pub inline fn pack(values: [*]const Value, count: u32) void {
    var at: u32 = 0;
    while (at < count) : (at += 1) {
        if (at == Parcel.capacity or values[at].isObject()) return packObjects(values[0..count]);
        items[at] = values[at];
    }
}

noinline fn packObjects(values: []const Value) void {
    var packer = Packer{ .seen = undefined };
    if (!packer.addAll(values)) items[0] = .absent;
}

/// Its recursion is no deeper than `seen` is long.
const Packer = struct {
    length: u32 = 0,
    seen_count: u32 = 0,
    seen: [Parcel.maxCollections]Value,

    fn addAll(self: *Packer, values: []const Value) bool {
        if (values.len > Parcel.capacity) return false;
        for (values) |value| if (!self.add(value)) return false;
        return true;
    }

    fn add(self: *Packer, value: Value) bool {
        const at = self.length;
        if (at == Parcel.capacity) return false;

        items[at] = value;
        self.length += 1;
        if (!value.isObject()) return true;
        if (value.to(rt.String)) |string| return string.length <= Parcel.maxTextBytes;
        if (!self.isFirstSight(value)) return false;

        if (value.to(rt.Table)) |table| return self.addTable(table, at);
        if (value.to(rt.Map)) |map| return self.addMap(map, at);

        const list = value.to(rt.List) orelse return false;
        items[at] = fromWords(Item.list, list.length);
        return self.addAll(list.slice());
    }

    fn isFirstSight(self: *Packer, object: Value) bool {
        if (self.seen_count == Parcel.maxCollections) return false;
        for (self.seen[0..self.seen_count]) |each| if (each == object) return false;

        self.seen[self.seen_count] = object;
        self.seen_count += 1;
        return true;
    }

    fn addMap(self: *Packer, map: *rt.Map, at: u32) bool {
        if (map.used > Parcel.capacity) return false;

        items[at] = fromWords(Item.map, 2 * map.length);
        for (map.usedEntries()) |entry| {
            if (entry.key != .absent and !(self.addName(entry.key) and self.add(entry.value))) return false;
        }
        return true;
    }

    fn addTable(self: *Packer, table: *rt.Table, at: u32) bool {
        if (table.hasDelegate() or table.array_capacity > Parcel.capacity or table.hash.used > Parcel.capacity) return false;

        var is_list = false;
        var count: u32 = 0;
        var position: u32 = 0;
        while (table.nextFrom(position)) |entry| : (position = entry.next) {
            if (count == 0) is_list = entry.key == Value.int(1);
            count += 1;

            const has_key = if (is_list) entry.key == Value.int(count) else self.addName(entry.key);
            if (!has_key or !self.add(entry.value)) return false;
        }
        items[at] = if (is_list) fromWords(Item.list, count) else fromWords(Item.map, 2 * count);
        return true;
    }

    inline fn addName(self: *Packer, key: Value) bool {
        return key.is(rt.String) and self.add(key);
    }
};

inline fn fromWords(high: u32, low: u32) Value {
    return @enumFromInt(@as(u64, high) << 32 | low);
}
