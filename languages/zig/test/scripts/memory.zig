//! Arrays, slices, pointers and the places that they name.

const print = @import("std").debug.print;

/// Hides a value from the compiler.
fn runtime(comptime T: type, value: T) T {
    return value;
}

const Counter = struct {
    count: u32 = 0,

    fn bump(self: *Counter) void {
        self.count += 1;
    }
};

const Header = packed struct { version: u4, length: u12, urgent: bool, rest: u15 = 0 };

var table = [_]u16{0} ** 6;

pub fn main() void {
    var text = "hello, world".*;
    @memcpy(text[0..5], "HELLO");
    @memset(text[runtime(usize, 7)..], '*');
    const many: [*:0]const u8 = &text;
    print("{s} {c} {}\n", .{ many, (many + 4)[0], @TypeOf(text[1..3]) }); // expect: HELLO, ***** O *[2]u8

    @memset(&table, 300);
    @memcpy(table[1..].ptr, &[_]u16{ 1, 2 });
    print("{any} {any}\n", .{ table, table[0..2].* ++ [_]u16{runtime(u16, 9)} }); // expect: { 300, 1, 2, 300, 300, 300 } { 300, 1, 9 }

    const zeroed: [4]u8 = comptime filled: {
        var bytes: [4]u8 = @splat(0);
        @memcpy(bytes[1..3], "ab");
        @memset(bytes[3..], 1);
        break :filled bytes;
    };
    print("{any}\n", .{zeroed}); // expect: { 0, 97, 98, 1 }

    // A choice between places is a place.
    var left = Counter{};
    var right = Counter{};
    var maybe: ?Counter = .{};
    (if (runtime(bool, false)) left else right).bump();
    (maybe orelse left).count += 5;
    const chosen = &switch (runtime(u8, 0)) {
        0 => left.count,
        else => right.count,
    };
    chosen.* = 7;
    print("{} {} {}\n", .{ left.count, right.count, maybe.?.count }); // expect: 7 1 5

    var header = Header{ .version = 4, .length = 20, .urgent = false };
    header.length += runtime(u12, 1000);
    const urgent = &header.urgent;
    urgent.* = true;
    print("{x} {} {}\n", .{ @as(u32, @bitCast(header)), @sizeOf(Header), @bitOffsetOf(Header, "urgent") }); // expect: 13fc4 4 16

    var shared: u32 = 1;
    const before = @atomicRmw(u32, &shared, .Add, 2, .seq_cst);
    const refused = @cmpxchgStrong(u32, &shared, 1, 9, .seq_cst, .seq_cst);
    const accepted = @cmpxchgStrong(u32, &shared, 3, 9, .seq_cst, .seq_cst);
    print("{} {?} {?} {}\n", .{ before, refused, accepted, @atomicLoad(u32, &shared, .seq_cst) }); // expect: 1 3 null 9

    const start = runtime(usize, 1);
    @memcpy(text[start..][0..4], text[0..4]); // expect runtime error: @memcpy arguments alias
}
