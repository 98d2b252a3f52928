//! The library `math`, with the functions that Lua's usual build keeps from 5.2.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("../lua.zig");
const Call = rt.Call;
const Integer = rt.Integer;
const Value = rt.Value;

pub fn open() *rt.Table {
    const library = lua.newLibrary(functions);
    lua.setField(library, "pi", Value.float(pi));
    lua.setField(library, "huge", Value.float(std.math.inf(f64)));
    lua.setField(library, "maxinteger", Integer.boxLarge(std.math.maxInt(i64)));
    lua.setField(library, "mininteger", Integer.boxLarge(std.math.minInt(i64)));
    return library;
}

const pi: f64 = std.math.pi;

const system = struct {
    extern "system" fn sin(x: f64) f64;
    extern "system" fn cos(x: f64) f64;
    extern "system" fn tan(x: f64) f64;
    extern "system" fn asin(x: f64) f64;
    extern "system" fn acos(x: f64) f64;
    extern "system" fn atan2(y: f64, x: f64) f64;
    extern "system" fn sinh(x: f64) f64;
    extern "system" fn cosh(x: f64) f64;
    extern "system" fn tanh(x: f64) f64;
    extern "system" fn exp(x: f64) f64;
    extern "system" fn log(x: f64) f64;
    extern "system" fn log2(x: f64) f64;
    extern "system" fn log10(x: f64) f64;
};

fn ofFloat(comptime function: anytype) fn (Call) Value {
    return struct {
        fn run(call: Call) Value {
            return Value.foreignFloat(function(lua.checkNumber(call, 0)));
        }
    }.run;
}

const functions = struct {
    pub const random = @import("random.zig").random;
    pub const randomseed = @import("random.zig").randomseed;

    pub const sin = ofFloat(system.sin);
    pub const cos = ofFloat(system.cos);
    pub const tan = ofFloat(system.tan);
    pub const asin = ofFloat(system.asin);
    pub const acos = ofFloat(system.acos);
    pub const exp = ofFloat(system.exp);
    pub const sinh = ofFloat(system.sinh);
    pub const cosh = ofFloat(system.cosh);
    pub const tanh = ofFloat(system.tanh);
    pub const log10 = ofFloat(system.log10);
    pub const atan2 = atan;

    pub fn sqrt(call: Call) Value {
        return Value.float(@sqrt(lua.checkNumber(call, 0)));
    }

    pub fn deg(call: Call) Value {
        return Value.float(lua.checkNumber(call, 0) * (180 / pi));
    }

    pub fn rad(call: Call) Value {
        return Value.float(lua.checkNumber(call, 0) * (pi / 180));
    }

    pub fn atan(call: Call) Value {
        const y = lua.checkNumber(call, 0);
        return Value.foreignFloat(system.atan2(y, if (call.b == .nil) 1 else lua.checkNumber(call, 1)));
    }

    pub fn log(call: Call) Value {
        const x = lua.checkNumber(call, 0);
        if (call.b == .nil) return Value.foreignFloat(system.log(x));

        const base = lua.checkNumber(call, 1);
        if (base == 2) return Value.foreignFloat(system.log2(x));
        return Value.foreignFloat(if (base == 10) system.log10(x) else system.log(x) / system.log(base));
    }

    pub fn pow(call: Call) Value {
        const base = Value.float(lua.checkNumber(call, 0));
        return lua.arithmetic("^", base, Value.float(lua.checkNumber(call, 1)));
    }

    pub fn abs(call: Call) Value {
        if (call.a.isFloat()) return Value.float(@abs(call.a.asFloat()));
        if (call.a.isInt()) return Integer.box(@bitCast(@abs(call.a.asInt())));

        rt.rare();
        if (call.a.is(Integer)) return Integer.box(@bitCast(@abs(Integer.unbox(call.a))));
        return Value.float(@abs(lua.checkNumber(call, 0)));
    }

    pub fn floor(call: Call) Value {
        if (call.a.isFloat()) return narrowed(@floor(call.a.asFloat()));
        if (call.a.isInt()) return call.a;

        rt.rare();
        return if (call.a.is(Integer)) call.a else narrowedAnySize(@floor(lua.checkNumber(call, 0)));
    }

    pub fn ceil(call: Call) Value {
        if (call.a.isFloat()) return narrowed(@ceil(call.a.asFloat()));
        if (call.a.isInt()) return call.a;

        rt.rare();
        return if (call.a.is(Integer)) call.a else narrowedAnySize(@ceil(lua.checkNumber(call, 0)));
    }

    pub fn modf(call: Call) Value {
        if (Integer.holds(call.a)) return rt.transfer.give(.{ call.a, Value.float(0) });

        const number = lua.checkNumber(call, 0);
        const whole = @trunc(number);
        return rt.transfer.give(.{ narrowed(whole), Value.float(if (number == whole) 0 else number - whole) });
    }

    /// The result has the sign of the dividend, as in C.
    pub fn fmod(call: Call) Value {
        if (!Integer.holds(call.a) or !Integer.holds(call.b)) {
            const dividend = lua.checkNumber(call, 0);
            return Value.float(remainder(dividend, lua.checkNumber(call, 1)));
        }

        const divisor = Integer.unbox(call.b);
        if (divisor == 0) lua.argError(call, 1, "zero", .{});
        return if (divisor == -1) Value.int(0) else Integer.box(@rem(Integer.unbox(call.a), divisor));
    }

    pub fn max(call: Call) Value {
        return extreme(call, true);
    }

    pub fn min(call: Call) Value {
        return extreme(call, false);
    }

    pub fn tointeger(call: Call) Value {
        if (call.a.isInt()) return call.a;
        return Integer.box(lua.toInteger(lua.checkAny(call, 0)) orelse return .nil);
    }

    pub fn @"type"(call: Call) Value {
        const value = lua.checkAny(call, 0);
        if (value.isFloat()) return rt.String.from("float");
        return if (Integer.holds(value)) rt.String.from("integer") else .nil;
    }

    pub fn ult(call: Call) Value {
        const left: u64 = @bitCast(lua.checkInteger(call, 0));
        return Value.boolean(left < @as(u64, @bitCast(lua.checkInteger(call, 1))));
    }

    pub noinline fn frexp(call: Call) Value {
        const number = lua.checkNumber(call, 0);
        if (number - number != 0) return rt.transfer.give(.{ Value.float(number), Value.int(0) });

        const parts = std.math.frexp(number);
        return rt.transfer.give(.{ Value.float(parts.significand), Value.int(parts.exponent) });
    }

    pub noinline fn ldexp(call: Call) Value {
        const number = lua.checkNumber(call, 0);
        return Value.float(std.math.ldexp(number, @truncate(lua.checkInteger(call, 1))));
    }
};

/// A whole float, as an integer if it fits in one.
inline fn narrowed(whole: f64) Value {
    if (@abs(whole) < 0x1p48) return Value.int(@intFromFloat(whole));

    rt.rare();
    return narrowedAnySize(whole);
}

noinline fn narrowedAnySize(whole: f64) Value {
    return if (whole >= -0x1p63 and whole < 0x1p63) Integer.box(@intFromFloat(whole)) else Value.float(whole);
}

noinline fn remainder(dividend: f64, divisor: f64) f64 {
    return @rem(dividend, divisor);
}

inline fn extreme(call: Call, comptime is_greatest: bool) Value {
    const low = if (is_greatest) call.a else call.b;
    const high = if (is_greatest) call.b else call.a;
    if (call.count == 2) {
        if (low.isInt() and high.isInt()) return if (low.asInt() < high.asInt()) call.b else call.a;
        if (low.isFloat() and high.isFloat()) return if (low.asFloat() < high.asFloat()) call.b else call.a;
    }

    rt.rare();
    return extremeOfAny(call, is_greatest);
}

noinline fn extremeOfAny(call: Call, is_greatest: bool) Value {
    if (call.count == 0) lua.argError(call, 0, "value expected", .{});

    const kept = @import("arguments.zig").Kept.of(call);
    var best = call.a;
    for (1..call.count) |index| {
        const other = kept.value(index);
        if (if (is_greatest) lua.lessThan(best, other) else lua.lessThan(other, best)) best = other;
        rt.poll();
    }
    return best;
}
