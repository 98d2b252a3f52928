//! Passes requests on, counts them, and refuses all from a chosen one onwards.

const FailingAllocator = @This();
const std = @import("../std.zig");
const Allocator = std.mem.Allocator;
const Alignment = std.mem.Alignment;

internal_allocator: Allocator,
fail_index: usize,
resize_fail_index: usize,
alloc_index: usize = 0,
resize_index: usize = 0,
allocated_bytes: usize = 0,
freed_bytes: usize = 0,
allocations: usize = 0,
deallocations: usize = 0,
has_induced_failure: bool = false,

pub const Config = struct {
    fail_index: usize = ~@as(usize, 0),
    resize_fail_index: usize = ~@as(usize, 0),
};

const vtable: Allocator.VTable = .{ .alloc = alloc, .resize = resize, .remap = remap, .free = free };

pub fn init(internal_allocator: Allocator, config: Config) FailingAllocator {
    return .{ .internal_allocator = internal_allocator, .fail_index = config.fail_index, .resize_fail_index = config.resize_fail_index };
}

pub fn allocator(self: *FailingAllocator) Allocator {
    return .{ .ptr = self, .vtable = &vtable };
}

fn alloc(context: *anyopaque, len: usize, alignment: Alignment, _: usize) ?[*]u8 {
    const self: *FailingAllocator = @ptrCast(@alignCast(context));
    if (self.alloc_index == self.fail_index) {
        self.has_induced_failure = true;
        return null;
    }

    const block = self.internal_allocator.rawAlloc(len, alignment, 0) orelse return null;
    self.alloc_index += 1;
    self.allocations += 1;
    self.allocated_bytes += len;
    return block;
}

fn resize(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) bool {
    const self: *FailingAllocator = @ptrCast(@alignCast(context));
    if (self.resize_index == self.resize_fail_index) return false;
    if (!self.internal_allocator.rawResize(memory, alignment, new_len, 0)) return false;

    self.resize_index += 1;
    self.allocated_bytes += new_len -| memory.len;
    self.freed_bytes += memory.len -| new_len;
    return true;
}

fn remap(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) ?[*]u8 {
    return if (resize(context, memory, alignment, new_len, 0)) memory.ptr else null;
}

fn free(context: *anyopaque, memory: []u8, alignment: Alignment, _: usize) void {
    const self: *FailingAllocator = @ptrCast(@alignCast(context));
    self.internal_allocator.rawFree(memory, alignment, 0);
    self.deallocations += 1;
    self.freed_bytes += memory.len;
}

/// Runs `test_fn` once for each allocation that it makes, refusing that one.
pub fn checkAllAllocationFailures(backing: Allocator, comptime test_fn: anytype, extra_args: anytype) !void {
    var counter = init(backing, .{});
    try @call(.auto, test_fn, .{counter.allocator()} ++ extra_args);

    for (0..counter.alloc_index) |fail_index| {
        var failing = init(backing, .{ .fail_index = fail_index });
        if (@call(.auto, test_fn, .{failing.allocator()} ++ extra_args)) |_| {
            return if (failing.has_induced_failure) error.SwallowedOutOfMemoryError else error.NondeterministicMemoryUsage;
        } else |err| {
            if (err != error.OutOfMemory) return err;
            if (failing.allocated_bytes != failing.freed_bytes) return error.MemoryLeakDetected;
        }
    }
}
