//! Shows how two texts differ.

const mem = @import("../mem.zig");
const print = @import("../debug.zig").print;

const rule = "\n======================================\n";

/// Marks the end of the text, so that trailing white space shows.
fn section(title: []const u8, text: []const u8) void {
    print("\n{s}\n{s}\u{2403}\n", .{ title, text });
}

fn pointAt(title: []const u8, text: []const u8, at: usize) void {
    const start = if (mem.lastIndexOfScalar(u8, text[0..at], '\n')) |newline| newline + 1 else 0;
    const end = mem.indexOfScalarPos(u8, text, at, '\n') orelse text.len;
    print("{s}:\n{s}\n", .{ title, text[start..end] });
    for (start..at) |_| print(" ", .{});
    if (at == text.len) print("^ (end of string)\n", .{}) else print("^ ('\\x{x:0>2}')\n", .{text[at]});
}

pub fn difference(expected: []const u8, actual: []const u8) void {
    const at = mem.indexOfDiff(u8, expected, actual).?;
    section("====== expected this output: =========", expected);
    section("======== instead found this: =========", actual);
    print(rule ++ "First difference occurs on line {d}:\n", .{1 + mem.count(u8, expected[0..at], "\n")});
    pointAt("expected", expected, at);
    pointAt("found", actual, at);
}

pub fn mismatch(comptime side: []const u8, expected: []const u8, found: []const u8, whole: []const u8) void {
    section("====== expected to " ++ side ++ " with: =========", expected);
    section("====== instead " ++ side ++ "ed with: ===========", found);
    section("========= full output: ==============", whole);
    print(rule, .{});
}
