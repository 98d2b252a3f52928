//! The arithmetic builtins give the same at compile time and at run time.

const print = @import("std").debug.print;

/// Hides a value from the compiler.
fn runtime(comptime T: type, value: T) T {
    return value;
}

fn integers(comptime hide: anytype) void {
    const a = hide(i32, -7);
    print("{} {} {} {} {}\n", .{ @divTrunc(a, 2), @divFloor(a, 2), @divExact(a, 7), @rem(a, 3), @mod(a, 3) });

    const big = hide(u8, 200);
    const sum, const carried = @addWithOverflow(big, 100);
    print("{} {} {any} {any} {any}\n", .{ sum, carried, @subWithOverflow(big, 100), @mulWithOverflow(big, 2), @shlWithOverflow(big, 1) });
    print("{} {} {} {} {}\n", .{ big +% big, big +| big, 1 -| big, big *| 2, big <<| 1 });

    const bits = hide(u24, 0x001230);
    print("{} {} {} {x} {x} {x}\n", .{ @clz(bits), @ctz(bits), @popCount(bits), @byteSwap(bits), @bitReverse(bits), @shrExact(bits, 4) });

    const wide = hide(u128, 1 << 100) / 3;
    print("{} {} {}\n", .{ wide, @abs(hide(i8, -128)), @max(a, big, 3) });
}

fn floats(comptime hide: anytype) void {
    const x = hide(f64, -2.5);
    print("{d} {d} {d} {d} {d} {d}\n", .{ @floor(x), @ceil(x), @trunc(x), @round(x), @abs(x), @sqrt(x * x) });
    print("{d:.4} {d:.4} {d} {d}\n", .{ @sin(x), @exp(hide(f32, 1)), @log2(hide(f64, 1024)), @min(x, 0) });

    // With two roundings both would be 0.
    const tenth = hide(f64, 0.1);
    print("{e} {e}\n", .{ @mulAdd(f64, tenth, 10, -1), @mulAdd(f32, hide(f32, 0.1), 10, -1) });
}

fn vectors(comptime hide: anytype) void {
    const V = @Vector(4, i32);
    const a = hide(V, .{ 1, -2, 3, -4 });
    const twos: V = @splat(2);
    const picked = @select(i32, a > twos, a, twos * a);
    const mixed = @shuffle(i32, a, twos, @Vector(3, i32){ 3, -1, 0 });
    print("{} {} {} {} {}\n", .{ picked, mixed, @reduce(.Add, a), @reduce(.Or, a == twos), @min(a, twos) });
}

inline fn known(comptime T: type, comptime value: T) T {
    return value;
}

pub fn main() void {
    inline for (.{ known, runtime }) |hide| {
        integers(hide);
        floats(hide);
        vectors(hide);
    }
    // expect: -3 -4 -1 -1 2
    // expect: 44 1 { 100, 0 } { 144, 1 } { 144, 1 }
    // expect: 144 255 0 255 255
    // expect: 11 4 4 301200 c4800 123
    // expect: 422550200076076467165567735125 128 200
    // expect: -3 -2 -2 -3 2.5 2.5
    // expect: -0.5985 2.7183 10 -2.5
    // expect: 5.551115123125783e-17 1.4901161e-8
    // expect: { 2, -4, 3, -8 } { -4, 2, 1 } -2 false { 1, -2, 2, -4 }
    // expect: -3 -4 -1 -1 2
    // expect: 44 1 { 100, 0 } { 144, 1 } { 144, 1 }
    // expect: 144 255 0 255 255
    // expect: 11 4 4 301200 c4800 123
    // expect: 422550200076076467165567735125 128 200
    // expect: -3 -2 -2 -3 2.5 2.5
    // expect: -0.5985 2.7183 10 -2.5
    // expect: 5.551115123125783e-17 1.4901161e-8
    // expect: { 2, -4, 3, -8 } { -4, 2, 1 } -2 false { 1, -2, 2, -4 }

    const count = runtime(u64, 1000);
    print("{} {} {}\n", .{ @TypeOf(@min(count, 10)), @TypeOf(@max(count, 10)), @TypeOf(@clz(count)) }); // expect: u4 u64 u7
}
