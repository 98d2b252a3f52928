//! A view of a big integer. It has no leading zero limbs, and zero is positive.

const Const = @This();
const std = @import("../../std.zig");
const magnitudes = @import("limbs.zig");
const Order = std.math.Order;

limbs: []const u32,
positive: bool,

pub const ConvertError = error{ NegativeIntoUnsigned, TargetTooSmall };

/// Far more than people write out, and little enough to put on the stack.
const literal_limbs = 32;

/// Room for the limbs of a scalar of type `T`.
pub fn Storage(comptime T: type) type {
    return [if (T == comptime_int) literal_limbs else @bitSizeOf(T) / 32 + 1]u32;
}

pub fn of(storage: []u32, scalar: anytype) Const {
    @memset(storage, 0);
    if (@TypeOf(scalar) == comptime_int) {
        const count = comptime 1 + std.math.log2(@abs(scalar) | 1) / 32;
        if (count > literal_limbs) @compileError("a literal of more than 1,024 bits is not supported here: use setString");
        inline for (0..count) |at| storage[at] = (@abs(scalar) >> 32 * at) & 0xffff_ffff;
    } else {
        for (storage, 0..) |*limb, at| limb.* = @truncate(std.math.shr(@TypeOf(@abs(scalar)), @abs(scalar), 32 * at));
    }
    return .{ .limbs = storage[0..magnitudes.usedLength(storage)], .positive = scalar >= 0 };
}

pub fn abs(self: Const) Const {
    return .{ .limbs = self.limbs, .positive = true };
}

pub fn negate(self: Const) Const {
    return .{ .limbs = self.limbs, .positive = !self.positive or self.eqlZero() };
}

pub fn eqlZero(self: Const) bool {
    return self.limbs.len == 1 and self.limbs[0] == 0;
}

pub fn isOdd(self: Const) bool {
    return self.limbs[0] % 2 == 1;
}

pub fn isEven(self: Const) bool {
    return !self.isOdd();
}

pub fn bitCountAbs(self: Const) usize {
    return 32 * self.limbs.len - @clz(self.limbs[self.limbs.len - 1]);
}

pub fn orderAbs(a: Const, b: Const) Order {
    return magnitudes.order(a.limbs, b.limbs);
}

pub fn order(a: Const, b: Const) Order {
    if (a.positive != b.positive) return if (a.positive) .gt else .lt;
    return if (a.positive) a.orderAbs(b) else b.orderAbs(a);
}

pub fn orderAgainstScalar(self: Const, scalar: anytype) Order {
    var storage: Storage(@TypeOf(scalar)) = undefined;
    return self.order(of(&storage, scalar));
}

pub fn eql(a: Const, b: Const) bool {
    return a.order(b) == .eq;
}

pub fn eqlAbs(a: Const, b: Const) bool {
    return a.orderAbs(b) == .eq;
}

pub fn toInt(self: Const, comptime T: type) ConvertError!T {
    if (!self.positive and std.math.minInt(T) == 0) return error.NegativeIntoUnsigned;
    if (self.orderAgainstScalar(std.math.maxInt(T)) == .gt or self.orderAgainstScalar(std.math.minInt(T)) == .lt) return error.TargetTooSmall;

    var bits: u128 = 0;
    for (self.limbs, 0..) |limb, at| bits |= @as(u128, limb) << @intCast(32 * at);
    return @bitCast(@as(std.meta.Int(.unsigned, @bitSizeOf(T)), @truncate(if (self.positive) bits else 0 -% bits)));
}

pub const to = toInt;

pub fn fits(self: Const, comptime T: type) bool {
    return !std.meta.isError(self.toInt(T));
}

pub fn toManaged(self: Const, allocator: std.mem.Allocator) std.mem.Allocator.Error!@import("Managed.zig") {
    return .{ .allocator = allocator, .limbs = try allocator.dupe(u32, self.limbs), .used = self.limbs.len, .positive = self.positive };
}

pub fn toStringAlloc(self: Const, allocator: std.mem.Allocator, base: u8, case: std.fmt.Case) std.mem.Allocator.Error![]u8 {
    const scratch = try allocator.dupe(u32, self.limbs);
    defer allocator.free(scratch);
    var text = std.ArrayList(u8).init(allocator);
    defer text.deinit();

    // Each division takes off as many digits as fit in a limb.
    const group = std.math.log_int(u32, base, 0xffff_ffff);
    const group_base = std.math.pow(u32, base, group);
    var rest = scratch;
    while (true) {
        var digits = magnitudes.divideByLimb(rest, group_base);
        rest = rest[0..magnitudes.usedLength(rest)];
        const is_last = rest.len == 1 and rest[0] == 0;
        for (0..group) |_| {
            try text.append(std.fmt.digitToChar(@intCast(digits % base), case));
            digits /= base;
            if (is_last and digits == 0) break;
        }
        if (is_last) break;
    }

    if (!self.positive) try text.append('-');
    std.mem.reverse(u8, text.items);
    return text.toOwnedSlice();
}

pub fn format(self: Const, comptime spec: []const u8, _: std.fmt.FormatOptions, writer: anytype) !void {
    const letter = if (spec.len == 0) 'd' else if (spec.len == 1) spec[0] else 0;
    const base = switch (letter) {
        'd' => 10,
        'b' => 2,
        'x', 'X' => 16,
        else => @compileError("invalid format string '" ++ spec ++ "' for a big integer"),
    };

    const allocator = std.heap.page_allocator;
    const text = self.toStringAlloc(allocator, base, if (letter == 'X') .upper else .lower) catch return writer.writeAll("(BigInt)");
    defer allocator.free(text);
    return writer.writeAll(text);
}
