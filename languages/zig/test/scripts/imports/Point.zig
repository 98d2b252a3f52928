x: i32,
y: i32,

const scale = @import("root").unit;

pub fn at(x: i32, y: i32) @This() {
    return .{ .x = x * scale, .y = y * scale };
}
