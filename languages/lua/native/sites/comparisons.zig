//! The hooks of `==` and of order. A float holds any unboxed integer exactly, so a mixed pair is compared as floats.

const rt = @import("runtime");
const comparison = @import("../comparison.zig");
const metatables = @import("../metatables.zig");
const Form = @import("operators.zig").Form;
const Case = rt.Case;
const Site = rt.Site;
const String = rt.String;
const Table = rt.Table;
const Value = rt.Value;

const Relation = enum {
    eq,
    lt,
    le,
    gt,
    ge,

    inline fn holds(comptime self: Relation, a: anytype, b: @TypeOf(a)) Value {
        return Value.boolean(switch (self) {
            .eq => a == b,
            .lt => a < b,
            .le => a <= b,
            .gt => a > b,
            .ge => a >= b,
        });
    }
};

fn OnNumbers(comptime relation: Relation, comptime left: Form, comptime right: Form) type {
    return struct {
        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            if (!left.holds(a) or !right.holds(b)) return case.miss(a, b, c);
            if (left == .float or right == .float) return relation.holds(left.asFloat(a), right.asFloat(b));
            return relation.holds(left.integer(a), right.integer(b));
        }
    };
}

inline fn attachNumeric(site: *Site, comptime relation: Relation, a: Value, b: Value) ?*const Case {
    const pairs = .{ .{ .small, .small }, .{ .float, .float }, .{ .float, .small }, .{ .small, .float }, .{ .wide, .wide } };
    inline for (pairs) |pair| {
        if (Form.holds(pair[0], a) and Form.holds(pair[1], b)) return site.attach(OnNumbers(relation, pair[0], pair[1]){});
    }
    return null;
}

fn OnStrings(comptime relation: Relation) type {
    return struct {
        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            if (!a.is(String) or !b.is(String)) return case.miss(a, b, c);
            return relation.holds(a.as(String).compare(b.as(String)), 0);
        }
    };
}

fn orderHook(comptime relation: Relation) fn (*Site, Value, Value, Value) Value {
    return struct {
        noinline fn run(site: *Site, a: Value, b: Value, c: Value) Value {
            if (attachNumeric(site, relation, a, b)) |case| return case.operate(a, b, c);
            if (a.is(String) and b.is(String)) return site.attach(OnStrings(relation){}).operate(a, b, c);

            site.open();
            const or_equal = relation == .le or relation == .ge;
            if (relation == .lt or relation == .le) return Value.boolean(comparison.isOrdered(site, or_equal, a, b));
            return Value.boolean(comparison.isOrdered(site, or_equal, b, a));
        }
    }.run;
}

/// An interned string equals only itself. Where that is a literal, no guard is left.
fn SameName(comptime side: enum { left, right }) type {
    return struct {
        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            if (!Table.isName(if (side == .left) a else b)) return case.miss(a, b, c);
            return Value.boolean(a == b);
        }
    };
}

const SameTable = struct {
    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        if (!a.is(Table) or !b.is(Table)) return case.miss(a, b, c);
        if (metatables.mayHandle(a.as(Table), .eq) or metatables.mayHandle(b.as(Table), .eq)) return case.miss(a, b, c);
        return Value.boolean(a == b);
    }
};

const SameBits = struct {
    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        if (!bitsDecide(a, b)) return case.miss(a, b, c);
        return Value.boolean(a == b);
    }
};

inline fn bitsDecide(a: Value, b: Value) bool {
    if (!a.isTruthy() or !b.isTruthy() or a == .yes or a.is(rt.Function) or a.is(rt.Fiber)) return true;
    return a.tag() != b.tag() and !(a.isFloat() and isNumeric(b)) and !(b.isFloat() and isNumeric(a));
}

const isNumeric = @import("../conversions.zig").isNumber;

fn attachIdentity(site: *Site, a: Value, b: Value) ?*const Case {
    if (Table.isName(b)) return site.attach(SameName(.right){});
    if (Table.isName(a)) return site.attach(SameName(.left){});
    if (bitsDecide(a, b)) return site.attach(SameBits{});
    if (!a.is(Table) or metatables.mayHandle(a.as(Table), .eq) or metatables.mayHandle(b.as(Table), .eq)) return null;
    return site.attach(SameTable{});
}

pub const operations = struct {
    pub const @"<" = orderHook(.lt);
    pub const @"<=" = orderHook(.le);
    pub const @">" = orderHook(.gt);
    pub const @">=" = orderHook(.ge);

    pub noinline fn @"=="(site: *Site, a: Value, b: Value, c: Value) Value {
        if (!site.isFull()) {
            if (attachNumeric(site, .eq, a, b) orelse attachIdentity(site, a, b)) |case| return case.operate(a, b, c);
        }
        site.open();
        return Value.boolean(comparison.areEqual(site, a, b));
    }
};

pub const intrinsics = struct {
    pub fn identical(a: Value, b: Value) Value {
        return Value.boolean(a == b);
    }
};
