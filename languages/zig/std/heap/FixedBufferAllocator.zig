//! Hands out a buffer from front to back. Only the latest block can be freed or grown.

const FixedBufferAllocator = @This();
const Allocator = @import("../mem/Allocator.zig");
const Alignment = @import("../mem/alignment.zig").Alignment;

end_index: usize,
buffer: []u8,

const vtable: Allocator.VTable = .{ .alloc = alloc, .resize = resize, .remap = remap, .free = free };

pub fn init(buffer: []u8) FixedBufferAllocator {
    return .{ .buffer = buffer, .end_index = 0 };
}

pub fn allocator(self: *FixedBufferAllocator) Allocator {
    return .{ .ptr = self, .vtable = &vtable };
}

pub const threadSafeAllocator = allocator;

pub fn reset(self: *FixedBufferAllocator) void {
    self.end_index = 0;
}

pub fn ownsPtr(self: *FixedBufferAllocator, pointer: [*]u8) bool {
    return @intFromPtr(pointer) -% @intFromPtr(self.buffer.ptr) < self.buffer.len;
}

pub fn ownsSlice(self: *FixedBufferAllocator, memory: []u8) bool {
    const offset = @intFromPtr(memory.ptr) -% @intFromPtr(self.buffer.ptr);
    return offset <= self.buffer.len and memory.len <= self.buffer.len - offset;
}

pub fn isLastAllocation(self: *FixedBufferAllocator, memory: []u8) bool {
    return memory.ptr + memory.len == self.buffer.ptr + self.end_index;
}

pub fn alloc(context: *anyopaque, len: usize, alignment: Alignment, _: usize) ?[*]u8 {
    const self: *FixedBufferAllocator = @ptrCast(@alignCast(context));
    const mask = alignment.toByteUnits() -% 1;
    const gap = if (mask == 0) 0 else (0 -% @intFromPtr(self.buffer.ptr + self.end_index)) & mask;
    const start = self.end_index +% gap;
    if (@as(u64, start) + len > self.buffer.len) return null;

    self.end_index = start +% len;
    return self.buffer.ptr + start;
}

pub fn resize(context: *anyopaque, memory: []u8, _: Alignment, new_len: usize, _: usize) bool {
    const self: *FixedBufferAllocator = @ptrCast(@alignCast(context));
    if (!self.isLastAllocation(memory)) return new_len <= memory.len;

    const start = self.end_index - memory.len;
    if (new_len > self.buffer.len - start) return false;
    self.end_index = start + new_len;
    return true;
}

pub fn remap(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) ?[*]u8 {
    return if (resize(context, memory, alignment, new_len, 0)) memory.ptr else null;
}

pub fn free(context: *anyopaque, memory: []u8, _: Alignment, _: usize) void {
    const self: *FixedBufferAllocator = @ptrCast(@alignCast(context));
    if (self.isLastAllocation(memory)) self.end_index -= memory.len;
}
