//! Reading a field or a global. A case guards the shape of each table and metatable on the way and loads through them.
//! It holds none of them, so it serves every class that is laid out alike, and keeps nothing alive.

const rt = @import("runtime");
const indexing = @import("../indexing.zig");
const metatables = @import("../metatables.zig");
const Handler = @import("handlers.zig").Handler;
const Case = rt.Case;
const Site = rt.Site;
const Table = rt.Table;
const Value = rt.Value;

/// How many `__index` tables a case follows. More would not fit in a template.
const max_depth = 4;
/// Dictionaries that keep a name in more places than this are data, and not one table of globals or methods.
pub const max_entry_cases = 3;

/// Where the tables of a shape have a name.
pub const Place = struct {
    shape: *rt.Shape,
    slot: u32,

    const nowhere = 0xffff_ffff;

    /// For a table that is not a dictionary.
    pub fn of(table: *Table, name: Value) Place {
        return .{ .shape = table.shape, .slot = table.shape.slotOf(name) orelse nowhere };
    }

    pub inline fn exists(self: Place) bool {
        return self.slot != nowhere;
    }

    inline fn valueIn(self: Place, table: *Table) Value {
        return if (self.exists()) table.slots[self.slot] else .nil;
    }
};

/// Where a dictionary had a name. That stays so as it grows, unless older names are removed.
pub const Entry = struct {
    name: Value,
    index: u32,

    pub fn of(table: *Table, name: Value) ?Entry {
        return .{ .name = name, .index = table.hash.indexOfName(name) orelse return null };
    }

    pub inline fn isIn(self: Entry, table: *Table) bool {
        return self.index < table.hash.used and table.hash.entryAt(self.index).key == self.name;
    }

    pub inline fn valueIn(self: Entry, table: *Table) *Value {
        return &table.hash.entryAt(self.index).value;
    }
};

/// From a table that may lack the name to the one that its metatable has as `__index`.
const Step = struct { own: Place, index: Place };

const Ending = enum {
    /// A slot that is not `nil`.
    present,
    /// Whatever the table has, since there is no `__index` beyond it.
    last,
    entry,
};

fn Get(comptime depth: u32, comptime ending: Ending) type {
    return struct {
        steps: [depth]Step,
        end: if (ending == .entry) Entry else Place,

        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            if (!a.is(Table)) return case.miss(a, b, c);

            var table = a.as(Table);
            inline for (0..depth) |level| {
                const own = case.readAt(Place, 2 * level);
                if (table.shape != own.shape) return case.miss(a, b, c);
                if (own.exists() and table.slots[own.slot] != .nil) return table.slots[own.slot];

                const index = case.readAt(Place, 2 * level + 1);
                if (table.delegate.shape != index.shape) return case.miss(a, b, c);
                const next = table.delegate.slots[index.slot];
                if (!next.is(Table)) return case.miss(a, b, c);
                table = next.as(Table);
            }

            const end = case.readAt(@FieldType(@This(), "end"), 2 * depth);
            if (if (ending == .entry) !end.isIn(table) else table.shape != end.shape) return case.miss(a, b, c);
            if (ending == .last) return if (metatables.mayHandle(table, .index)) case.miss(a, b, c) else end.valueIn(table);

            const value = if (ending == .entry) end.valueIn(table).* else table.slots[end.slot];
            return if (value == .nil) case.miss(a, b, c) else value;
        }
    };
}

const GetThroughHandler = struct {
    own: Place,
    name: Value,
    handler: Handler,

    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        const self = case.read(GetThroughHandler);
        if (!a.is(Table) or a.as(Table).shape != self.own.shape) return case.miss(a, b, c);
        if (self.own.valueIn(a.as(Table)) != .nil) return self.own.valueIn(a.as(Table));

        const function = self.handler.find(a) orelse return case.miss(a, b, c);
        return self.handler.call(function, .{ a, self.name });
    }
};

const GetStringMethod = struct {
    index: Place,
    method: Place,

    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        const self = case.read(GetStringMethod);
        const metatable = metatables.delegateOfType(.string);
        if (!a.is(rt.String) or metatable.shape != self.index.shape) return case.miss(a, b, c);

        const library = metatable.slots[self.index.slot];
        if (!library.is(Table) or library.as(Table).shape != self.method.shape) return case.miss(a, b, c);

        const method = library.as(Table).slots[self.method.slot];
        return if (method == .nil) case.miss(a, b, c) else method;
    }
};

fn attachForString(site: *Site) ?*const Case {
    const metatable = metatables.delegateOfType(.string);
    const index = Place.of(metatable, metatables.Event.index.key());
    const library = index.valueIn(metatable).to(Table) orelse return null;
    const method = Place.of(library, site.key);
    return if (method.valueIn(library) == .nil) null else site.attach(GetStringMethod{ .index = index, .method = method });
}

fn attachForTable(site: *Site, object: Value) ?*const Case {
    var steps: [max_depth]Step = undefined;
    var table = object.as(Table);
    inline for (0..max_depth + 1) |depth| {
        if (table.isDictionary()) {
            const entry = Entry.of(table, site.key) orelse return null;
            if (entry.valueIn(table).* == .nil or site.case_count >= max_entry_cases) return null;
            return site.attach(Get(depth, .entry){ .steps = steps[0..depth].*, .end = entry });
        }

        const own = Place.of(table, site.key);
        if (own.valueIn(table) != .nil) return site.attach(Get(depth, .present){ .steps = steps[0..depth].*, .end = own });
        if (!metatables.mayHandle(table, .index)) return site.attach(Get(depth, .last){ .steps = steps[0..depth].*, .end = own });
        if (depth == 0) if (Handler.of(object, .index)) |handler| {
            return site.attach(GetThroughHandler{ .own = own, .name = site.key, .handler = handler });
        };

        if (depth < max_depth) {
            steps[depth] = .{ .own = own, .index = Place.of(table.delegate, metatables.Event.index.key()) };
            table = steps[depth].index.valueIn(table.delegate).to(Table) orelse return null;
        }
    }
    return null;
}

/// At a site that has met too many shapes, or too often what no case covers.
noinline fn lookUp(site: *Site, object: Value, _: Value, _: Value) Value {
    var next = object;
    for (0..2 * max_depth) |_| {
        const table = next.to(Table) orelse break;
        const value = table.getName(site.key);
        if (value != .nil) return value;

        next = metatables.fieldIn(table.delegate, .index);
        if (next == .nil) return .nil;
    }
    return indexing.get(site, object, site.key);
}

pub const operations = struct {
    pub noinline fn get_field(site: *Site, a: Value, b: Value, c: Value) Value {
        if (Table.isName(site.key)) {
            if (site.isFull()) {
                site.settle(&lookUp);
            } else if (if (a.is(Table)) attachForTable(site, a) else if (a.is(rt.String)) attachForString(site) else null) |case| {
                return case.operate(a, b, c);
            }
        }
        site.passOver();
        return indexing.get(site, a, site.key);
    }
};
