//! Table constructors. A site looks at what has become of its first few tables, and then makes room for that at once.

const std = @import("std");
const rt = @import("runtime");
const calling = @import("../calling.zig");
const conversions = @import("../conversions.zig");
const indexing = @import("../indexing.zig");
const Case = rt.Case;
const Site = rt.Site;
const Table = rt.Table;
const Value = rt.Value;

/// Enough that a recursive function has finished some of them.
const sample_count = 8;
/// The most that is set aside for what a constructor does not name.
const max_spare_slots = 20;
const max_spare_items = 8;

/// Addresses that keep nothing alive, and so are good only until the next collection.
const Samples = extern struct {
    collections: u32,
    count: u32,
    slots: u32,
    items: u32,
    tables: [sample_count]?*Table,

    fn add(self: *Samples, table: *Table) void {
        if (self.collections != rt.state.gc.collections) self.tables = @splat(null);
        self.collections = rt.state.gc.collections;

        for (self.tables[0..self.count]) |sample| self.measure(sample orelse continue);
        self.tables[self.count] = table;
        self.count += 1;
    }

    fn measure(self: *Samples, table: *Table) void {
        self.slots = @max(self.slots, @min(table.shape.count, max_spare_slots));

        var used = @min(table.array_capacity, max_spare_items);
        while (used > self.items and table.array[used - 1] == .nil) used -= 1;
        self.items = @max(self.items, used);
    }
};

const Make = struct {
    shape: *rt.Shape,
    slots: u32,
    items: u32,

    pub fn run(case: *const Case, given: Value, _: Value, _: Value) Value {
        return Value.of(case.read(Make).table(given));
    }

    inline fn table(self: Make, given: Value) *Table {
        rt.lifetimes.safePoint();
        const made = Table.withRoom(self.shape, self.slots, self.items);
        made.border_hint = given.payload();
        return made;
    }
};

const Learn = struct {
    shape: *rt.Shape,
    samples: *rt.Bytes,

    pub noinline fn run(case: *const Case, given: Value, _: Value, _: Value) Value {
        const self = case.read(Learn);
        const samples = self.samples.as(Samples);
        const plan = Make{ .shape = self.shape, .slots = samples.slots, .items = samples.items };
        const table = plan.table(given);

        if (samples.count < sample_count) samples.add(table) else if (case.owner().first == case) _ = case.owner().attach(plan);
        return Value.of(table);
    }
};

/// `names` is `nil`, or has a NUL between each two.
fn shapeOf(names: Value) *rt.Shape {
    var shape = rt.state.roots.empty_shape;
    var rest = (names.to(rt.String) orelse return shape).slice();
    while (rest.len > 0) {
        const length = std.mem.indexOfScalar(u8, rest, 0) orelse rest.len;
        shape = shape.with(rt.String.from(rest[0..length]));
        rest = rest[@min(length + 1, rest.len)..];
    }
    return shape;
}

noinline fn storeKeyed(site: *Site, table: Value, key: Value, value: Value) Value {
    if (Table.isName(key)) table.as(Table).setNamed(key, value) else indexing.rawSet(site, table.as(Table), key, value);
    return table;
}

/// The first argument is the index of the second.
noinline fn storeItems(call: rt.Call) Value {
    const table = call.receiver.as(Table);
    const before = call.a.payload() - 1;
    const items = call.spill()[1..];
    const total = before + items.len;

    table.reserveArray(total);
    for (items, before..) |*item, index| {
        table.array[index] = item.*;
        // The buffer is a root, and would keep the item alive after the table.
        item.* = .nil;
    }
    table.border_hint = total;
    return call.receiver;
}

pub const operations = struct {
    /// The operand counts the positional items.
    pub noinline fn new_table(site: *Site, given: Value, b: Value, c: Value) Value {
        const shape = shapeOf(site.key);
        const samples = rt.Bytes.create(@sizeOf(Samples));
        samples.as(Samples).slots = shape.count;
        samples.as(Samples).items = given.payload();
        return site.attach(Learn{ .shape = shape, .samples = samples }).operate(given, b, c);
    }

    pub noinline fn init_index(site: *Site, table: Value, key: Value, value: Value) Value {
        site.settle(&storeKeyed);
        return storeKeyed(site, table, key, value);
    }
};

pub const calls = struct {
    pub noinline fn init_items(call: rt.Call) Value {
        call.site().settle(&storeItems);
        return storeItems(call);
    }
};

pub const intrinsics = struct {
    /// Leaves the items from `first` up to, but without, `end` as they are.
    pub noinline fn initIndexOutside(table: Value, key: Value, value: Value, first: Value, end: Value) Value {
        const index = (if (conversions.isNumber(key)) conversions.toInteger(key) else null) orelse 0;
        if (index < first.asInt() or index >= end.asInt()) indexing.rawSet(&calling.unnamed_site, table.as(Table), key, value);
        return table;
    }

    /// This and the next are for a table that is as `new_table` has made it.
    pub fn initSlot(table: Value, slot: Value, value: Value) Value {
        table.as(Table).slots[slot.payload()] = value;
        return table;
    }

    pub fn initItem(table: Value, index: Value, value: Value) Value {
        table.as(Table).item(index).* = value;
        return table;
    }
};
