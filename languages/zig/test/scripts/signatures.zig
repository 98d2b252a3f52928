const print = @import("std").debug.print;

fn check(n: u8) ?void {
    if (n == 0) return null;
}

fn Row(comptime types: anytype) type {
    return [types.len]types[0];
}

/// A tuple of types has one value, so it is known without `comptime`.
fn row(types: anytype, item: u8) Row(types) {
    return @splat(item);
}

fn second(names: []const ?[*:0]const u8) [*:0]const u8 {
    return names[1].?;
}

const aliases = struct {
    const latter = second;
};

pub fn main() void {
    print("{} {}\n", .{ check(0) == null, check(1) == null }); // expect: true false
    print("{any}\n", .{row(.{ u16, bool }, 7)}); // expect: { 7, 7 }

    const names = [_][*:0]const u8{ "a", "b" };
    const optional: []const ?[*:0]const u8 = &names;
    print("{s} {s}\n", .{ optional[0].?, second(&names) }); // expect: a b

    var through_alias = &aliases.latter;
    _ = &through_alias;
    print("{s} {}\n", .{ through_alias(&names), through_alias == &second }); // expect: b true

    switch (@import("builtin").os.tag) {
        @import("std").Target.Os.Tag.fuchsia, .haiku => unreachable,
        else => {},
    }
}
