//! The primitives of Object, Class, Bool and Null.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const classes = @import("classes.zig");
const Range = @import("range.zig").Range;
const Value = rt.Value;

/// Equality that no class can change. Numbers are compared by their bits.
pub inline fn areSame(a: Value, b: Value) bool {
    if (Range.from(a)) |range| return range.equals(b);
    return a.same(b);
}

pub fn isInstance(value: Value, of_class: Value) bool {
    if (!of_class.is(rt.Class)) arguments.refuse("Right operand", "must be a class");
    return classes.of(value).inherits(of_class.as(rt.Class));
}

pub const object = struct {
    pub const statics = struct {
        pub fn @"same(_,_)"(a: Value, b: Value) bool {
            return areSame(a, b);
        }
    };

    /// The classes that are equal by their contents say so themselves.
    pub const methods = struct {
        pub const @"is(_)" = isInstance;

        pub fn @"!"(_: Value) bool {
            return false;
        }

        pub fn @"==(_)"(self: Value, other: Value) bool {
            return self == other;
        }

        pub fn @"!=(_)"(self: Value, other: Value) bool {
            return self != other;
        }

        pub fn @"type"(self: Value) *rt.Class {
            return classes.of(self);
        }

        pub fn toString(self: Value) *rt.String {
            return rt.String.concat("instance of ", classes.of(self).name.as(rt.String).slice());
        }
    };
};

pub const class = struct {
    pub const methods = struct {
        pub const toString = name;

        pub fn name(self: *rt.Class) Value {
            return self.name;
        }

        pub fn supertype(self: *rt.Class) Value {
            return Value.of(self.super orelse return .nil);
        }

        pub fn attributes(self: *rt.Class) Value {
            return self.data;
        }
    };
};

pub const boolean = struct {
    pub const methods = struct {
        pub fn @"!"(self: Value) bool {
            return self.payload() == 0;
        }

        pub fn toString(self: Value) Value {
            return rt.String.from(if (self == .yes) "true" else "false");
        }
    };
};

pub const nothing = struct {
    pub const methods = struct {
        pub fn @"!"(_: Value) bool {
            return true;
        }

        pub fn toString(_: Value) Value {
            return rt.String.from("null");
        }
    };
};
