const std = @import("std");

pub fn handle(text: []const u8) usize {
    var count: usize = 0;
    for (text) |letter| {
        if (std.mem.indexOfScalar(u8, "aeiou", letter) != null) count += 1;
    }
    return count;
}
