//! The interface of every allocator. The typed methods are thin layers over a few that work in bytes.

const Allocator = @This();

ptr: *anyopaque,
vtable: *const VTable,

pub const Error = error{OutOfMemory};
pub const Log2Align = u5;
const Alignment = @import("alignment.zig").Alignment;

pub const VTable = struct {
    alloc: *const fn (*anyopaque, len: usize, alignment: Alignment, ret_addr: usize) ?[*]u8,
    resize: *const fn (*anyopaque, memory: []u8, alignment: Alignment, new_len: usize, ret_addr: usize) bool,
    remap: *const fn (*anyopaque, memory: []u8, alignment: Alignment, new_len: usize, ret_addr: usize) ?[*]u8,
    free: *const fn (*anyopaque, memory: []u8, alignment: Alignment, ret_addr: usize) void,
};

pub fn noResize(_: *anyopaque, _: []u8, _: Alignment, _: usize, _: usize) bool {
    return false;
}

pub fn noRemap(_: *anyopaque, _: []u8, _: Alignment, _: usize, _: usize) ?[*]u8 {
    return null;
}

pub fn noFree(_: *anyopaque, _: []u8, _: Alignment, _: usize) void {}

pub fn rawAlloc(self: Allocator, len: usize, alignment: Alignment, ret_addr: usize) ?[*]u8 {
    return self.vtable.alloc(self.ptr, len, alignment, ret_addr);
}

pub fn rawResize(self: Allocator, memory: []u8, alignment: Alignment, new_len: usize, ret_addr: usize) bool {
    return self.vtable.resize(self.ptr, memory, alignment, new_len, ret_addr);
}

pub fn rawRemap(self: Allocator, memory: []u8, alignment: Alignment, new_len: usize, ret_addr: usize) ?[*]u8 {
    return self.vtable.remap(self.ptr, memory, alignment, new_len, ret_addr);
}

pub fn rawFree(self: Allocator, memory: []u8, alignment: Alignment, ret_addr: usize) void {
    self.vtable.free(self.ptr, memory, alignment, ret_addr);
}

inline fn log2(comptime bytes: usize) Alignment {
    return @enumFromInt(@ctz(bytes));
}

fn byteCount(size: usize, n: usize) Error!usize {
    const total = @as(u64, size) * n;
    return if (total >> 32 != 0) error.OutOfMemory else @intCast(total);
}

fn allocBytes(self: Allocator, size: usize, n: usize, alignment: Alignment) Error![*]u8 {
    const len = try byteCount(size, n);
    // A low address, because WebAssembly checks the bounds even of an empty copy.
    if (len == 0) return @ptrFromInt(alignment.toByteUnits());
    return self.vtable.alloc(self.ptr, len, alignment, 0) orelse error.OutOfMemory;
}

fn reallocBytes(self: Allocator, old: []u8, size: usize, n: usize, alignment: Alignment) Error![*]u8 {
    const len = try byteCount(size, n);
    if (old.len != 0 and len != 0) {
        if (self.rawRemap(old, alignment, len, 0)) |moved| return moved;
    }

    const new = try self.allocBytes(size, n, alignment);
    const kept = @min(len, old.len);
    @memcpy(new[0..kept], old[0..kept]);
    if (old.len != 0) self.rawFree(old, alignment, 0);
    return new;
}

/// The bytes of a slice, or of an array by its pointer, with the sentinel if it has one.
fn bytesOf(memory: anytype) []u8 {
    const info = @typeInfo(@TypeOf(memory)).pointer;
    if (info.size == .one) return @as([*]u8, @ptrCast(@constCast(memory)))[0..@sizeOf(info.child)];

    const len = memory.len + @intFromBool(info.sentinel_ptr != null);
    return @as([*]u8, @ptrCast(@constCast(memory.ptr)))[0 .. len * @sizeOf(info.child)];
}

pub fn create(self: Allocator, comptime T: type) Error!*T {
    if (@sizeOf(T) == 0) return @ptrFromInt(@alignOf(T));
    const bytes = self.vtable.alloc(self.ptr, @sizeOf(T), log2(@alignOf(T)), 0) orelse return error.OutOfMemory;
    return @ptrCast(@alignCast(bytes));
}

pub fn destroy(self: Allocator, pointer: anytype) void {
    const info = @typeInfo(@TypeOf(pointer)).pointer;
    if (info.size != .one) @compileError("ptr must be a single item pointer");
    if (@sizeOf(info.child) != 0) self.vtable.free(self.ptr, bytesOf(pointer), log2(info.alignment), 0);
}

pub fn alloc(self: Allocator, comptime T: type, n: usize) Error![]T {
    const items: [*]T = @ptrCast(@alignCast(try self.allocBytes(@sizeOf(T), n, log2(@alignOf(T)))));
    return items[0..n];
}

pub fn alignedAlloc(self: Allocator, comptime T: type, comptime alignment: ?u29, n: usize) Error![]align(alignment orelse @alignOf(T)) T {
    const bytes = alignment orelse @alignOf(T);
    const items: [*]align(bytes) T = @ptrCast(@alignCast(try self.allocBytes(@sizeOf(T), n, log2(bytes))));
    return items[0..n];
}

pub fn allocWithOptions(
    self: Allocator,
    comptime T: type,
    n: usize,
    comptime alignment: ?u29,
    comptime sentinel: ?T,
) Error!if (sentinel) |end| [:end]align(alignment orelse @alignOf(T)) T else []align(alignment orelse @alignOf(T)) T {
    const end = sentinel orelse return self.alignedAlloc(T, alignment, n);
    const items = try self.alignedAlloc(T, alignment, n +| 1);
    items[n] = end;
    return items[0..n :end];
}

pub fn allocSentinel(self: Allocator, comptime T: type, n: usize, comptime sentinel: T) Error![:sentinel]T {
    const items = try self.alloc(T, n + 1);
    items[n] = sentinel;
    return items[0..n :sentinel];
}

pub fn free(self: Allocator, memory: anytype) void {
    const bytes = bytesOf(memory);
    if (bytes.len != 0) self.rawFree(bytes, log2(@typeInfo(@TypeOf(memory)).pointer.alignment), 0);
}

/// Changes the length without moving, if the allocator can.
pub fn resize(self: Allocator, memory: anytype, new_len: usize) bool {
    if (new_len == 0) {
        self.free(memory);
        return true;
    }

    const bytes = bytesOf(memory);
    const len = byteCount(@sizeOf(@TypeOf(memory[0])), new_len) catch return false;
    return bytes.len != 0 and self.rawResize(bytes, log2(@typeInfo(@TypeOf(memory)).pointer.alignment), len, 0);
}

fn Resized(comptime Slice: type) type {
    const info = @typeInfo(Slice).pointer;
    return []align(info.alignment) info.child;
}

/// Changes the length if the allocator can do it more cheaply than the caller could by copying.
pub fn remap(self: Allocator, memory: anytype, new_len: usize) ?Resized(@TypeOf(memory)) {
    const info = @typeInfo(@TypeOf(memory)).pointer;
    if (new_len == 0) {
        self.free(memory);
        return memory[0..0];
    }
    if (@sizeOf(info.child) == 0) return memory.ptr[0..new_len];
    if (memory.len == 0) return null;

    const len = byteCount(@sizeOf(info.child), new_len) catch return null;
    const bytes = self.rawRemap(bytesOf(memory), log2(info.alignment), len, 0) orelse return null;
    const items: [*]align(info.alignment) info.child = @ptrCast(@alignCast(bytes));
    return items[0..new_len];
}

pub fn realloc(self: Allocator, memory: anytype, new_len: usize) Error!Resized(@TypeOf(memory)) {
    const info = @typeInfo(@TypeOf(memory)).pointer;
    const bytes = try self.reallocBytes(bytesOf(memory), @sizeOf(info.child), new_len, log2(info.alignment));
    const items: [*]align(info.alignment) info.child = @ptrCast(@alignCast(bytes));
    return items[0..new_len];
}

pub fn dupe(self: Allocator, comptime T: type, items: []const T) Error![]T {
    const copy = try self.alloc(T, items.len);
    @memcpy(copy, items);
    return copy;
}

pub fn dupeZ(self: Allocator, comptime T: type, items: []const T) Error![:0]T {
    const copy = try self.allocSentinel(T, items.len, 0);
    @memcpy(copy, items);
    return copy;
}
