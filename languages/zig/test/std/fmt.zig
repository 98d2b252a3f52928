const std = @import("std");
const fmt = std.fmt;
const expect = std.testing.expect;
const expectEqual = std.testing.expectEqual;
const expectError = std.testing.expectError;
const expectFmt = std.testing.expectFmt;
const expectEqualStrings = std.testing.expectEqualStrings;

test "text, braces and arguments" {
    try expectFmt("{a} }{", "{{{s}}} }}{{", .{"a"});
    try expectFmt("2 1 2", "{1} {0d} {1}", .{ 1, 2 });
    try expectFmt("  1.50|x", "{[v]d:[w].[p]}|{[s]s}", .{ .v = 1.5, .w = 6, .p = 2, .s = "x" });
    try expectFmt("é--|★ab★★|  a", "{s:-<3}|{s:★^5}|{c:3}", .{ "é", "ab", 'a' });
}

test "integers" {
    try expectFmt("-128 18446744073709551615", "{} {d}", .{ @as(i8, -128), ~@as(u64, 0) });
    try expectFmt("ff FF 101 17 ⚡", "{x} {X} {b} {o} {u}", .{ 255, 255, 5, 15, 0x26a1 });
    try expectFmt("  +5|00-5|0007|7   ", "{d:4}|{d:0>4}|{d:04}|{:<4}", .{ @as(i32, 5), @as(i32, -5), @as(u8, 7), 7 });
    try expectFmt("-170141183460469231731687303715884105728", "{}", .{@as(i128, std.math.minInt(i128))});
    try expectFmt("1606938044258990275541962092341162602522202993782792835301376", "{}", .{1 << 200});
}

test "floats" {
    try expectFmt("1e0 1.5e-3 0e0 -0 1e-1", "{} {e} {} {d} {}", .{ 1.0, 0.0015, 0.0, -@as(f64, 0), @as(f32, 0.1) });
    try expectFmt("0.30000000000000004 100 0.001", "{d} {d} {d}", .{ @as(f64, 0.1) + @as(f64, 0.2), 100.0, 0.001 });
    try expectFmt("10.00 0.00 0.01 3 1.0e1 0.000", "{d:.2} {d:.2} {d:.2} {d:.0} {e:.1} {d:.3}", .{ 9.999, 0.0004, 0.005, 2.5, 9.99, 0.0 });
    try expectFmt("5e-324 1.7976931348623157e308", "{} {}", .{ std.math.floatTrueMin(f64), std.math.floatMax(f64) });
    try expectFmt("inf -inf nan", "{} {d} {}", .{ std.math.inf(f32), -std.math.inf(f64), std.math.nan(f64) });
    try expectFmt("0x1.8p1 0x1p-1 0x1.00p0", "{x} {x} {x:.2}", .{ @as(f64, 3), @as(f32, 0.5), @as(f64, 1) });
}

test "random floats print their shortest digits and read back" {
    var prng = std.Random.DefaultPrng.init(1);
    var digest = std.hash.Fnv1a_32.init();
    var buffer: [400]u8 = undefined;
    for (0..300) |_| {
        const wide: f64 = @bitCast(prng.next());
        const narrow: f32 = @bitCast(prng.random().int(u32));
        if (!std.math.isFinite(wide) or !std.math.isFinite(narrow)) continue;

        try expectEqual(wide, try fmt.parseFloat(f64, try fmt.bufPrint(&buffer, "{}", .{wide})));
        try expectEqual(narrow, try fmt.parseFloat(f32, try fmt.bufPrint(&buffer, "{d}", .{narrow})));
        digest.update(try fmt.bufPrint(&buffer, "{} {} {d:.3} {e:.4} {d}", .{ wide, narrow, narrow, wide, prng.random().float(f64) }));
    }
    try expectEqual(885274968, digest.final());
}

const Colour = enum { red, green };
const Open = enum(u8) { known, _ };
const Shape = union(enum) { dot, circle: f32 };
const Point = struct { x: i32, name: []const u8, next: ?*const Point = null };

const Money = struct {
    cents: u32,

    pub fn format(self: Money, comptime spec: []const u8, _: fmt.FormatOptions, writer: anytype) !void {
        try writer.print("{s}{d}.{d:0>2}", .{ spec, self.cents / 100, self.cents % 100 });
    }
};

test "values of every kind" {
    const failed: error{Bad}!u8 = error.Bad;
    try expectFmt("true void null 3 error.Bad u8 .x", "{} {} {?} {?d} {!} {} {}", .{ true, {}, @as(?u8, null), @as(?u8, 3), failed, u8, .x });
    try expectFmt("fmt.Colour.red fmt.Open(7)", "{} {}", .{ Colour.red, @as(Open, @enumFromInt(7)) });
    try expectFmt("fmt.Shape{ .circle = 2e0 } fmt.Shape{ .dot = void }", "{} {any}", .{ Shape{ .circle = 2 }, Shape{ .dot = {} } });
    try expectFmt("fmt.Point{ .x = 1, .name = { 104, 105 }, .next = null }", "{}", .{&Point{ .x = 1, .name = "hi" }});
    try expectFmt("{ 1, true } {  } { a, b } { 1, 2 }", "{} {any} {s} {}", .{ .{ 1, true }, [_]u8{}, [_][]const u8{ "a", "b" }, @Vector(2, u8){ 1, 2 } });
    try expectFmt("{ { { { ... } } } } { 0a, ff }", "{any} {x:0>2}", .{ [1][1][1][1]u8{.{.{.{1}}}}, [_]u8{ 10, 255 } });
    try expectFmt("abc u8@10", "{s} {*}", .{ @as([*:0]const u8, "abc"), @as(*u8, @ptrFromInt(16)) });
    try expectFmt("$1.05 { 0.07 }", "{$} {}", .{ Money{ .cents = 105 }, .{Money{ .cents = 7 }} });
}

test "names" {
    const Local = struct { n: u8 };
    try expectFmt("fmt.test.names.Local{ .n = 1 }", "{}", .{Local{ .n = 1 }});
}

test "adapters" {
    try expectFmt("00ff a\\x0A", "{} {s}", .{ fmt.fmtSliceHexLower("\x00\xff"), fmt.fmtSliceEscapeUpper("a\n") });
    try expectFmt("42B 1.5KiB 2.50MB", "{} {} {:.2}", .{ fmt.fmtIntSizeBin(42), fmt.fmtIntSizeBin(1536), fmt.fmtIntSizeDec(2_500_000) });
    try expectFmt("1m1.05s 999ns -1.5us", "{} {} {}", .{ fmt.fmtDuration(61_050_000_000), fmt.fmtDuration(999), fmt.fmtDurationSigned(-1500) });

    var bytes: [2]u8 = undefined;
    try expectEqualStrings("\x12\xab", try fmt.hexToBytes(&bytes, "12Ab"));
}

test "printing into memory" {
    var buffer: [4]u8 = undefined;
    try expectError(error.NoSpaceLeft, fmt.bufPrint(&buffer, "{d}", .{12345}));
    try expectEqualStrings("123", try fmt.bufPrintZ(&buffer, "{d}", .{123}));
    try expectEqual(2, fmt.formatIntBuf(&buffer, 255, 16, .upper, .{}));
    try expectEqualStrings("n=3 a 0.25", fmt.comptimePrint("n={d} {s} {d:.2}", .{ 3, "a", 0.25 }));

    const long = try fmt.allocPrintZ(std.testing.allocator, "{s:.>300}", .{"end"});
    defer std.testing.allocator.free(long);
    try expect(long.len == 300 and std.mem.endsWith(u8, long, "..end"));
}

test "parsing integers" {
    try expectEqual(-128, try fmt.parseInt(i8, "-128", 10));
    try expectEqual(0xff_ff, try fmt.parseInt(u16, "0xff_FF", 0));
    try expectEqual(1 << 100, try fmt.parseInt(u128, "+1267650600228229401496703205376", 10));
    try expectEqual(0, try fmt.parseInt(u8, "-0", 10));
    for ([_][]const u8{ "256", "-1" }) |text| try expectError(error.Overflow, fmt.parseInt(u8, text, 10));
    for ([_][]const u8{ "", "-", "1_", " 1", "1a" }) |text| try expectError(error.InvalidCharacter, fmt.parseInt(u8, text, 10));
}

test "parsing floats" {
    @setEvalBranchQuota(100_000);
    try expectEqual(1.5e30, comptime try fmt.parseFloat(f64, "1.5e30"));
    try expectEqual(-1250.5, try fmt.parseFloat(f64, "-1_2.505e+2"));
    try expectEqual(9007199254740992, try fmt.parseFloat(f64, "9007199254740993"));
    try expectEqual(9007199254740994, try fmt.parseFloat(f64, "9007199254740993.0000001"));
    try expectEqual(std.math.floatTrueMin(f64), try fmt.parseFloat(f64, "3e-324"));
    try expectEqual(std.math.inf(f32), try fmt.parseFloat(f32, "1e39"));
    try expectEqual(12, try fmt.parseFloat(f32, "0x1.8p3"));
    for ([_][]const u8{ "", ".", "1e", "1..2", "_1", "x" }) |text| try expectError(error.InvalidCharacter, fmt.parseFloat(f64, text));
}
