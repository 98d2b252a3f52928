//! The primitives of Num.

const std = @import("std");
const rt = @import("runtime");
const arguments = @import("arguments.zig");
const number_text = @import("number_text.zig");
const Range = @import("range.zig").Range;
const Value = rt.Value;
const math = std.math;

const max_safe_integer = (1 << 53) - 1;

fn constant(comptime value: f64) fn () f64 {
    return struct {
        fn get() f64 {
            return value;
        }
    }.get;
}

pub const statics = struct {
    pub const infinity = constant(math.inf(f64));
    pub const pi = constant(math.pi);
    pub const tau = constant(math.tau);
    pub const largest = constant(math.floatMax(f64));
    pub const smallest = constant(math.floatMin(f64));
    pub const maxSafeInteger = constant(max_safe_integer);
    pub const minSafeInteger = constant(-max_safe_integer);

    pub fn nan() Value {
        return Value.nan;
    }

    pub fn @"fromString(_)"(text: Value) Value {
        return number_text.parse(arguments.string(text, "Argument").slice());
    }
};

inline fn right(value: Value) f64 {
    return arguments.number(value, "Right operand");
}

/// A bitwise operand: the low 32 bits of the whole part, or 0 beyond 64 bits.
pub inline fn word(number: f64) u32 {
    if (@abs(number) < 0x1p51) return arguments.lowBits(@trunc(number));

    rt.rare();
    return if (@abs(number) < 0x1p63) @truncate(@as(u64, @bitCast(@as(i64, @intFromFloat(number))))) else 0;
}

inline fn isSafeInteger(number: f64) bool {
    return @abs(number) <= max_safe_integer and @trunc(number) == number;
}

noinline fn remainder(dividend: f64, divisor: f64) f64 {
    return @rem(dividend, divisor);
}

extern "hir" fn @"f64.copysign"(size: f64, sign: f64) f64;

pub const methods = struct {
    pub inline fn @"+(_)"(self: f64, other: Value) f64 {
        return self + right(other);
    }

    pub inline fn @"-(_)"(self: f64, other: Value) f64 {
        return self - right(other);
    }

    pub inline fn @"*(_)"(self: f64, other: Value) f64 {
        return self * right(other);
    }

    pub inline fn @"/(_)"(self: f64, other: Value) f64 {
        return self / right(other);
    }

    /// For safe integers the quotient never rounds up to a whole number, so dividing gives the exact remainder.
    pub inline fn @"%(_)"(self: f64, other: Value) f64 {
        const divisor = right(other);
        if (isSafeInteger(self) and isSafeInteger(divisor)) {
            return @"f64.copysign"(self - @trunc(self / divisor) * divisor, self);
        }
        rt.rare();
        return if (divisor == 0) math.nan(f64) else remainder(self, divisor);
    }

    pub inline fn @"<(_)"(self: f64, other: Value) bool {
        return self < right(other);
    }

    pub inline fn @">(_)"(self: f64, other: Value) bool {
        return self > right(other);
    }

    pub inline fn @"<=(_)"(self: f64, other: Value) bool {
        return self <= right(other);
    }

    pub inline fn @">=(_)"(self: f64, other: Value) bool {
        return self >= right(other);
    }

    pub inline fn @"==(_)"(self: f64, other: Value) bool {
        return other.isFloat() and self == other.asFloat();
    }

    pub inline fn @"!=(_)"(self: f64, other: Value) bool {
        return !other.isFloat() or self != other.asFloat();
    }

    pub inline fn @"&(_)"(self: f64, other: Value) u32 {
        return word(self) & word(right(other));
    }

    pub inline fn @"|(_)"(self: f64, other: Value) u32 {
        return word(self) | word(right(other));
    }

    pub inline fn @"^(_)"(self: f64, other: Value) u32 {
        return word(self) ^ word(right(other));
    }

    pub inline fn @"<<(_)"(self: f64, other: Value) u32 {
        return word(self) << @truncate(word(right(other)));
    }

    pub inline fn @">>(_)"(self: f64, other: Value) u32 {
        return word(self) >> @truncate(word(right(other)));
    }

    pub fn @"~"(self: f64) u32 {
        return ~word(self);
    }

    pub fn @"-"(self: f64) f64 {
        return -self;
    }

    pub fn @"..(_)"(self: f64, to: Value) Value {
        return Range.create(self, to, true);
    }

    pub fn @"...(_)"(self: f64, to: Value) Value {
        return Range.create(self, to, false);
    }

    pub fn abs(self: f64) f64 {
        return @abs(self);
    }

    pub fn ceil(self: f64) f64 {
        return @ceil(self);
    }

    pub fn floor(self: f64) f64 {
        return @floor(self);
    }

    pub fn round(self: f64) f64 {
        return @round(self);
    }

    pub fn truncate(self: f64) f64 {
        return @trunc(self);
    }

    pub fn fraction(self: f64) f64 {
        return @"f64.copysign"(if (math.isInf(self)) 0 else self - @trunc(self), self);
    }

    pub fn sign(self: f64) f64 {
        return if (self > 0) 1 else if (self < 0) -1 else 0;
    }

    pub fn sqrt(self: f64) f64 {
        return @sqrt(self);
    }

    pub fn cbrt(self: f64) f64 {
        return math.cbrt(self);
    }

    pub fn exp(self: f64) f64 {
        return @exp(self);
    }

    pub fn log(self: f64) f64 {
        return @log(self);
    }

    pub fn log2(self: f64) f64 {
        return @log2(self);
    }

    pub fn @"pow(_)"(self: f64, power: Value) f64 {
        return math.pow(f64, self, arguments.number(power, "Power value"));
    }

    pub fn sin(self: f64) f64 {
        return @sin(self);
    }

    pub fn cos(self: f64) f64 {
        return @cos(self);
    }

    pub fn tan(self: f64) f64 {
        return @tan(self);
    }

    pub fn asin(self: f64) f64 {
        return math.asin(self);
    }

    pub fn acos(self: f64) f64 {
        return math.acos(self);
    }

    pub fn atan(self: f64) f64 {
        return math.atan(self);
    }

    pub fn @"atan(_)"(self: f64, x: Value) f64 {
        return math.atan2(self, arguments.number(x, "x value"));
    }

    pub fn @"min(_)"(self: f64, value: Value) f64 {
        const other = arguments.number(value, "Other value");
        return if (self <= other) self else other;
    }

    pub fn @"max(_)"(self: f64, value: Value) f64 {
        const other = arguments.number(value, "Other value");
        return if (self > other) self else other;
    }

    pub fn @"clamp(_,_)"(self: f64, min: Value, max: Value) f64 {
        const low = arguments.number(min, "Min value");
        const high = arguments.number(max, "Max value");
        return if (self < low) low else if (self > high) high else self;
    }

    pub fn isInfinity(self: f64) bool {
        return math.isInf(self);
    }

    pub fn isInteger(self: f64) bool {
        return self - @trunc(self) == 0;
    }

    pub fn isNan(self: f64) bool {
        return self != self;
    }

    pub const toString = number_text.format;
};
