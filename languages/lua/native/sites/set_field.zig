//! Assigning to a field or a global.

const rt = @import("runtime");
const indexing = @import("../indexing.zig");
const mayHandle = @import("../metatables.zig").mayHandle;
const get_field = @import("get_field.zig");
const Case = rt.Case;
const Entry = get_field.Entry;
const Place = get_field.Place;
const Site = rt.Site;
const Table = rt.Table;
const Value = rt.Value;

/// What shows that `__newindex` does not apply.
const Proof = enum { was_there, has_no_handler };

fn SetSlot(comptime proof: Proof) type {
    return struct {
        place: Place,

        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            const place = case.read(@This()).place;
            if (!a.is(Table) or a.as(Table).shape != place.shape) return case.miss(a, b, c);

            const slot = &a.as(Table).slots[place.slot];
            if (if (proof == .was_there) slot.* == .nil else mayHandle(a.as(Table), .newindex)) return case.miss(a, b, c);
            slot.* = b;
            return b;
        }
    };
}

/// It makes a slot for `nil` too, so that a constructor's objects have one shape whatever their fields start as.
const AddSlot = struct {
    before: *rt.Shape,
    after: *rt.Shape,

    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        const self = case.read(AddSlot);
        if (!a.is(Table) or a.as(Table).shape != self.before or mayHandle(a.as(Table), .newindex)) return case.miss(a, b, c);
        a.as(Table).extend(self.after, b);
        return b;
    }
};

const SetEntry = struct {
    entry: Entry,

    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        const entry = case.read(SetEntry).entry;
        if (!a.is(Table) or !entry.isIn(a.as(Table))) return case.miss(a, b, c);

        const value = entry.valueIn(a.as(Table));
        if (value.* == .nil and mayHandle(a.as(Table), .newindex)) return case.miss(a, b, c);
        value.* = b;
        return b;
    }
};

fn attach(site: *Site, table: *Table) ?*const Case {
    const is_plain = !mayHandle(table, .newindex);
    if (table.isDictionary()) {
        const entry = Entry.of(table, site.key) orelse return null;
        const applies = is_plain or entry.valueIn(table).* != .nil;
        return if (applies and site.case_count < get_field.max_entry_cases) site.attach(SetEntry{ .entry = entry }) else null;
    }

    const place = Place.of(table, site.key);
    if (place.exists() and table.slots[place.slot] != .nil) return site.attach(SetSlot(.was_there){ .place = place });
    if (!is_plain) return null;
    if (place.exists()) return site.attach(SetSlot(.has_no_handler){ .place = place });
    if (place.shape.count == Table.max_named_slots) return null;
    return site.attach(AddSlot{ .before = place.shape, .after = place.shape.with(site.key) });
}

/// At a site that has met too many shapes, or too often what no case covers.
noinline fn store(site: *Site, object: Value, value: Value, _: Value) Value {
    if (object.is(Table) and !mayHandle(object.as(Table), .newindex)) {
        object.as(Table).setNamed(site.key, value);
    } else {
        indexing.set(site, object, site.key, value);
    }
    return value;
}

pub const operations = struct {
    pub noinline fn set_field(site: *Site, a: Value, b: Value, c: Value) Value {
        if (site.isFull()) {
            site.settle(&store);
        } else if (a.is(Table) and Table.isName(site.key)) {
            if (attach(site, a.as(Table))) |case| return case.operate(a, b, c);
        }
        site.passOver();
        return store(site, a, b, c);
    }
};
