//! Random values from a source of bytes. A seed gives the same values as in Zig's own library.

const Random = @This();
const meta = @import("meta.zig");
const engines = @import("Random/engines.zig");

ptr: *anyopaque,
fillFn: *const fn (ptr: *anyopaque, buffer: []u8) void,

pub const DefaultPrng = Xoshiro256;
pub const Xoshiro256 = engines.Xoshiro256;
pub const Xoroshiro128 = engines.Xoroshiro128;
pub const Pcg = engines.Pcg;
pub const Sfc64 = engines.Sfc64;
pub const SplitMix64 = engines.SplitMix64;
pub const DefaultCsprng = @compileError("std.Random.DefaultCsprng is not supported: use std.crypto.random");

pub fn init(source: anytype, comptime fill: fn (source: @TypeOf(source), buffer: []u8) void) Random {
    const Source = @TypeOf(source);
    const erased = struct {
        fn call(pointer: *anyopaque, buffer: []u8) void {
            fill(@as(Source, @ptrCast(@alignCast(pointer))), buffer);
        }
    };
    return .{ .ptr = source, .fillFn = erased.call };
}

pub fn bytes(self: Random, buffer: []u8) void {
    self.fillFn(self.ptr, buffer);
}

fn Unsigned(comptime T: type) type {
    return meta.Int(.unsigned, @bitSizeOf(T));
}

pub fn int(self: Random, comptime T: type) T {
    const len = (@bitSizeOf(T) + 7) / 8;
    var buffer: [len]u8 = undefined;
    self.fillFn(self.ptr, &buffer);

    const whole: meta.Int(.unsigned, 8 * len) = @bitCast(buffer);
    return @bitCast(@as(Unsigned(T), @truncate(whole)));
}

pub fn boolean(self: Random) bool {
    return self.int(u8) & 1 == 1;
}

/// Scales a random `T` to below `limit`: the upper half of their product.
pub fn limitRangeBiased(comptime T: type, value: T, limit: T) T {
    if (@bitSizeOf(T) == 64) return @import("hash/Wyhash.zig").highProduct(value, limit);
    if (@bitSizeOf(T) <= 64) return @intCast(@as(meta.Int(.unsigned, 2 * @bitSizeOf(T)), value) *% limit >> @bitSizeOf(T));
    if (T != u128) @compileError("a random range of type '" ++ @typeName(T) ++ "' is not supported: use u128 or i128");

    const low = (1 << 64) - 1;
    const middle = (value >> 64) * (limit & low) + ((value & low) * (limit & low) >> 64);
    return (value >> 64) * (limit >> 64) + (middle >> 64) + ((value & low) * (limit >> 64) + (middle & low) >> 64);
}

/// Lemire's method: draws again in the few cases that would make some results more likely.
pub fn uintLessThan(self: Random, comptime T: type, limit: T) T {
    if (limit == 0) unreachable;
    while (true) {
        const value = self.int(T);
        const lower_half = value *% limit;
        if (lower_half >= limit or lower_half >= (0 -% limit) % limit) return limitRangeBiased(T, value, limit);
    }
}

pub fn uintLessThanBiased(self: Random, comptime T: type, limit: T) T {
    if (limit == 0) unreachable;
    return limitRangeBiased(T, self.int(T), limit);
}

fn between(self: Random, comptime T: type, first: T, last: T, comptime below: anytype) T {
    if (first > last) unreachable;
    const count = @as(Unsigned(T), @bitCast(last -% first)) +% 1;
    const offset = if (count == 0) self.int(Unsigned(T)) else below(self, Unsigned(T), count);
    return first +% @as(T, @bitCast(offset));
}

pub fn uintAtMost(self: Random, comptime T: type, last: T) T {
    return self.between(T, 0, last, uintLessThan);
}

pub fn uintAtMostBiased(self: Random, comptime T: type, last: T) T {
    return self.between(T, 0, last, uintLessThanBiased);
}

pub fn intRangeAtMost(self: Random, comptime T: type, first: T, last: T) T {
    return self.between(T, first, last, uintLessThan);
}

pub fn intRangeAtMostBiased(self: Random, comptime T: type, first: T, last: T) T {
    return self.between(T, first, last, uintLessThanBiased);
}

pub fn intRangeLessThan(self: Random, comptime T: type, first: T, limit: T) T {
    return self.between(T, first, limit - 1, uintLessThan);
}

pub fn intRangeLessThanBiased(self: Random, comptime T: type, first: T, limit: T) T {
    return self.between(T, first, limit - 1, uintLessThanBiased);
}

/// In [0, 1). The low bits of a draw are the fraction, and the run of zeros above them sets the exponent.
pub fn float(self: Random, comptime T: type) T {
    if (T != f32 and T != f64) @compileError("unknown floating point type");
    const fraction_bits = if (T == f32) 23 else 52;
    const half_exponent = if (T == f32) 126 else 1022;

    const draw = self.int(u64);
    var zeros: u64 = @min(@clz(draw), 64 - fraction_bits);
    var run_goes_on = zeros == 64 - fraction_bits;
    while (run_goes_on and zeros < half_exponent) {
        const more = @clz(self.int(u64));
        zeros += more;
        run_goes_on = more == 64;
    }

    const bits = (half_exponent -| zeros) << fraction_bits | (draw & ((1 << fraction_bits) - 1));
    return @bitCast(@as(Unsigned(T), @intCast(bits)));
}

pub fn floatNorm(self: Random, comptime T: type) T {
    return @floatCast(@import("Random/ziggurat.zig").normal.sample(self));
}

pub fn floatExp(self: Random, comptime T: type) T {
    return @floatCast(@import("Random/ziggurat.zig").exponential.sample(self));
}

pub fn enumValue(self: Random, comptime E: type) E {
    return self.enumValueWithIndex(E, usize);
}

pub fn enumValueWithIndex(self: Random, comptime E: type, comptime Index: type) E {
    const values = meta.tags(E);
    return if (values.len == 1) values[0] else values[@intCast(self.uintAtMost(Index, values.len - 1))];
}

pub fn shuffle(self: Random, comptime T: type, items: []T) void {
    self.shuffleWithIndex(T, items, usize);
}

pub fn shuffleWithIndex(self: Random, comptime T: type, items: []T, comptime Index: type) void {
    for (0..items.len -| 1) |at| {
        const other = self.intRangeAtMost(Index, @intCast(at), @intCast(items.len - 1));
        @import("mem.zig").swap(T, &items[at], &items[@intCast(other)]);
    }
}

pub fn weightedIndex(self: Random, comptime T: type, weights: []const T) usize {
    var total: T = 0;
    for (weights) |weight| total += weight;

    const is_float = @typeInfo(T) == .float;
    const point = if (is_float) @min(self.float(T) * total, total - @import("math.zig").floatEps(T)) else self.intRangeLessThan(T, 0, total);
    var reached: T = 0;
    for (weights, 0..) |weight, index| {
        reached += weight;
        if (reached > point) return index;
    }
    unreachable;
}
