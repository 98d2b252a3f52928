//! The hooks of arithmetic, bitwise operators and concatenation.

const rt = @import("runtime");
const arithmetic = @import("../arithmetic.zig");
const handlers = @import("handlers.zig");
const text = @import("../text.zig");
const Event = @import("../metatables.zig").Event;
const Case = rt.Case;
const Integer = rt.Integer;
const Site = rt.Site;
const Value = rt.Value;

/// What a case takes an operand to be.
pub const Form = enum {
    small,
    /// An integer, boxed or not.
    wide,
    float,

    pub inline fn holds(comptime self: Form, value: Value) bool {
        return switch (self) {
            .small => value.isInt(),
            .wide => Integer.known(value) != null or Integer.holds(value),
            .float => value.isFloat(),
        };
    }

    pub inline fn integer(comptime self: Form, value: Value) i64 {
        return if (self == .small) value.asInt() else Integer.known(value) orelse Integer.unbox(value);
    }

    pub inline fn asFloat(comptime self: Form, value: Value) f64 {
        return if (self == .float) value.asFloat() else @floatFromInt(self.integer(value));
    }

    /// A site that has met a boxed integer will make more, so for it boxing is not rare.
    pub inline fn box(comptime self: Form, number: i64) Value {
        if (self == .small) return Integer.box(number);
        return if (Value.int(number).isInt()) Value.int(number) else Integer.boxLarge(number);
    }
};

inline fn isUnary(operator: Event) bool {
    return operator == .unm or operator == .bnot;
}

fn OnIntegers(comptime operator: Event, comptime form: Form) type {
    return struct {
        pub fn run(case: *const Case, a: Value, second: Value, c: Value) Value {
            const b = if (isUnary(operator)) a else second;
            if (!form.holds(a) or !form.holds(b)) return case.miss(a, second, c);
            if (arithmetic.divides(operator) and b == Value.int(0)) return case.miss(a, second, c);
            return form.box(arithmetic.ofIntegers(operator, form.integer(a), form.integer(b)));
        }
    };
}

/// The usual division of integers, in 32 bits, where it is quickest and rounding needs no correction.
fn OnNaturals(comptime operator: Event) type {
    return struct {
        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            if (!areNaturals(a, b)) return case.miss(a, b, c);
            return Value.int(if (operator == .idiv) a.payload() / b.payload() else a.payload() % b.payload());
        }
    };
}

inline fn areNaturals(dividend: Value, divisor: Value) bool {
    return dividend.bits() <= 0xffff_ffff and divisor.bits() -% 1 < 0xffff_ffff;
}

fn OnFloats(comptime operator: Event, comptime left: Form, comptime right: Form) type {
    return struct {
        pub fn run(case: *const Case, a: Value, second: Value, c: Value) Value {
            const b = if (isUnary(operator)) a else second;
            if (!left.holds(a) or !right.holds(b)) return case.miss(a, second, c);
            return Value.float(arithmetic.ofFloats(operator, left.asFloat(a), right.asFloat(b)));
        }
    };
}

/// A bitwise operator, where an operand may be a whole float, as `^` and `/` give.
fn OnWholeNumbers(comptime operator: Event) type {
    return struct {
        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            const left = whole(a) orelse return case.miss(a, b, c);
            const right = whole(b) orelse return case.miss(a, b, c);
            return Form.wide.box(arithmetic.ofIntegers(operator, left, right));
        }
    };
}

inline fn whole(value: Value) ?i64 {
    if (value.isInt()) return value.asInt();
    return if (value.isFloat()) @import("../conversions.zig").floatToInteger(value.asFloat()) else null;
}

/// The case for two numbers, if there is one.
inline fn attachNumeric(site: *Site, comptime operator: Event, a: Value, b: Value) ?*const Case {
    if (Integer.holds(a) and Integer.holds(b)) {
        const are_small = a.isInt() and b.isInt();
        if (comptime arithmetic.givesFloat(operator)) {
            return if (are_small) site.attach(OnFloats(operator, .small, .small){}) else site.attach(OnFloats(operator, .wide, .wide){});
        }
        if (comptime arithmetic.divides(operator)) {
            if (b == Value.int(0)) return null;
            if (areNaturals(a, b)) return site.attach(OnNaturals(operator){});
        }
        return if (are_small) site.attach(OnIntegers(operator, .small){}) else site.attach(OnIntegers(operator, .wide){});
    }

    if (comptime arithmetic.isBitwise(operator)) {
        if (comptime isUnary(operator)) return null;
        return if (whole(a) != null and whole(b) != null) site.attach(OnWholeNumbers(operator){}) else null;
    }
    if (a.isFloat() and b.isFloat()) return site.attach(OnFloats(operator, .float, .float){});
    if (comptime isUnary(operator)) return null;
    if (a.isFloat() and b.isInt()) return site.attach(OnFloats(operator, .float, .small){});
    if (a.isInt() and b.isFloat()) return site.attach(OnFloats(operator, .small, .float){});
    return null;
}

fn hook(comptime operator: Event) fn (*Site, Value, Value, Value) Value {
    return struct {
        noinline fn run(site: *Site, a: Value, second: Value, c: Value) Value {
            const b = if (isUnary(operator)) a else second;
            const case = attachNumeric(site, operator, a, b) orelse handlers.attachOperator(site, operator, a, b) orelse {
                site.open();
                return arithmetic.apply(site, operator, a, b);
            };
            return case.operate(a, second, c);
        }
    }.run;
}

const JoinStrings = struct {
    pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
        if (!a.is(rt.String) or !b.is(rt.String)) return case.miss(a, b, c);
        rt.lifetimes.safePoint();
        return text.joinStrings(a.as(rt.String), b.as(rt.String));
    }
};

noinline fn joinAny(site: *Site, a: Value, b: Value, _: Value) Value {
    rt.lifetimes.safePoint();
    return text.concatenate(site, 0, a, b);
}

noinline fn joinChain(call: rt.Call) Value {
    rt.lifetimes.safePoint();
    const count = @import("../calling.zig").withFirst(call, call.receiver).spill().len;
    for (rt.transfer.values()[0..count]) |value| {
        if (!text.joins(value)) return joinFromRight(call.site(), count);
    }
    return text.joinAll(rt.transfer.values()[0..count]);
}

noinline fn joinFromRight(site: *Site, count: u32) Value {
    const operands = rt.transfer.pack(Value.make(.several, count)).as(rt.Values).slice();
    var at = count - 1;
    var result = operands[at];
    while (at > 0) : (at -= 1) result = text.concatenate(site, at - 1, operands[at - 1], result);
    return result;
}

pub const operations = struct {
    pub const @"+" = hook(.add);
    pub const @"-" = hook(.sub);
    pub const @"*" = hook(.mul);
    pub const @"/" = hook(.div);
    pub const @"//" = hook(.idiv);
    pub const @"%" = hook(.mod);
    pub const @"^" = hook(.pow);
    pub const @"unary-" = hook(.unm);
    pub const @"&" = hook(.band);
    pub const @"|" = hook(.bor);
    pub const @"~" = hook(.bxor);
    pub const @"<<" = hook(.shl);
    pub const @">>" = hook(.shr);
    pub const @"unary~" = hook(.bnot);

    pub noinline fn @".."(site: *Site, a: Value, b: Value, c: Value) Value {
        if (a.is(rt.String) and b.is(rt.String)) return site.attach(JoinStrings{}).operate(a, b, c);
        site.settle(&joinAny);
        return joinAny(site, a, b, c);
    }
};

pub const calls = struct {
    /// Three or more operands, of which the receiver is the first.
    pub noinline fn concat(call: rt.Call) Value {
        call.site().settle(&joinChain);
        return joinChain(call);
    }
};
