//! SIMD: the Mandelbrot set four points at a time, and a count of bytes sixteen at a time.
const std = @import("std");

const Floats = @Vector(4, f32);
const Counts = @Vector(4, u32);
const Bytes = @Vector(16, u8);

const size = 1200;
var image: [size * size]u8 = undefined;

fn escapeTimes(real: Floats, imaginary: Floats) Counts {
    var x: Floats = @splat(0);
    var y: Floats = @splat(0);
    var times: Counts = @splat(0);

    for (0..255) |_| {
        const inside = x * x + y * y <= @as(Floats, @splat(4));
        if (!@reduce(.Or, inside)) break;

        times +%= @select(u32, inside, @as(Counts, @splat(1)), @as(Counts, @splat(0)));
        const next_x = x * x - y * y + real;
        y = (x + x) * y + imaginary;
        x = next_x;
    }
    return times;
}

fn coordinate(pixel: usize) f32 {
    return @as(f32, @floatFromInt(pixel)) * (2.0 / @as(f32, size));
}

fn render(pixels: []u8) void {
    const lanes = Floats{ coordinate(0), coordinate(1), coordinate(2), coordinate(3) };
    for (0..size) |row| {
        var column: usize = 0;
        while (column < size) : (column += 4) {
            const real = lanes + @as(Floats, @splat(coordinate(column) - 1.5));
            const times: [4]u32 = escapeTimes(real, @splat(coordinate(row) - 1));
            for (times, 0..) |time, lane| pixels[row * size + column + lane] = @intCast(time);
        }
    }
}

fn countAbove(pixels: []const u8, threshold: u8) u32 {
    var count: u32 = 0;
    var at: usize = 0;
    while (at < pixels.len) : (at += 16) {
        const chunk: Bytes = pixels[at..][0..16].*;
        const above = chunk > @as(Bytes, @splat(threshold));
        count += @reduce(.Add, @select(u8, above, @as(Bytes, @splat(1)), @as(Bytes, @splat(0))));
    }
    return count;
}

pub fn main() void {
    var total: u64 = 0;
    for (0..2) |_| {
        render(&image);
        for (0..255) |threshold| total += countAbove(&image, @intCast(threshold));
    }
    std.debug.print("total {d}\n", .{total});
}
