//! There is one thread, so plain reads and writes are atomic.

const AtomicOrder = @import("builtin.zig").AtomicOrder;

pub const cache_line = 64;

pub inline fn spinLoopHint() void {}

pub fn Value(comptime T: type) type {
    return struct {
        raw: T,

        const Self = @This();

        pub fn init(value: T) Self {
            return .{ .raw = value };
        }

        pub fn load(self: *const Self, comptime _: AtomicOrder) T {
            return self.raw;
        }

        pub fn store(self: *Self, value: T, comptime _: AtomicOrder) void {
            self.raw = value;
        }

        pub fn swap(self: *Self, value: T, comptime _: AtomicOrder) T {
            const old = self.raw;
            self.raw = value;
            return old;
        }

        pub fn cmpxchgStrong(self: *Self, expected: T, value: T, comptime _: AtomicOrder, comptime _: AtomicOrder) ?T {
            if (self.raw != expected) return self.raw;
            self.raw = value;
            return null;
        }

        pub const cmpxchgWeak = cmpxchgStrong;

        pub fn fetchAdd(self: *Self, operand: T, comptime order: AtomicOrder) T {
            return self.swap(self.raw +% operand, order);
        }

        pub fn fetchSub(self: *Self, operand: T, comptime order: AtomicOrder) T {
            return self.swap(self.raw -% operand, order);
        }

        pub fn fetchAnd(self: *Self, operand: T, comptime order: AtomicOrder) T {
            return self.swap(self.raw & operand, order);
        }

        pub fn fetchOr(self: *Self, operand: T, comptime order: AtomicOrder) T {
            return self.swap(self.raw | operand, order);
        }

        pub fn fetchXor(self: *Self, operand: T, comptime order: AtomicOrder) T {
            return self.swap(self.raw ^ operand, order);
        }

        pub fn fetchMin(self: *Self, operand: T, comptime order: AtomicOrder) T {
            return self.swap(@min(self.raw, operand), order);
        }

        pub fn fetchMax(self: *Self, operand: T, comptime order: AtomicOrder) T {
            return self.swap(@max(self.raw, operand), order);
        }
    };
}
