//! Compares two values part by part, and reports the first part that differs.

const meta = @import("../meta.zig");

const Error = error{TestExpectedEqual};

fn fail(comptime fmt: []const u8, args: anytype) Error {
    if (@inComptime()) @compileError(@import("../fmt.zig").comptimePrint(fmt, args));
    @import("../debug.zig").print(fmt ++ "\n", args);
    return error.TestExpectedEqual;
}

/// With `deep`, pointers are followed. Without it, their addresses are compared.
pub fn expectSame(comptime T: type, comptime deep: bool, expected: T, actual: T) Error!void {
    switch (@typeInfo(T)) {
        .void, .null, .undefined => {},
        .type => if (expected != actual) return fail("expected type {s}, found type {s}", .{ @typeName(expected), @typeName(actual) }),
        .@"fn" => if (expected != actual) return fail("expected one function, found another", .{}),
        .pointer => |info| {
            if (info.size == .slice) {
                if (deep) return expectSameItems(info.child, expected, actual);
                if (expected.ptr != actual.ptr) return fail("expected slice ptr {*}, found {*}", .{ expected.ptr, actual.ptr });
                if (expected.len != actual.len) return fail("expected slice len {}, found {}", .{ expected.len, actual.len });
            } else if (deep and info.size == .one and @typeInfo(info.child) != .@"fn" and @typeInfo(info.child) != .@"opaque") {
                return expectSame(info.child, deep, expected.*, actual.*);
            } else if (expected != actual) {
                return fail("expected {*}, found {*}", .{ expected, actual });
            }
        },
        .array => |info| return if (deep) expectSameItems(info.child, &expected, &actual) else expectEqualSlices(info.child, &expected, &actual),
        .vector => |info| return expectSame([info.len]info.child, deep, expected, actual),
        .@"struct" => |info| inline for (info.fields) |field| {
            try expectSame(field.type, deep, @field(expected, field.name), @field(actual, field.name));
        },
        .@"union" => |info| {
            const Tag = info.tag_type orelse @compileError("Unable to compare untagged union values for type " ++ @typeName(T));
            try expectSame(Tag, deep, expected, actual);
            switch (expected) {
                inline else => |payload, tag| return expectSame(@TypeOf(payload), deep, payload, @field(actual, @tagName(tag))),
            }
        },
        .optional => |info| {
            if (expected) |wanted| return expectSame(info.child, deep, wanted, actual orelse return fail("expected {any}, found null", .{wanted}));
            if (actual) |found| return fail("expected null, found {any}", .{found});
        },
        .error_union => |info| {
            if (expected) |wanted| {
                const found = actual catch |err| return fail("expected {any}, found {}", .{ wanted, err });
                return expectSame(info.payload, deep, wanted, found);
            } else |wanted| {
                if (actual) |found| return fail("expected {}, found {any}", .{ wanted, found }) else |err| return expectSame(anyerror, deep, wanted, err);
            }
        },
        else => if (expected != actual) return fail("expected {}, found {}", .{ expected, actual }),
    }
}

fn expectSameItems(comptime T: type, expected: []const T, actual: []const T) Error!void {
    if (expected.len != actual.len) return fail("Slice len not the same, expected {d}, found {d}", .{ expected.len, actual.len });
    for (expected, actual, 0..) |wanted, found, index| {
        expectSame(T, true, wanted, found) catch return fail("index {d} incorrect. expected {any}, found {any}", .{ index, wanted, found });
    }
}

/// Enough to show the surroundings of a difference without flooding the screen.
const shown_items = 16;

pub fn expectEqualSlices(comptime T: type, expected: []const T, actual: []const T) Error!void {
    const common = @min(expected.len, actual.len);
    var at: usize = 0;
    while (at < common and meta.eql(expected[at], actual[at])) at += 1;
    if (at == expected.len and at == actual.len) return;

    const start = at -| shown_items / 2;
    return fail("slices differ. first difference occurs at index {d} (0x{X})\nexpected (len {d}), from index {d}: {any}\n   found (len {d}), from index {d}: {any}", .{
        at,
        at,
        expected.len,
        start,
        expected[start..@min(expected.len, start + shown_items)],
        actual.len,
        start,
        actual[start..@min(actual.len, start + shown_items)],
    });
}
