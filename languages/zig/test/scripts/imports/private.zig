pub fn main() void {
    _ = @import("Point.zig").scale; // expect compile error: 'scale' is not marked 'pub'
}
