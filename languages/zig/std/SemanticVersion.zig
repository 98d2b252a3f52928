//! A version as Semantic Versioning 2 defines it.

const std = @import("std.zig");
const Version = @This();
const Order = std.math.Order;

major: usize,
minor: usize,
patch: usize,
pre: ?[]const u8 = null,
build: ?[]const u8 = null,

pub const Range = struct {
    min: Version,
    max: Version,

    pub fn includesVersion(self: Range, version: Version) bool {
        return self.min.order(version) != .gt and self.max.order(version) != .lt;
    }
};

pub fn order(a: Version, b: Version) Order {
    if (std.mem.order(usize, &.{ a.major, a.minor, a.patch }, &.{ b.major, b.minor, b.patch }).differ()) |found| return found;
    if (a.pre == null or b.pre == null) return std.math.order(@intFromBool(a.pre == null), @intFromBool(b.pre == null));

    var left = std.mem.splitScalar(u8, a.pre.?, '.');
    var right = std.mem.splitScalar(u8, b.pre.?, '.');
    while (left.next()) |label| {
        if (orderLabels(label, right.next() orelse return .gt).differ()) |found| return found;
    }
    return if (right.next() == null) .eq else .lt;
}

/// Numbers come before words. They have no leading zeros, so the longer is the larger.
fn orderLabels(a: []const u8, b: []const u8) Order {
    if (isNumber(a) != isNumber(b)) return if (isNumber(a)) .lt else .gt;
    return if (isNumber(a) and a.len != b.len) std.math.order(a.len, b.len) else std.mem.order(u8, a, b);
}

fn isNumber(label: []const u8) bool {
    return std.mem.indexOfNone(u8, label, "0123456789") == null;
}

pub fn parse(text: []const u8) error{ InvalidVersion, Overflow }!Version {
    var rest = text;
    const build = try cutLabels(&rest, '+');
    const pre = try cutLabels(&rest, '-');

    var parts = std.mem.splitScalar(u8, rest, '.');
    var numbers: [3]usize = undefined;
    for (&numbers) |*number| {
        const part = parts.next() orelse "";
        if (part.len == 0 or !isNumber(part) or isPadded(part)) return error.InvalidVersion;
        number.* = std.fmt.parseUnsigned(usize, part, 10) catch return error.Overflow;
    }
    if (parts.next() != null) return error.InvalidVersion;
    return .{ .major = numbers[0], .minor = numbers[1], .patch = numbers[2], .pre = pre, .build = build };
}

fn isPadded(label: []const u8) bool {
    return label.len > 1 and label[0] == '0' and isNumber(label);
}

/// Removes what follows `mark` from the text, and returns it.
fn cutLabels(text: *[]const u8, mark: u8) error{InvalidVersion}!?[]const u8 {
    const at = std.mem.indexOfScalar(u8, text.*, mark) orelse return null;
    const all = text.*[at + 1 ..];
    text.len = at;

    var labels = std.mem.splitScalar(u8, all, '.');
    while (labels.next()) |label| {
        if (label.len == 0 or (mark == '-' and isPadded(label))) return error.InvalidVersion;
        for (label) |byte| if (!std.ascii.isAlphanumeric(byte) and byte != '-') return error.InvalidVersion;
    }
    return all;
}

pub fn format(self: Version, comptime _: []const u8, _: std.fmt.FormatOptions, writer: anytype) !void {
    try writer.print("{d}.{d}.{d}", .{ self.major, self.minor, self.patch });
    if (self.pre) |pre| try writer.print("-{s}", .{pre});
    if (self.build) |build| try writer.print("+{s}", .{build});
}
