//! A big integer that owns its limbs. A result is built in new memory, so it may also be an operand.

const Managed = @This();
const std = @import("../../std.zig");
const Const = @import("Const.zig");
const magnitudes = @import("limbs.zig");
const Allocator = std.mem.Allocator;
const Error = Allocator.Error;
const Order = std.math.Order;

allocator: Allocator,
limbs: []u32,
used: usize,
positive: bool,

pub const ConvertError = Const.ConvertError;

pub fn init(allocator: Allocator) Error!Managed {
    return initCapacity(allocator, 1);
}

pub fn initCapacity(allocator: Allocator, capacity: usize) Error!Managed {
    const limbs = try allocator.alloc(u32, @max(1, capacity));
    @memset(limbs, 0);
    return .{ .allocator = allocator, .limbs = limbs, .used = 1, .positive = true };
}

pub fn initSet(allocator: Allocator, value: anytype) Error!Managed {
    var storage: Const.Storage(@TypeOf(value)) = undefined;
    return Const.of(&storage, value).toManaged(allocator);
}

pub fn deinit(self: *Managed) void {
    self.allocator.free(self.limbs);
}

pub fn toConst(self: Managed) Const {
    return .{ .limbs = self.limbs[0..self.used], .positive = self.positive };
}

pub fn len(self: Managed) usize {
    return self.used;
}

pub fn isPositive(self: Managed) bool {
    return self.positive;
}

pub fn setSign(self: *Managed, positive: bool) void {
    self.positive = positive or self.eqlZero();
}

pub fn negate(self: *Managed) void {
    self.setSign(!self.positive);
}

pub fn abs(self: *Managed) void {
    self.positive = true;
}

pub fn clone(self: Managed) Error!Managed {
    return self.toConst().toManaged(self.allocator);
}

pub fn swap(self: *Managed, other: *Managed) void {
    std.mem.swap(Managed, self, other);
}

pub fn ensureCapacity(self: *Managed, capacity: usize) Error!void {
    if (capacity > self.limbs.len) self.limbs = try self.allocator.realloc(self.limbs, capacity);
}

fn blank(self: *const Managed, count: usize) Error![]u32 {
    return (try initCapacity(self.allocator, count)).limbs;
}

fn adopt(self: *Managed, limbs: []u32, positive: bool) void {
    self.allocator.free(self.limbs);
    self.limbs = limbs;
    self.used = magnitudes.usedLength(limbs);
    self.setSign(positive);
}

pub fn copy(self: *Managed, other: Const) Error!void {
    self.adopt(try self.allocator.dupe(u32, other.limbs), other.positive);
}

pub fn set(self: *Managed, value: anytype) Error!void {
    var storage: Const.Storage(@TypeOf(value)) = undefined;
    return self.copy(Const.of(&storage, value));
}

pub fn setString(self: *Managed, base: u8, text: []const u8) !void {
    if (base < 2 or base > 36) return error.InvalidBase;
    const negative = text.len > 0 and text[0] == '-';
    const limbs = try self.blank(text.len / 5 + 2);
    errdefer self.allocator.free(limbs);

    for (text[@intFromBool(negative)..]) |char| {
        if (char == '_') continue;
        var carry: u64 = try std.fmt.charToDigit(char, base);
        for (limbs) |*limb| {
            carry += @as(u64, limb.*) * base;
            limb.* = @truncate(carry);
            carry >>= 32;
        }
    }
    self.adopt(limbs, !negative);
}

pub fn toString(self: Managed, allocator: Allocator, base: u8, case: std.fmt.Case) ![]u8 {
    if (base < 2 or base > 36) return error.InvalidBase;
    return self.toConst().toStringAlloc(allocator, base, case);
}

pub fn format(self: Managed, comptime spec: []const u8, options: std.fmt.FormatOptions, writer: anytype) !void {
    return self.toConst().format(spec, options, writer);
}

fn sum(self: *Managed, a: Const, b: Const) Error!void {
    const larger, const smaller = if (a.orderAbs(b) == .lt) .{ b, a } else .{ a, b };
    const limbs = try self.blank(larger.limbs.len + 1);
    @memcpy(limbs[0..larger.limbs.len], larger.limbs);
    if (a.positive == b.positive) magnitudes.addProduct(limbs, smaller.limbs, 1) else _ = magnitudes.subtractProduct(limbs, smaller.limbs, 1);
    self.adopt(limbs, larger.positive);
}

pub fn add(self: *Managed, a: *const Managed, b: *const Managed) Error!void {
    return self.sum(a.toConst(), b.toConst());
}

pub fn addScalar(self: *Managed, a: *const Managed, scalar: anytype) Error!void {
    var storage: Const.Storage(@TypeOf(scalar)) = undefined;
    return self.sum(a.toConst(), Const.of(&storage, scalar));
}

pub fn sub(self: *Managed, a: *const Managed, b: *const Managed) Error!void {
    return self.sum(a.toConst(), b.toConst().negate());
}

pub fn mul(self: *Managed, a: *const Managed, b: *const Managed) Error!void {
    const long, const short = if (a.used < b.used) .{ b, a } else .{ a, b };
    const limbs = try self.blank(a.used + b.used);
    for (short.toConst().limbs, 0..) |factor, at| magnitudes.addProduct(limbs[at..], long.toConst().limbs, factor);
    self.adopt(limbs, a.positive == b.positive);
}

pub fn sqr(self: *Managed, a: *const Managed) Error!void {
    return self.mul(a, a);
}

pub fn pow(self: *Managed, base: *const Managed, exponent: u32) Error!void {
    var result = try initSet(self.allocator, 1);
    defer result.deinit();

    var bit: u32 = 1 << 31;
    while (bit != 0) : (bit >>= 1) {
        if (bit > exponent) continue;
        try result.sqr(&result);
        if (exponent & bit != 0) try result.mul(&result, base);
    }
    self.swap(&result);
}

pub fn shiftLeft(self: *Managed, a: *const Managed, shift: usize) Error!void {
    const limbs = try self.blank(a.used + shift / 32 + 1);
    magnitudes.addProduct(limbs[shift / 32 ..], a.toConst().limbs, @as(u32, 1) << @intCast(shift % 32));
    self.adopt(limbs, a.positive);
}

/// Rounds towards minus infinity.
pub fn shiftRight(self: *Managed, a: *const Managed, shift: usize) Error!void {
    const skipped = @min(shift / 32, a.used);
    const limbs = try self.blank(a.used - skipped + 1);
    @memcpy(limbs[0 .. a.used - skipped], a.limbs[skipped..a.used]);

    const dropped = magnitudes.divideByLimb(limbs, @as(u32, 1) << @intCast(shift % 32));
    if (!a.positive and (dropped != 0 or !std.mem.allEqual(u32, a.limbs[0..skipped], 0))) magnitudes.addProduct(limbs, &.{1}, 1);
    self.adopt(limbs, a.positive);
}

pub fn divTrunc(quotient: *Managed, remainder: *Managed, a: *const Managed, b: *const Managed) Error!void {
    if (b.eqlZero()) @panic("division by zero");
    const scale = @as(u32, 1) << @intCast(@clz(b.limbs[b.used - 1]));
    const a_positive = a.positive;
    const b_positive = b.positive;

    const divisor = try quotient.blank(b.used);
    defer quotient.allocator.free(divisor);
    const rest = try remainder.blank(@max(a.used, b.used) + 1);
    errdefer remainder.allocator.free(rest);
    const digits = try quotient.blank(rest.len - divisor.len);

    magnitudes.addProduct(divisor, b.toConst().limbs, scale);
    magnitudes.addProduct(rest, a.toConst().limbs, scale);
    magnitudes.divide(digits, rest, divisor);
    _ = magnitudes.divideByLimb(rest, scale);
    quotient.adopt(digits, a_positive == b_positive);
    remainder.adopt(rest, a_positive);
}

pub fn divFloor(quotient: *Managed, remainder: *Managed, a: *const Managed, b: *const Managed) Error!void {
    var divisor = try b.clone();
    defer divisor.deinit();

    try divTrunc(quotient, remainder, a, &divisor);
    if (remainder.eqlZero() or remainder.positive == divisor.positive) return;
    try quotient.addScalar(quotient, -1);
    try remainder.add(remainder, &divisor);
}

pub fn gcd(self: *Managed, a: *const Managed, b: *const Managed) Error!void {
    var larger = try a.toConst().abs().toManaged(self.allocator);
    defer larger.deinit();
    var smaller = try b.toConst().abs().toManaged(self.allocator);
    defer smaller.deinit();

    while (!smaller.eqlZero()) : (larger.swap(&smaller)) try divTrunc(self, &larger, &larger, &smaller);
    self.swap(&larger);
}

/// Newton's method from above, which falls until it reaches the root.
pub fn sqrt(self: *Managed, a: *const Managed) !void {
    if (!a.positive) return error.SqrtOfNegativeNumber;
    var root = try initSet(self.allocator, 1);
    defer root.deinit();
    var next = try init(self.allocator);
    defer next.deinit();
    var remainder = try init(self.allocator);
    defer remainder.deinit();

    try root.shiftLeft(&root, a.bitCountAbs() / 2 + 1);
    while (!root.eqlZero()) : (root.swap(&next)) {
        try divTrunc(&next, &remainder, a, &root);
        try next.add(&next, &root);
        try next.shiftRight(&next, 1);
        if (next.order(root) != .lt) break;
    }
    self.swap(&root);
}

pub fn toInt(self: Managed, comptime T: type) ConvertError!T {
    return self.toConst().toInt(T);
}

pub const to = toInt;

pub fn fits(self: Managed, comptime T: type) bool {
    return self.toConst().fits(T);
}

pub fn eqlZero(self: Managed) bool {
    return self.toConst().eqlZero();
}

pub fn isOdd(self: Managed) bool {
    return self.toConst().isOdd();
}

pub fn isEven(self: Managed) bool {
    return self.toConst().isEven();
}

pub fn bitCountAbs(self: Managed) usize {
    return self.toConst().bitCountAbs();
}

pub fn order(a: Managed, b: Managed) Order {
    return a.toConst().order(b.toConst());
}

pub fn orderAbs(a: Managed, b: Managed) Order {
    return a.toConst().orderAbs(b.toConst());
}

pub fn eql(a: Managed, b: Managed) bool {
    return a.toConst().eql(b.toConst());
}

pub fn eqlAbs(a: Managed, b: Managed) bool {
    return a.toConst().eqlAbs(b.toConst());
}
