//! The general-purpose allocator: the shared heap, and a count of live blocks that reveals leaks.

const Allocator = @import("../mem/Allocator.zig");
const Alignment = @import("../mem/alignment.zig").Alignment;
const size_classes = @import("size_classes.zig");

pub const Check = enum { ok, leak };

/// Only `safety` and `enable_memory_limit` have an effect.
pub const Config = struct {
    safety: bool = true,
    enable_memory_limit: bool = false,
    stack_trace_frames: usize = 0,
    thread_safe: bool = false,
    MutexType: ?type = null,
    never_unmap: bool = false,
    retain_metadata: bool = false,
    verbose_log: bool = false,
    backing_allocator_zeroes: bool = true,
    resize_stack_traces: bool = false,
    canary: usize = 0,
    page_size: usize = 65536,
};

pub fn DebugAllocator(comptime config: Config) type {
    return struct {
        /// Null stands for the shared heap, which is then called directly.
        backing_allocator: ?Allocator = null,
        total_requested_bytes: if (limited) usize else void = if (limited) 0 else {},
        requested_memory_limit: if (limited) usize else void = if (limited) ~@as(usize, 0) else {},
        live_blocks: usize = 0,

        const Self = @This();
        const limited = config.enable_memory_limit;
        const vtable: Allocator.VTable = .{ .alloc = alloc, .resize = resize, .remap = remap, .free = free };

        pub const init: Self = .{};
        pub const Error = Allocator.Error;

        pub fn allocator(self: *Self) Allocator {
            return .{ .ptr = self, .vtable = &vtable };
        }

        pub fn detectLeaks(self: *Self) bool {
            if (!config.safety or self.live_blocks == 0) return false;
            @import("../debug.zig").print("error(gpa): memory leaked: {d} allocation(s) not freed\n", .{self.live_blocks});
            return true;
        }

        pub fn deinit(self: *Self) Check {
            return if (self.detectLeaks()) .leak else .ok;
        }

        fn exceedsLimit(self: *Self, old_len: usize, new_len: usize) bool {
            return new_len > old_len and new_len - old_len > self.requested_memory_limit -| self.total_requested_bytes;
        }

        fn alloc(context: *anyopaque, len: usize, alignment: Alignment, _: usize) ?[*]u8 {
            const self: *Self = @ptrCast(@alignCast(context));
            if (limited and self.exceedsLimit(0, len)) return null;

            const block = if (self.backing_allocator) |backing| backing.rawAlloc(len, alignment, 0) else size_classes.alloc(context, len, alignment, 0);
            if (block == null) return null;

            self.live_blocks +%= 1;
            if (limited) self.total_requested_bytes += len;
            return block;
        }

        fn resize(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) bool {
            const self: *Self = @ptrCast(@alignCast(context));
            if (limited and self.exceedsLimit(memory.len, new_len)) return false;

            const done = if (self.backing_allocator) |backing| backing.rawResize(memory, alignment, new_len, 0) else size_classes.resize(context, memory, alignment, new_len, 0);
            if (limited and done) self.total_requested_bytes = self.total_requested_bytes - memory.len + new_len;
            return done;
        }

        fn remap(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) ?[*]u8 {
            return if (resize(context, memory, alignment, new_len, 0)) memory.ptr else null;
        }

        fn free(context: *anyopaque, memory: []u8, alignment: Alignment, _: usize) void {
            const self: *Self = @ptrCast(@alignCast(context));
            if (self.live_blocks == 0) @panic("Invalid free");

            self.live_blocks -%= 1;
            if (limited) self.total_requested_bytes -= memory.len;
            if (self.backing_allocator) |backing| return backing.rawFree(memory, alignment, 0);
            size_classes.free(context, memory, alignment, 0);
        }
    };
}
