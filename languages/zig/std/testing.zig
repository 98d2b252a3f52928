//! Expectations for `test` blocks.

const Allocator = @import("mem/Allocator.zig");
const print = @import("debug.zig").print;
const mem = @import("mem.zig");
const comparison = @import("testing/comparison.zig");

pub var allocator_instance: @import("heap/debug_allocator.zig").DebugAllocator(.{}) = .{};
pub const allocator: Allocator = allocator_instance.allocator();
pub const FailingAllocator = @import("testing/FailingAllocator.zig");
pub const checkAllAllocationFailures = FailingAllocator.checkAllAllocationFailures;
var always_failing = FailingAllocator.init(@import("heap.zig").page_allocator, .{ .fail_index = 0 });
pub const failing_allocator: Allocator = always_failing.allocator();

pub var random_seed: u32 = 0;
pub var log_level: @import("log.zig").Level = .warn;

/// Says whether the test that has just run leaked from `allocator`, and starts the count afresh.
pub fn finishTest() bool {
    const leaked = allocator_instance.live_blocks != 0;
    allocator_instance.live_blocks = 0;
    return leaked;
}

pub fn expect(ok: bool) !void {
    if (!ok) return error.TestUnexpectedResult;
}

pub inline fn expectEqual(expected: anytype, actual: anytype) !void {
    return comparison.expectSame(@TypeOf(expected, actual), false, expected, actual);
}

pub inline fn expectEqualDeep(expected: anytype, actual: anytype) error{TestExpectedEqual}!void {
    return comparison.expectSame(@TypeOf(expected, actual), true, expected, actual);
}

pub const expectEqualSlices = comparison.expectEqualSlices;

pub fn expectEqualSentinel(comptime T: type, comptime sentinel: T, expected: [:sentinel]const T, actual: [:sentinel]const T) !void {
    return expectEqualSlices(T, expected.ptr[0 .. expected.len + 1], actual.ptr[0 .. actual.len + 1]);
}

pub fn expectError(expected: anyerror, result: anytype) !void {
    if (result) |payload| {
        print("expected error.{s}, found {any}\n", .{ @errorName(expected), payload });
        return error.TestExpectedError;
    } else |actual| {
        if (expected == actual) return;
        print("expected error.{s}, found error.{s}\n", .{ @errorName(expected), @errorName(actual) });
        return error.TestUnexpectedError;
    }
}

pub inline fn expectApproxEqAbs(expected: anytype, actual: anytype, tolerance: anytype) !void {
    return expectNear(@TypeOf(expected, actual, tolerance), false, expected, actual, tolerance);
}

pub inline fn expectApproxEqRel(expected: anytype, actual: anytype, tolerance: anytype) !void {
    return expectNear(@TypeOf(expected, actual, tolerance), true, expected, actual, tolerance);
}

fn expectNear(comptime T: type, comptime relative: bool, expected: T, actual: T, tolerance: T) !void {
    const math = @import("math.zig");
    if ((if (relative) math.approxEqRel else math.approxEqAbs)(T, expected, actual, tolerance)) return;

    print("actual {}, not within {s} tolerance {} of expected {}\n", .{ actual, if (relative) "relative" else "absolute", tolerance, expected });
    return if (relative) error.TestExpectedApproxEqRel else error.TestExpectedApproxEqAbs;
}

pub fn expectEqualStrings(expected: []const u8, actual: []const u8) !void {
    if (mem.eql(u8, expected, actual)) return;
    if (!@inComptime()) @import("testing/text_report.zig").difference(expected, actual);
    return error.TestExpectedEqual;
}

pub fn expectStringStartsWith(actual: []const u8, start: []const u8) !void {
    if (mem.startsWith(u8, actual, start)) return;
    @import("testing/text_report.zig").mismatch("start", start, actual[0..@min(actual.len, start.len)], actual);
    return error.TestExpectedStartsWith;
}

pub fn expectStringEndsWith(actual: []const u8, end: []const u8) !void {
    if (mem.endsWith(u8, actual, end)) return;
    @import("testing/text_report.zig").mismatch("end", end, actual[actual.len -| end.len..], actual);
    return error.TestExpectedEndsWith;
}

pub fn expectFmt(expected: []const u8, comptime template: []const u8, args: anytype) !void {
    const actual = try @import("fmt.zig").allocPrint(allocator, template, args);
    defer allocator.free(actual);
    return expectEqualStrings(expected, actual);
}

pub fn refAllDecls(comptime T: type) void {
    if (!@import("target.zig").is_test) return;
    inline for (comptime @import("meta.zig").declarations(T)) |decl| _ = &@field(T, decl.name);
}

pub fn refAllDeclsRecursive(comptime T: type) void {
    if (!@import("target.zig").is_test) return;
    inline for (comptime @import("meta.zig").declarations(T)) |decl| {
        _ = &@field(T, decl.name);
        if (@TypeOf(@field(T, decl.name)) != type) continue;

        switch (@typeInfo(@field(T, decl.name))) {
            .@"struct", .@"enum", .@"union", .@"opaque" => refAllDeclsRecursive(@field(T, decl.name)),
            else => {},
        }
    }
}

pub const tmpDir = @compileError("std.testing.tmpDir is not supported: programs have no access to the file system");
pub const fuzz = @compileError("std.testing.fuzz is not supported");
