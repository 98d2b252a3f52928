//! The memory of a fiber's two stacks. Both are `Bytes`, which the fiber traces in its own way.

const rt = @import("runtime.zig");
const engine = @import("engine.zig");
const Bytes = rt.Bytes;
const gc = rt.gc;
const layout = rt.layout;
const SavedFrame = engine.SavedFrame;
const Stacks = engine.Stacks;
const StackWord = engine.StackWord;
const Value = rt.Value;

/// Whole cells. A fiber that is suspended with slots in use keeps its first segment, so that one is small.
const first_segment_bytes = 256;

/// Cells of these sizes are as aligned as a slot area, and the slots start this far into one.
const segment_offset = layout.SLOT_STACK_ALIGNMENT;
const segment_overhead = segment_offset + @sizeOf(StackWord);

const self = &rt.state.frames;

/// Puts the frames that have just left the running fiber on top of its saved ones.
pub inline fn keepCaptured(stacks: *Stacks) void {
    var from = engine.captured_start.*;
    const bytes = engine.captured_end.* - from;
    if (stacks.top - stacks.base < bytes) from = growAside(stacks, from, bytes);

    const end = stacks.top;
    var to = end - bytes;
    stacks.top = to;
    while (to < end) : (stacks.frame_count += 1) {
        const frame = SavedFrame.at(from);
        const frame_end = to + frame.size;
        frame.codeField(layout.CodeField.wasCaptured).* = 1;
        while (to < frame_end) : (to += 8) {
            word(to).* = word(from).*;
            from += 8;
        }
    }
}

/// Growing may collect, which unwinds over the captured frames. So they wait at the far end of that area: together with
/// the frames that are still native, they fit. What is being passed stays alive in this function's frame.
noinline fn growAside(stacks: *Stacks, from: usize, bytes: u32) usize {
    const waiting = layout.Address.unwoundEnd - bytes;
    var at = bytes;
    while (at > 0) : (at -= 8) word(waiting + at - 8).* = word(from + at - 8).*;

    const passed = engine.passed.*;
    engine.waiting.* = waiting;
    grow(stacks, bytes);
    engine.waiting.* = 0;
    engine.passed.* = passed;
    return waiting;
}

/// For the host, which holds the frames that need the room. This too keeps what is being passed.
pub fn makeRoom(address: usize, bytes: Value) Value {
    const passed = engine.passed.*;
    grow(@ptrFromInt(address), @intCast(bytes.asInt()));
    return passed;
}

fn grow(stacks: *Stacks, extra: u32) void {
    const used = stacks.end - stacks.top;
    const wanted = rt.heap.bytesFor(@as(u64, used) + used / 2 + extra + 7, 1) & ~@as(u32, 7);
    const buffer = Bytes.create(rt.heap.roundUp(@sizeOf(Bytes) + wanted) - @sizeOf(Bytes)).slice();

    const base = @intFromPtr(buffer.ptr);
    const top = base + buffer.len - used;
    if (used > 0) @memcpy(buffer[buffer.len - used ..], @as([*]const u8, @ptrFromInt(stacks.top)));
    stacks.base = base;
    stacks.top = top;
    stacks.end = top + used;
}

pub fn findCatcher(stacks: *const Stacks) ?*engine.Catcher {
    var at = stacks.top;
    while (at < stacks.end) : (at += SavedFrame.at(at).size) {
        if (SavedFrame.at(at).resumer == layout.Address.catcherCode) return @ptrFromInt(at);
    }
    return null;
}

pub fn dropFramesAbove(stacks: *Stacks, frame: *const SavedFrame) void {
    while (stacks.top != @intFromPtr(frame)) : (stacks.frame_count -= 1) stacks.top += SavedFrame.at(stacks.top).size;
}

pub inline fn dropFrames(stacks: *Stacks) void {
    stacks.top = 0;
    stacks.end = 0;
    stacks.base = 0;
    stacks.frame_count = 0;
}

/// It points into no segment, so a catcher that has kept this word stays right when the segment is changed.
pub inline fn emptyStack(stacks: *const Stacks) StackWord {
    return .{ .address = @intFromPtr(&stacks.first_segment) };
}

/// Most fibers are suspended with no slot in use, and so pass one segment round.
pub inline fn lendSegment(stacks: *Stacks) void {
    if (stacks.first_segment.address != 0) return;

    const segment = if (self.spare_segment.address != 0) self.spare_segment else newSegment(first_segment_bytes);
    self.spare_segment = .{};
    stacks.first_segment = segment;
}

pub inline fn takeSegmentIfIdle(stacks: *Stacks) void {
    if (stacks.stack.address == emptyStack(stacks).address) takeSegment(stacks);
}

pub inline fn takeSegment(stacks: *Stacks) void {
    if (stacks.first_segment.address == 0) return;

    self.spare_segment = stacks.first_segment;
    stacks.first_segment = .{};
}

/// For the host, when a function's slots do not fit: puts a segment after the one that ends at that link. The native
/// frames are hidden from the collector, so a collection here would free nothing.
pub fn addSegment(link_address: usize, bytes: Value) Value {
    const link: *StackWord = @ptrFromInt(link_address);
    const was_paused = rt.state.gc.is_paused;
    rt.state.gc.is_paused = true;
    defer rt.state.gc.is_paused = was_paused;

    const segment = newSegment(rt.heap.bytesFor(@as(u64, @intCast(bytes.asInt())) + segment_overhead, 1));
    segment.link().* = link.*;
    link.* = segment;
    return .nil;
}

noinline fn newSegment(least: u32) StackWord {
    const bytes = rt.heap.roundUp((@max(least, first_segment_bytes) + 15) & ~@as(u32, 15));
    const object = Bytes.create(bytes - @sizeOf(Bytes));
    return .{ .address = @intFromPtr(object) + segment_offset, .room = bytes - segment_overhead };
}

/// For stacks in the heap.
pub fn markStorage(stacks: *const Stacks) void {
    if (stacks.base != 0) gc.markShallow(@as(*Bytes, @ptrFromInt(stacks.base - @sizeOf(Bytes))));

    var segment = stacks.first_segment;
    while (segment.address != 0) : (segment = segment.link().*) markSegment(segment);
}

pub fn markContents(stacks: *const Stacks) void {
    markFrames(stacks.top, stacks.end);
    if (stacks.first_segment.address == 0) return;

    const last = stacks.stack.link();
    if (last == &stacks.first_segment) return;

    var segment = stacks.first_segment;
    while (segment.address != 0) : (segment = segment.link().*) {
        if (segment.link() == last) return gc.markWords(segment.address, stacks.stack.address);
        gc.markWords(segment.address, segment.address + segment.room);
    }
}

/// What belongs to no fiber just now. The spare segment lets go of those after it.
pub fn markIdle() void {
    if (engine.waiting.* != 0) markFrames(engine.waiting.*, layout.Address.unwoundEnd);
    if (self.spare_segment.address == 0) return;

    self.spare_segment.link().* = .{};
    markSegment(self.spare_segment);
}

fn markFrames(start: usize, end: usize) void {
    var at = start;
    while (at < end) {
        const frame = SavedFrame.at(at);
        gc.markAnchor(frame.codeField(layout.CodeField.anchor).*);
        gc.markWords(at + @sizeOf(SavedFrame), at + frame.size);
        at += frame.size;
    }
}

inline fn markSegment(segment: StackWord) void {
    gc.markShallow(@as(*Bytes, @ptrFromInt(segment.address - segment_offset)));
}

inline fn word(address: usize) *u64 {
    return @ptrFromInt(address);
}
