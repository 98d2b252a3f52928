//! Building and searching vectors.

const math = @import("math.zig");

/// WebAssembly's vectors have 128 bits.
pub fn suggestVectorLength(comptime T: type) ?comptime_int {
    return if (@sizeOf(T) >= 16) null else 16 / @sizeOf(T);
}

fn lengthOf(comptime V: type) comptime_int {
    return if (@typeInfo(V) == .array) @typeInfo(V).array.len else @typeInfo(V).vector.len;
}

const Child = @import("meta.zig").Child;

pub fn VectorIndex(comptime V: type) type {
    return math.IntFittingRange(0, lengthOf(V) - 1);
}

pub fn VectorCount(comptime V: type) type {
    return math.IntFittingRange(0, lengthOf(V));
}

fn lanes(vector: anytype) [lengthOf(@TypeOf(vector))]Child(@TypeOf(vector)) {
    return vector;
}

pub inline fn iota(comptime T: type, comptime len: usize) @Vector(len, T) {
    comptime {
        var items: [len]T = undefined;
        for (&items, 0..) |*item, index| item.* = if (@typeInfo(T) == .float) @floatFromInt(index) else index;
        return items;
    }
}

pub fn repeat(comptime len: usize, vector: anytype) @Vector(len, Child(@TypeOf(vector))) {
    var items: [len]Child(@TypeOf(vector)) = undefined;
    for (&items, 0..) |*item, index| item.* = lanes(vector)[index % lengthOf(@TypeOf(vector))];
    return items;
}

pub fn join(a: anytype, b: anytype) @Vector(lengthOf(@TypeOf(a)) + lengthOf(@TypeOf(b)), Child(@TypeOf(a))) {
    return lanes(a) ++ lanes(b);
}

pub fn extract(vector: anytype, comptime first: usize, comptime count: usize) @Vector(count, Child(@TypeOf(vector))) {
    return lanes(vector)[first..][0..count].*;
}

pub fn rotateElementsLeft(vector: anytype, comptime amount: usize) @TypeOf(vector) {
    return extract(join(vector, vector), amount, lengthOf(@TypeOf(vector)));
}

pub fn rotateElementsRight(vector: anytype, comptime amount: usize) @TypeOf(vector) {
    return rotateElementsLeft(vector, lengthOf(@TypeOf(vector)) - amount);
}

pub fn shiftElementsLeft(vector: anytype, comptime amount: usize, fill: Child(@TypeOf(vector))) @TypeOf(vector) {
    return extract(join(vector, @as(@TypeOf(vector), @splat(fill))), amount, lengthOf(@TypeOf(vector)));
}

pub fn shiftElementsRight(vector: anytype, comptime amount: usize, fill: Child(@TypeOf(vector))) @TypeOf(vector) {
    const len = lengthOf(@TypeOf(vector));
    return extract(join(@as(@TypeOf(vector), @splat(fill)), vector), len - amount, len);
}

pub fn reverseOrder(vector: anytype) @TypeOf(vector) {
    var items = lanes(vector);
    @import("mem.zig").reverse(Child(@TypeOf(vector)), &items);
    return items;
}

pub fn firstTrue(vector: anytype) ?VectorIndex(@TypeOf(vector)) {
    return @intCast(@import("mem.zig").indexOfScalar(bool, &lanes(vector), true) orelse return null);
}

pub fn lastTrue(vector: anytype) ?VectorIndex(@TypeOf(vector)) {
    return @intCast(@import("mem.zig").lastIndexOfScalar(bool, &lanes(vector), true) orelse return null);
}

pub fn countTrues(vector: anytype) VectorCount(@TypeOf(vector)) {
    var count: VectorCount(@TypeOf(vector)) = 0;
    for (lanes(vector)) |lane| count += @intFromBool(lane);
    return count;
}

pub fn firstIndexOfValue(vector: anytype, value: Child(@TypeOf(vector))) ?VectorIndex(@TypeOf(vector)) {
    return firstTrue(vector == @as(@TypeOf(vector), @splat(value)));
}

pub fn lastIndexOfValue(vector: anytype, value: Child(@TypeOf(vector))) ?VectorIndex(@TypeOf(vector)) {
    return lastTrue(vector == @as(@TypeOf(vector), @splat(value)));
}

pub fn countElementsWithValue(vector: anytype, value: Child(@TypeOf(vector))) VectorCount(@TypeOf(vector)) {
    return countTrues(vector == @as(@TypeOf(vector), @splat(value)));
}
