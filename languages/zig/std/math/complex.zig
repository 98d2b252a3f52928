const math = @import("../math.zig");

pub fn Complex(comptime T: type) type {
    return struct {
        re: T,
        im: T,

        const Self = @This();

        pub fn init(re: T, im: T) Self {
            return .{ .re = re, .im = im };
        }

        pub fn add(a: Self, b: Self) Self {
            return init(a.re + b.re, a.im + b.im);
        }

        pub fn sub(a: Self, b: Self) Self {
            return init(a.re - b.re, a.im - b.im);
        }

        pub fn mul(a: Self, b: Self) Self {
            return init(a.re * b.re - a.im * b.im, a.im * b.re + a.re * b.im);
        }

        pub fn div(a: Self, b: Self) Self {
            const scaled = a.mul(b.conjugate());
            return init(scaled.re / b.squaredMagnitude(), scaled.im / b.squaredMagnitude());
        }

        pub fn conjugate(z: Self) Self {
            return init(z.re, -z.im);
        }

        pub fn neg(z: Self) Self {
            return init(-z.re, -z.im);
        }

        pub fn mulbyi(z: Self) Self {
            return init(-z.im, z.re);
        }

        pub fn reciprocal(z: Self) Self {
            return init(z.re / z.squaredMagnitude(), -z.im / z.squaredMagnitude());
        }

        pub fn magnitude(z: Self) T {
            return @sqrt(z.squaredMagnitude());
        }

        pub fn squaredMagnitude(z: Self) T {
            return z.re * z.re + z.im * z.im;
        }
    };
}

pub fn abs(z: anytype) @TypeOf(z.re) {
    return math.hypot(z.re, z.im);
}

pub fn arg(z: anytype) @TypeOf(z.re) {
    return math.atan2(z.im, z.re);
}

pub fn conj(z: anytype) @TypeOf(z) {
    return z.conjugate();
}

pub fn exp(z: anytype) @TypeOf(z) {
    return .{ .re = @exp(z.re) * @cos(z.im), .im = if (z.im == 0) z.im else @exp(z.re) * @sin(z.im) };
}

pub fn log(z: anytype) @TypeOf(z) {
    return .{ .re = @log(abs(z)), .im = arg(z) };
}

pub fn pow(z: anytype, exponent: @TypeOf(z)) @TypeOf(z) {
    return exp(log(z).mul(exponent));
}

pub fn sqrt(z: anytype) @TypeOf(z) {
    const larger = @sqrt((@abs(z.re) + abs(z)) / 2);
    if (larger == 0) return .{ .re = 0, .im = z.im };

    const smaller = @abs(z.im) / (2 * larger);
    return .{ .re = if (z.re >= 0) larger else smaller, .im = math.copysign(if (z.re >= 0) smaller else larger, z.im) };
}

pub fn sin(z: anytype) @TypeOf(z) {
    return .{ .re = @sin(z.re) * math.cosh(z.im), .im = @cos(z.re) * math.sinh(z.im) };
}

pub fn cos(z: anytype) @TypeOf(z) {
    return .{ .re = @cos(z.re) * math.cosh(z.im), .im = -@sin(z.re) * math.sinh(z.im) };
}
