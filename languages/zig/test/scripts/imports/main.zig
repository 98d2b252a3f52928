//! A file is a struct, and is the same one however it is reached.

const print = @import("std").debug.print;
const Point = @import("Point.zig");

pub const unit = 10;

pub fn main() void {
    const point = Point.at(1, 2);
    print("{}\n", .{point}); // expect: Point{ .x = 10, .y = 20 }
    print("{} {}\n", .{ Point == @import("../imports/Point.zig"), @hasDecl(Point, "scale") }); // expect: true false
    print("{s}\n", .{@embedFile("Point.zig")[0..7]}); // expect: x: i32,
    print("{x}\n", .{@embedFile("not_text.bin")}); // expect: { ef, bb, bf, 0, ff, d, a, c3, 80, 80 }
}
