//! Bit sets whose size is chosen at run time.

const Allocator = @import("../mem/Allocator.zig");
const Error = Allocator.Error;
const Methods = @import("methods.zig").Methods;

pub const DynamicBitSetUnmanaged = struct {
    bit_length: usize = 0,
    masks: []usize = &.{},

    const Self = @This();
    pub usingnamespace Methods(Self, usize);
    pub const MaskInt = usize;

    pub fn initEmpty(allocator: Allocator, bit_length: usize) Error!Self {
        var self: Self = .{};
        try self.resize(allocator, bit_length, false);
        return self;
    }

    pub fn initFull(allocator: Allocator, bit_length: usize) Error!Self {
        var self: Self = .{};
        try self.resize(allocator, bit_length, true);
        return self;
    }

    pub fn deinit(self: *Self, allocator: Allocator) void {
        allocator.free(self.masks);
        self.* = .{};
    }

    pub fn clone(self: *const Self, allocator: Allocator) Error!Self {
        return .{ .bit_length = self.bit_length, .masks = try allocator.dupe(usize, self.masks) };
    }

    pub fn resize(self: *Self, allocator: Allocator, bit_length: usize, fill: bool) Error!void {
        const old_length = self.bit_length;
        const width = @bitSizeOf(usize);
        self.masks = try allocator.realloc(self.masks, bit_length / width + @intFromBool(bit_length % width != 0));
        self.bit_length = bit_length;
        self.setRangeValue(.{ .start = old_length, .end = bit_length }, fill);
        if (bit_length % width != 0) self.masks[bit_length / width] &= (@as(usize, 1) << @intCast(bit_length % width)) - 1;
    }

    pub fn capacity(self: *const Self) usize {
        return self.bit_length;
    }

    pub fn words(self: *const Self) []usize {
        return self.masks;
    }
};

pub const DynamicBitSet = struct {
    allocator: Allocator,
    unmanaged: DynamicBitSetUnmanaged = .{},

    const Self = @This();
    pub usingnamespace Methods(Self, usize);
    pub const MaskInt = usize;

    pub fn initEmpty(allocator: Allocator, bit_length: usize) Error!Self {
        return .{ .allocator = allocator, .unmanaged = try DynamicBitSetUnmanaged.initEmpty(allocator, bit_length) };
    }

    pub fn initFull(allocator: Allocator, bit_length: usize) Error!Self {
        return .{ .allocator = allocator, .unmanaged = try DynamicBitSetUnmanaged.initFull(allocator, bit_length) };
    }

    pub fn deinit(self: *Self) void {
        self.unmanaged.deinit(self.allocator);
    }

    pub fn clone(self: *const Self, allocator: Allocator) Error!Self {
        return .{ .allocator = allocator, .unmanaged = try self.unmanaged.clone(allocator) };
    }

    pub fn resize(self: *Self, bit_length: usize, fill: bool) Error!void {
        return self.unmanaged.resize(self.allocator, bit_length, fill);
    }

    pub fn capacity(self: *const Self) usize {
        return self.unmanaged.bit_length;
    }

    pub fn words(self: *const Self) []usize {
        return self.unmanaged.masks;
    }
};
