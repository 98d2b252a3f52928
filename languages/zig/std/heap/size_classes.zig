//! The heap under every allocator. A small block has a power-of-two size, is aligned to it, and is cut
//! from a page of blocks of that size; freed ones form a list through their first word. A large block
//! is whole pages of the host's. Callers give the length back when they free, so blocks have no header.

const system = @import("../system.zig");
const Allocator = @import("../mem/Allocator.zig");
const Alignment = @import("../mem/alignment.zig").Alignment;

const page_bits = 16;
const page_size = 1 << page_bits;

/// Indexed by the exponent of the size. Zero is the end of a list.
var freed = [_]usize{0} ** page_bits;
/// The next block never handed out, or a page boundary when the page is used up.
var fresh = [_]usize{0} ** page_bits;

pub const vtable: Allocator.VTable = .{ .alloc = alloc, .resize = resize, .remap = remap, .free = free };

/// The exponent of the block's size, which is at least 8 bytes.
inline fn classOf(len: usize, alignment: Alignment) usize {
    return 32 - @as(usize, @clz(@as(u32, @truncate((len -% 1) | (alignment.toByteUnits() -% 1) | 7))));
}

fn pageCount(len: usize) usize {
    return (len - 1) / page_size + 1;
}

pub fn alloc(_: *anyopaque, len: usize, alignment: Alignment, _: usize) ?[*]u8 {
    const class = classOf(len, alignment);
    if (class >= page_bits) return allocLarge(len, alignment);

    const block = freed[class];
    if (block == 0) return cut(class);

    freed[class] = @as(*usize, @ptrFromInt(block)).*;
    return @ptrFromInt(block);
}

fn cut(class: usize) ?[*]u8 {
    var block = fresh[class];
    if (block % page_size == 0) block = system.allocPages(1);
    if (block == 0) return null;

    fresh[class] = block +% (@as(usize, 1) << @intCast(class));
    return @ptrFromInt(block);
}

fn allocLarge(len: usize, alignment: Alignment) ?[*]u8 {
    if (@intFromEnum(alignment) > page_bits) return null;
    return @ptrFromInt(system.allocPages(pageCount(len)));
}

pub fn free(_: *anyopaque, memory: []u8, alignment: Alignment, _: usize) void {
    const class = classOf(memory.len, alignment);
    const block = @intFromPtr(memory.ptr);
    if (class >= page_bits) return system.freePages(block, pageCount(memory.len));

    @as(*usize, @ptrFromInt(block)).* = freed[class];
    freed[class] = block;
}

pub fn resize(_: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) bool {
    const class = classOf(memory.len, alignment);
    return class == classOf(new_len, alignment) and pageCount(memory.len) == pageCount(new_len);
}

pub fn remap(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) ?[*]u8 {
    return if (resize(context, memory, alignment, new_len, 0)) memory.ptr else null;
}
