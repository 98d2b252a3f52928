const std = @import("std");
const math = std.math;
const expect = std.testing.expect;
const expectEqual = std.testing.expectEqual;
const expectError = std.testing.expectError;
const expectNear = std.testing.expectApproxEqAbs;

test "checked arithmetic" {
    try expectError(error.Overflow, math.add(u8, 200, 56));
    try expectError(error.Overflow, math.divTrunc(i8, -128, -1));
    try expectError(error.DivisionByZero, math.mod(i8, 1, 0));
    try expectError(error.Overflow, math.powi(u8, 2, 8));
    try expectEqual(-1, try math.divCeil(i32, -5, 3));
    try expectEqual(2, try math.divCeil(u32, 5, 3));
    try expectEqual(-128, math.pow(i8, -2, 7));
    try expectEqual(null, math.cast(u8, @as(i32, -1)));
    try expectEqual(255, math.lossyCast(u8, @as(f32, 1e9)));
    try expectEqual(5, math.clamp(@as(i32, 9), -5, 5));
    try expectEqual(-1, math.sign(@as(i32, -9)));
}

test "whole numbers" {
    try expectEqual(0xffff_ffff, math.sqrt(~@as(u64, 0)));
    try expectEqual(u16, @TypeOf(math.sqrt(@as(u32, 9))));
    try expectEqual(6, math.gcd(@as(u32, 54), 24));
    try expectEqual(9, math.log2_int(u32, 1023));
    try expectEqual(10, math.log2_int_ceil(u32, 1023));
    try expectEqual(3, math.log10_int(@as(u64, 1000)));
    try expectEqual(4, math.log(u32, 3, 81));
    try expectEqual(64, try math.ceilPowerOfTwo(u8, 33));
    try expectEqual(0b0000_0011, math.rotl(u8, 0b1000_0001, 1));
    try expectEqual(0b0000_0011, math.rotr(u8, 0b1000_0001, @as(i32, -1)));
    try expectEqual(0, math.shl(u8, 1, 8));
    try expectEqual(i9, math.IntFittingRange(-1, 255));
}

test "floats" {
    try expect(math.isNan(math.nan(f32)) and math.isInf(-math.inf(f64)) and math.signbit(@as(f32, -0.0)));
    try expectEqual(0x1p-23, math.floatEps(f32));
    try expectEqual(0x1p-1074, math.ldexp(@as(f64, 4), -1076));
    try expectEqual(4, math.frexp(@as(f32, 12)).exponent);
    try expectEqual(5, math.hypot(@as(f64, 3), 4));
    try expectEqual(1024, math.pow(f64, 2, 10));
    try expectNear(math.pi / 4.0, math.atan2(@as(f64, 1), @as(f64, 1)), 1e-15);
    try expectNear(1, math.sinh(math.asinh(@as(f64, 1))), 1e-15);
    try expectNear(1, math.sin(math.degreesToRadians(@as(f32, 90))), 1e-6);

    const root = math.complex.sqrt(math.Complex(f64).init(-3, 4));
    try expectEqual(math.Complex(f64).init(-3, 4), root.mul(root));
}

test "seeded generators give Zig's values" {
    var digest = std.hash.Wyhash.init(0);
    inline for (.{ std.Random.DefaultPrng, std.Random.Pcg, std.Random.Xoroshiro128, std.Random.Sfc64 }) |Engine| {
        var engine = Engine.init(42);
        const random = engine.random();
        var cards = [_]u8{ 1, 2, 3, 4, 5, 6 };
        for (0..100) |_| {
            random.shuffleWithIndex(u8, &cards, u32);
            const draws = .{ cards, random.boolean(), random.intRangeAtMost(i8, -100, 100), random.uintLessThan(u64, 1 << 63 | 5) };
            inline for (draws) |draw| std.hash.autoHash(&digest, draw);
            std.hash.autoHash(&digest, @as(u32, @bitCast(random.float(f32))));
            std.hash.autoHash(&digest, @as(i32, @intFromFloat(1000 * (random.floatNorm(f64) + random.floatExp(f64)))));
        }
    }
    try expectEqual(7079176396959166868, digest.final());
}

test "vectors" {
    const counting = std.simd.iota(u8, 4);
    try expectEqual(@Vector(4, u8){ 1, 2, 3, 0 }, std.simd.rotateElementsLeft(counting, 1));
    try expectEqual(@Vector(4, u8){ 9, 0, 1, 2 }, std.simd.shiftElementsRight(counting, 1, 9));
    try expectEqual(2, std.simd.firstIndexOfValue(counting, 2));
}

test "big integers" {
    const Big = math.big.int.Managed;
    var numbers: [4]Big = undefined;
    for (&numbers) |*number| number.* = try Big.initSet(std.testing.allocator, 3);
    defer for (&numbers) |*number| number.deinit();
    const a, const b, const quotient, const remainder = .{ &numbers[0], &numbers[1], &numbers[2], &numbers[3] };

    try a.pow(a, 100);
    try std.testing.expectFmt("515377520732011331036461129765621272702107522001", "{d}", .{a});
    try quotient.sqrt(a);
    try expectEqual(717897987691852588770249, try quotient.to(u128));
    try b.setString(10, "-18446744073709551629");
    try expectError(error.TargetTooSmall, b.to(i64));

    var prng = std.Random.DefaultPrng.init(6);
    var digest = std.hash.Fnv1a_32.init();
    var buffer: [400]u8 = undefined;
    for (0..60) |step| {
        try a.set(prng.random().int(i128));
        try a.shiftLeft(a, step);
        try b.set(prng.random().int(i128) >> @intCast(step));
        try quotient.divFloor(remainder, a, b);
        digest.update(try std.fmt.bufPrint(&buffer, "{} {x}", .{ quotient, remainder }));

        try quotient.mul(quotient, b);
        try remainder.sub(a, remainder);
        try expect(quotient.eql(remainder.*));
        try quotient.gcd(remainder, b);
        try expect(quotient.eqlAbs(b.*));
    }
    try expectEqual(3985379972, digest.final());
}

test "masks" {
    try std.testing.expectEqual(0x1f, std.math.boolMask(u5, true));
    try std.testing.expectEqual(-1, std.math.boolMask(i8, true));
    try std.testing.expectEqual(0, std.math.boolMask(u8, false));
}

test "the spacing of floats" {
    try std.testing.expectEqual(std.math.floatEps(f32), std.math.floatEpsAt(f32, 1));
    try std.testing.expectEqual(std.math.floatTrueMin(f64), std.math.floatEpsAt(f64, 0));
    try std.testing.expectEqual(0x1p104, std.math.floatEpsAt(f32, -std.math.floatMax(f32)));
}

fn roundingDigest(comptime T: type) u32 {
    var prng = std.Random.DefaultPrng.init(7);
    var digest = std.hash.Fnv1a_32.init();
    for (0..500) |_| {
        const x = @as(T, @floatFromInt(prng.random().int(u32))) * 0x1p-26;
        const y = @as(T, @floatFromInt(prng.random().int(i32))) * 0x1p-27;
        const results = [_]T{ math.pow(T, x, y), math.pow(T, -x, @trunc(y)), @exp(y), @log(x), @log2(x), @log10(x), math.hypot(x, y) };
        digest.update(std.mem.asBytes(&results));
    }
    return digest.final();
}

test "powers, logarithms and hypot round as Zig's do" {
    try expectEqual([2]u32{ 2938093214, 3813765964 }, [2]u32{ roundingDigest(f32), roundingDigest(f64) });
}

test "powers and logarithms at their limits" {
    const inf = math.inf(f64);
    try expectEqual(-inf, math.pow(f64, -0.0, -3));
    try expectEqual(inf, math.pow(f64, -inf, 0.5));
    try expectEqual(1, math.pow(f64, -1, inf));
    try expectEqual(0, math.pow(f64, 0.5, 1e18));
    try expectEqual(math.floatTrueMin(f64), math.pow(f64, 2, -1074));
    try expect(math.isNan(math.pow(f64, -8, 1.0 / 3.0)));
    try expectEqual(0, @exp(-inf));
    try expectEqual(-inf, @log(@as(f64, 0)));
    try expect(math.isNan(@log10(-inf)));
}

test "a constant's logarithm is the run-time one, and takes none of the branch quota" {
    const table = comptime table: {
        var logarithms: [600]f32 = undefined;
        for (&logarithms, 1..) |*entry, n| entry.* = @log10(@as(f32, n));
        break :table logarithms;
    };
    for (table, 1..) |entry, n| try expectEqual(@log10(@as(f32, @floatFromInt(n))), entry);
}
