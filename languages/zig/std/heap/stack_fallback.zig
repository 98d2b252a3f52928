const Allocator = @import("../mem/Allocator.zig");
const Alignment = @import("../mem/alignment.zig").Alignment;
const FixedBufferAllocator = @import("FixedBufferAllocator.zig");

pub fn stackFallback(comptime size: usize, fallback_allocator: Allocator) StackFallbackAllocator(size) {
    return .{ .buffer = undefined, .fixed_buffer_allocator = undefined, .fallback_allocator = fallback_allocator };
}

/// Allocates from its own buffer while that lasts.
pub fn StackFallbackAllocator(comptime size: usize) type {
    return struct {
        buffer: [size]u8,
        fallback_allocator: Allocator,
        fixed_buffer_allocator: FixedBufferAllocator,

        const Self = @This();
        const vtable: Allocator.VTable = .{ .alloc = alloc, .resize = resize, .remap = remap, .free = free };

        pub fn get(self: *Self) Allocator {
            self.fixed_buffer_allocator = FixedBufferAllocator.init(&self.buffer);
            return .{ .ptr = self, .vtable = &vtable };
        }

        fn ownerOf(context: *anyopaque, memory: []u8) Allocator {
            const self: *Self = @ptrCast(@alignCast(context));
            return if (self.fixed_buffer_allocator.ownsPtr(memory.ptr)) self.fixed_buffer_allocator.allocator() else self.fallback_allocator;
        }

        fn alloc(context: *anyopaque, len: usize, alignment: Alignment, _: usize) ?[*]u8 {
            const self: *Self = @ptrCast(@alignCast(context));
            return self.fixed_buffer_allocator.allocator().rawAlloc(len, alignment, 0) orelse self.fallback_allocator.rawAlloc(len, alignment, 0);
        }

        fn resize(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) bool {
            return ownerOf(context, memory).rawResize(memory, alignment, new_len, 0);
        }

        fn remap(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) ?[*]u8 {
            return ownerOf(context, memory).rawRemap(memory, alignment, new_len, 0);
        }

        fn free(context: *anyopaque, memory: []u8, alignment: Alignment, _: usize) void {
            ownerOf(context, memory).rawFree(memory, alignment, 0);
        }
    };
}
