//! Arrays: a sieve, a matrix product and a merge sort, all with bounds checks.
const std = @import("std");

const side = 300;
const Matrix = [side][side]i32;

var composite: [4_000_000]bool = undefined;
var left: Matrix = undefined;
var right: Matrix = undefined;
var product: Matrix = undefined;
var numbers: [400_000]u32 = undefined;
var scratch: [400_000]u32 = undefined;

fn countPrimes(marks: []bool) u32 {
    @memset(marks, false);
    var count: u32 = 0;
    for (2..marks.len) |n| {
        if (marks[n]) continue;
        count += 1;
        var multiple = n * 2;
        while (multiple < marks.len) : (multiple += n) marks[multiple] = true;
    }
    return count;
}

fn multiply(a: *const Matrix, b: *const Matrix, out: *Matrix) void {
    for (0..side) |row| {
        for (0..side) |column| {
            var sum: i32 = 0;
            for (0..side) |k| sum += a[row][k] * b[k][column];
            out[row][column] = sum;
        }
    }
}

fn mergeSort(items: []u32, spare: []u32) void {
    if (items.len < 2) return;

    const middle = items.len / 2;
    mergeSort(items[0..middle], spare[0..middle]);
    mergeSort(items[middle..], spare[middle..]);
    @memcpy(spare, items);

    var low: usize = 0;
    var high = middle;
    for (items) |*item| {
        if (high == items.len or (low < middle and spare[low] <= spare[high])) {
            item.* = spare[low];
            low += 1;
        } else {
            item.* = spare[high];
            high += 1;
        }
    }
}

pub fn main() void {
    var seed: u32 = 1;
    var checksum: i64 = 0;

    for (0..4) |round| {
        checksum += countPrimes(composite[0 .. composite.len - round * 1000]);

        for (0..side) |row| {
            for (0..side) |column| {
                left[row][column] = @intCast((row * 3 + column + round) % 17);
                right[row][column] = @as(i32, @intCast((row + column * 5) % 13)) - 6;
            }
        }
        multiply(&left, &right, &product);
        for (0..side) |i| checksum += product[i][side - 1 - i];

        for (&numbers) |*number| {
            seed = seed *% 1664525 +% 1013904223;
            number.* = seed >> 8;
        }
        mergeSort(&numbers, &scratch);
        checksum += numbers[numbers.len / 3];
    }

    std.debug.print("checksum {d}\n", .{checksum});
}
