//! A loop's `else` can break with the loop's label. Without a label it breaks from the loop around it.

const print = @import("std").debug.print;

fn firstDigit(text: []const u8) usize {
    return found: for (text, 0..) |byte, at| {
        if (byte >= '0' and byte <= '9') break :found at;
    } else {
        defer print("none ", .{});
        break :found text.len;
    };
}

pub fn main() void {
    print("{} {}\n", .{ firstDigit("ab1"), firstDigit("abcd") }); // expect: none 2 4

    var rounds: u8 = 0;
    while (rounds < 5) : (rounds += 1) {
        inner: while (rounds > 9) {} else {
            if (rounds < 2) break :inner;
            break;
        }
    }
    print("{}\n", .{rounds}); // expect: 2
}
