//! The hooks of operators and subscripts, named by their signatures. All are method calls, but numbers and lists get
//! cases that do the work at once.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const basics = @import("basics.zig");
const box = @import("primitives.zig").box;
const core = &@import("classes.zig").core;
const num = @import("num.zig").methods;
const sends = @import("sends.zig");
const Case = rt.Case;
const Site = rt.Site;
const Value = rt.Value;

/// For an operator with `count` arguments besides its receiver.
fn Method(comptime count: u32) type {
    return struct {
        fn Guarded(comptime Guard: type) type {
            return rt.cases.Operate(Guard, count);
        }

        fn lookUp(site: *Site, a: Value, b: Value, c: Value) Value {
            const method = sends.methodOf(a, site.key);
            return method.forward(.{ .target = undefined, .count = count, .receiver = a, .a = b, .b = c });
        }

        noinline fn hook(site: *Site, a: Value, b: Value, c: Value) Value {
            if (site.isFull()) {
                site.settle(&lookUp);
                return lookUp(site, a, b, c);
            }
            return sends.attachGuarded(site, Guarded, a, .{ .method = sends.methodOf(a, site.key) }).operate(a, b, c);
        }
    };
}

fn Infix(comptime signature: []const u8) type {
    return struct {
        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            if (!a.isFloat() or !b.isFloat()) return case.miss(a, b, c);
            return box(@field(num, signature)(a.asFloat(), b));
        }

        fn hook(site: *Site, a: Value, b: Value, c: Value) Value {
            if (a.isFloat() and b.isFloat()) return site.attach(@This(){}).operate(a, b, c);
            return Method(1).hook(site, a, b, c);
        }
    };
}

const GetElement = struct {
    inline fn applies(list: Value, index: Value) bool {
        return list.is(rt.List) and arguments.isPlainIndex(index, list.as(rt.List).length);
    }

    pub fn run(case: *const Case, list: Value, index: Value, c: Value) Value {
        if (!applies(list, index)) return case.miss(list, index, c);
        return list.as(rt.List).items()[arguments.lowBits(index.asFloat())];
    }
};

const SetElement = struct {
    pub fn run(case: *const Case, list: Value, index: Value, value: Value) Value {
        if (!GetElement.applies(list, index)) return case.miss(list, index, value);
        list.as(rt.List).items()[arguments.lowBits(index.asFloat())] = value;
        return value;
    }
};

/// Remembers whether one class inherits from another.
fn KnownAnswer(comptime Guard: type) type {
    return struct {
        guard: Guard,
        class: Value,
        answer: Value,

        pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
            const self = case.read(@This());
            if (b != self.class or !self.guard.holds(a)) return case.miss(a, b, c);
            return self.answer;
        }
    };
}

pub const operations = struct {
    pub const @"+(_)" = Infix("+(_)").hook;
    pub const @"-(_)" = Infix("-(_)").hook;
    pub const @"*(_)" = Infix("*(_)").hook;
    pub const @"/(_)" = Infix("/(_)").hook;
    pub const @"%(_)" = Infix("%(_)").hook;
    pub const @"<(_)" = Infix("<(_)").hook;
    pub const @">(_)" = Infix(">(_)").hook;
    pub const @"<=(_)" = Infix("<=(_)").hook;
    pub const @">=(_)" = Infix(">=(_)").hook;
    pub const @"==(_)" = Infix("==(_)").hook;
    pub const @"!=(_)" = Infix("!=(_)").hook;
    pub const @"&(_)" = Infix("&(_)").hook;
    pub const @"|(_)" = Infix("|(_)").hook;
    pub const @"^(_)" = Infix("^(_)").hook;
    pub const @"<<(_)" = Infix("<<(_)").hook;
    pub const @">>(_)" = Infix(">>(_)").hook;
    pub const @"..(_)" = Method(1).hook;
    pub const @"...(_)" = Method(1).hook;
    pub const @"-" = Method(0).hook;
    pub const @"!" = Method(0).hook;
    pub const @"~" = Method(0).hook;

    pub fn @"[_]"(site: *Site, a: Value, b: Value, c: Value) Value {
        if (GetElement.applies(a, b)) return site.attach(GetElement{}).operate(a, b, c);
        return Method(1).hook(site, a, b, c);
    }

    pub fn @"[_]=(_)"(site: *Site, a: Value, b: Value, c: Value) Value {
        if (GetElement.applies(a, b)) return site.attach(SetElement{}).operate(a, b, c);
        return Method(2).hook(site, a, b, c);
    }

    pub fn @"is(_)"(site: *Site, a: Value, b: Value, c: Value) Value {
        const is_overridden = sends.methodOf(a, site.key) != core.Object.find(site.key);
        if (is_overridden or site.isFull()) return Method(1).hook(site, a, b, c);

        const answer = Value.boolean(basics.isInstance(a, b));
        return sends.attachGuarded(site, KnownAnswer, a, .{ .class = b, .answer = answer }).operate(a, b, c);
    }
};
