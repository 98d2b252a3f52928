//! Loops, labels, switches, errors and deferred code.

const print = @import("std").debug.print;

/// Hides a value from the compiler.
fn runtime(comptime T: type, value: T) T {
    return value;
}

const Op = enum { push, double, halt };
const Token = union(enum) { number: i32, word: []const u8, end };

fn interpret(code: []const Op) u32 {
    var total: u32 = 0;
    var at: usize = 0;
    return next: switch (code[0]) {
        .push, .double => |op| {
            total = if (op == .push) total + 1 else total * 2;
            at += 1;
            continue :next code[at];
        },
        .halt => total,
    };
}

fn open(code: u8) error{ Busy, Broken }!u8 {
    return switch (code) {
        0 => error.Busy,
        1...3, 9 => error.Broken,
        else => code,
    };
}

fn use(code: u8) !u8 {
    defer print("closed ", .{});
    errdefer |err| print("{s} ", .{@errorName(err)});
    return try open(code) + 1;
}

fn countdown(left: *u8) ?u8 {
    if (left.* == 0) return null;
    left.* -= 1;
    return left.*;
}

pub fn main() !void {
    print("{}\n", .{interpret(&.{ .push, .double, .push, .double, .halt })}); // expect: 6
    print("{!}\n", .{use(5)}); // expect: closed 6
    print("{!}\n", .{use(2)}); // expect: Broken closed error.Broken

    const fallback = open(0) catch |err| switch (err) {
        error.Busy => 50,
        else => |other| return other,
    };
    if (open(fallback)) |code| print("{}\n", .{code}) else |err| print("{}\n", .{err}); // expect: 50

    // What is thrown away needs no common type.
    _ = open(1) catch print("ignored\n", .{}); // expect: ignored

    var left: u8 = 4;
    while (countdown(&left)) |number| : (print(",", .{})) {
        defer print(".", .{});
        if (number == 2) continue;
        print("{}", .{number});
    } else print(" done\n", .{}); // expect: 3.,.,1.,0., done

    const grid = [_][3]u8{ .{ 1, 2, 3 }, .{ 4, 5, 6 } };
    const row, const column = search: for (grid, 0..) |cells, y| {
        for (cells, 0..) |cell, x| if (cell == runtime(u8, 6)) break :search .{ y, x };
    } else .{ 9, 9 };
    print("{} {}\n", .{ row, column }); // expect: 1 2

    var tokens = [_]Token{ .{ .number = 1 }, .{ .word = "two" }, .end };
    for (&tokens) |*token| switch (token.*) {
        .number => |*number| number.* += 10,
        .word => |word| token.* = .{ .number = @intCast(word.len) },
        .end => {},
    };
    print("{} {} {}\n", .{ tokens[0].number, tokens[1].number, tokens[2] == .end }); // expect: 11 3 true

    print("{s}\n", .{tokens[0].word}); // expect runtime error: access of union field 'word' while field 'number' is active
}
