//! Hands out chunks of a child allocator from front to back, and frees them all at once.

const ArenaAllocator = @This();
const Allocator = @import("../mem/Allocator.zig");
const Alignment = @import("../mem/alignment.zig").Alignment;
const FixedBufferAllocator = @import("FixedBufferAllocator.zig");

child_allocator: Allocator,
state: State,

/// Sits at the start of its own memory, which is `len` bytes in all.
const Chunk = struct { previous: ?*Chunk, len: usize };
const chunk_alignment: Alignment = .@"8";

pub const State = struct {
    newest: ?*Chunk = null,
    /// The newest chunk, after its header.
    current: FixedBufferAllocator = .{ .buffer = &.{}, .end_index = 0 },

    pub fn promote(self: State, child_allocator: Allocator) ArenaAllocator {
        return .{ .child_allocator = child_allocator, .state = self };
    }
};

pub const ResetMode = union(enum) { free_all, retain_capacity, retain_with_limit: usize };

const vtable: Allocator.VTable = .{ .alloc = alloc, .resize = resize, .remap = remap, .free = free };

pub fn init(child_allocator: Allocator) ArenaAllocator {
    return .{ .child_allocator = child_allocator, .state = .{} };
}

pub fn deinit(self: ArenaAllocator) void {
    var next = self.state.newest;
    while (next) |chunk| {
        next = chunk.previous;
        self.child_allocator.rawFree(@as([*]u8, @ptrCast(chunk))[0..chunk.len], chunk_alignment, 0);
    }
}

pub fn allocator(self: *ArenaAllocator) Allocator {
    return .{ .ptr = self, .vtable = &vtable };
}

pub fn queryCapacity(self: ArenaAllocator) usize {
    var total: usize = 0;
    var next = self.state.newest;
    while (next) |chunk| : (next = chunk.previous) total += chunk.len - @sizeOf(Chunk);
    return total;
}

/// Frees everything. What capacity is retained becomes one chunk; false means that it could not be had.
pub fn reset(self: *ArenaAllocator, mode: ResetMode) bool {
    const wanted = switch (mode) {
        .free_all => 0,
        .retain_capacity => self.queryCapacity(),
        .retain_with_limit => |limit| @min(limit, self.queryCapacity()),
    };
    if (wanted != 0 and wanted == self.state.current.buffer.len and self.state.newest.?.previous == null) {
        self.state.current.reset();
        return true;
    }

    self.deinit();
    self.state = .{};
    return wanted == 0 or self.addChunk(wanted);
}

fn addChunk(self: *ArenaAllocator, room: usize) bool {
    const len = room +| @sizeOf(Chunk);
    const memory = self.child_allocator.rawAlloc(len, chunk_alignment, 0) orelse return false;
    const chunk: *Chunk = @ptrCast(@alignCast(memory));
    chunk.* = .{ .previous = self.state.newest, .len = len };
    self.state = .{ .newest = chunk, .current = FixedBufferAllocator.init(memory[@sizeOf(Chunk)..len]) };
    return true;
}

fn alloc(context: *anyopaque, len: usize, alignment: Alignment, _: usize) ?[*]u8 {
    const self: *ArenaAllocator = @ptrCast(@alignCast(context));
    return FixedBufferAllocator.alloc(&self.state.current, len, alignment, 0) orelse self.allocInNewChunk(len, alignment);
}

fn allocInNewChunk(self: *ArenaAllocator, len: usize, alignment: Alignment) ?[*]u8 {
    const needed = len +| alignment.toByteUnits();
    const base = needed +| self.state.current.buffer.len;
    if (!self.addChunk(base +| base / 2) and !self.addChunk(needed)) return null;
    return FixedBufferAllocator.alloc(&self.state.current, len, alignment, 0);
}

fn resize(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) bool {
    const self: *ArenaAllocator = @ptrCast(@alignCast(context));
    return FixedBufferAllocator.resize(&self.state.current, memory, alignment, new_len, 0);
}

fn remap(context: *anyopaque, memory: []u8, alignment: Alignment, new_len: usize, _: usize) ?[*]u8 {
    return if (resize(context, memory, alignment, new_len, 0)) memory.ptr else null;
}

fn free(context: *anyopaque, memory: []u8, alignment: Alignment, _: usize) void {
    const self: *ArenaAllocator = @ptrCast(@alignCast(context));
    FixedBufferAllocator.free(&self.state.current, memory, alignment, 0);
}
