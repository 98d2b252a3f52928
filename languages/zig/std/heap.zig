//! Allocators.

const Allocator = @import("mem/Allocator.zig");
const general = @import("heap/debug_allocator.zig");

pub const ArenaAllocator = @import("heap/ArenaAllocator.zig");
pub const FixedBufferAllocator = @import("heap/FixedBufferAllocator.zig");
pub const StackFallbackAllocator = @import("heap/stack_fallback.zig").StackFallbackAllocator;
pub const stackFallback = @import("heap/stack_fallback.zig").stackFallback;
pub const MemoryPool = @import("heap/memory_pool.zig").MemoryPool;
pub const Check = general.Check;
pub const DebugAllocator = general.DebugAllocator;
pub const DebugAllocatorConfig = general.Config;
pub const GeneralPurposeAllocator = DebugAllocator;
pub const GeneralPurposeAllocatorConfig = DebugAllocatorConfig;

/// Programs ask this one for small things too, so it does not spend a page of 64 KiB on each.
pub const page_allocator: Allocator = .{ .ptr = undefined, .vtable = &@import("heap/size_classes.zig").vtable };
pub const wasm_allocator = page_allocator;
pub const smp_allocator = page_allocator;
pub const c_allocator = page_allocator;
pub const raw_c_allocator = page_allocator;

pub const page_size_min = 65536;
pub const page_size_max = 65536;

pub inline fn pageSize() usize {
    return page_size_min;
}
