//! Indexing with a computed key, and length. Each case does all that the ones before it did, since it hides them.

const rt = @import("runtime");
const indexing = @import("../indexing.zig");
const mayHandle = @import("../metatables.zig").mayHandle;
const Case = rt.Case;
const Site = rt.Site;
const Table = rt.Table;
const Value = rt.Value;

const GetItem = struct {
    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        if (!a.is(Table) or !a.as(Table).covers(b)) return case.miss(a, b, c);

        const value = a.as(Table).item(b).*;
        return if (value == .nil) case.miss(a, b, c) else value;
    }
};

/// An integer key that may be missing, in a table that is only an array.
const GetItemOrNil = struct {
    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        if (!a.is(Table) or mayHandle(a.as(Table), .index)) return case.miss(a, b, c);
        if (a.as(Table).covers(b)) return a.as(Table).item(b).*;
        return if (b.isInt() and a.as(Table).hash.used == 0) .nil else case.miss(a, b, c);
    }
};

const GetAny = struct {
    pub fn run(case: *const Case, a: Value, b: Value, _: Value) Value {
        if (a.is(Table) and a.as(Table).covers(b) and a.as(Table).item(b).* != .nil) return a.as(Table).item(b).*;
        return getSlowly(case.owner(), a, b);
    }
};

/// The usual use of a computed name, which is worth having in line.
inline fn isInDictionary(table: *Table, key: Value) bool {
    return Table.isName(key) and table.isDictionary();
}

noinline fn getSlowly(site: *Site, object: Value, key: Value) Value {
    if (object.to(Table)) |table| {
        const value = if (isInDictionary(table, key)) table.getInDictionary(key) else indexing.rawGet(table, key);
        if (value != .nil or !mayHandle(table, .index)) return value;
    }
    return indexing.get(site, object, key);
}

/// With no metatable at all, the guard is one load, which a loop does once.
fn SetItem(comptime may_have_metatable: bool) type {
    return struct {
        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            if (!a.is(Table) or !a.as(Table).covers(b)) return case.miss(a, b, c);
            if (if (may_have_metatable) mayHandle(a.as(Table), .newindex) else a.as(Table).hasDelegate()) return case.miss(a, b, c);
            a.as(Table).item(b).* = c;
            return c;
        }
    };
}

const SetAny = struct {
    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        if (a.is(Table) and a.as(Table).covers(b) and !mayHandle(a.as(Table), .newindex)) {
            a.as(Table).item(b).* = c;
        } else {
            setSlowly(case.owner(), a, b, c);
        }
        return c;
    }
};

noinline fn setSlowly(site: *Site, object: Value, key: Value, value: Value) void {
    const is_plain = object.is(Table) and !mayHandle(object.as(Table), .newindex) and key != .nil and !key.isFloat();
    if (!is_plain) return indexing.set(site, object, key, value);

    const table = object.as(Table);
    if (!isInDictionary(table, key)) return table.set(key, value);
    if (table.hash.indexOfName(key)) |index| table.hash.entryAt(index).value = value else if (value != .nil) table.add(key, value);
}

const StringLength = struct {
    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        if (!a.is(rt.String)) return case.miss(a, b, c);
        return Value.int(rt.fixed(&a.as(rt.String).length));
    }
};

const TableLength = struct {
    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        if (!a.is(Table) or mayHandle(a.as(Table), .len)) return case.miss(a, b, c);
        if (a.as(Table).nearBorder()) |border| return Value.int(border);

        rt.rare();
        return indexing.lengthOf(null, a);
    }
};

pub const operations = struct {
    pub noinline fn get_index(site: *Site, a: Value, b: Value, c: Value) Value {
        if (a.to(Table)) |table| {
            if (table.covers(b) and table.item(b).* != .nil) return site.attach(GetItem{}).operate(a, b, c);

            const is_array = table.covers(b) or (b.isInt() and table.hash.used == 0);
            if (is_array and !mayHandle(table, .index)) return site.attach(GetItemOrNil{}).operate(a, b, c);
        }
        return site.attach(GetAny{}).operate(a, b, c);
    }

    pub noinline fn set_index(site: *Site, a: Value, b: Value, c: Value) Value {
        if (!a.is(Table) or !a.as(Table).covers(b) or mayHandle(a.as(Table), .newindex)) return site.attach(SetAny{}).operate(a, b, c);
        return (if (a.as(Table).hasDelegate()) site.attach(SetItem(true){}) else site.attach(SetItem(false){})).operate(a, b, c);
    }

    pub noinline fn @"unary#"(site: *Site, a: Value, b: Value, c: Value) Value {
        if (a.is(rt.String)) return site.attach(StringLength{}).operate(a, b, c);
        if (a.is(Table) and !mayHandle(a.as(Table), .len)) return site.attach(TableLength{}).operate(a, b, c);
        if (@import("handlers.zig").attachOperator(site, .len, a, a)) |case| return case.operate(a, b, c);

        site.open();
        return indexing.lengthOf(site, a);
    }
};
