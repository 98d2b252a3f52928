//! The plain objects that others are built from.

const rt = @import("runtime.zig");
const heap = rt.heap;
const Value = rt.Value;

/// A variable that outlives its frame.
pub const Cell = extern struct {
    pub const kind = rt.Kind.cell;

    header: heap.Header,
    value: Value,

    pub inline fn create(value: Value) *Cell {
        const self = heap.create(Cell, 0, 0);
        self.value = value;
        return self;
    }

    pub fn trace(self: *Cell) void {
        rt.gc.mark(self.value);
    }
};

/// A fixed number of values. New ones are the integer 0.
pub const Values = extern struct {
    pub const kind = rt.Kind.values;

    header: heap.Header,
    length: u32,

    pub inline fn create(length: u32) *Values {
        const self = heap.create(Values, heap.bytesFor(length, @sizeOf(Value)), 0);
        self.length = length;
        return self;
    }

    /// With as many more as its cell has room for.
    pub fn atLeast(length: u32) *Values {
        const bytes = heap.roundUp(@sizeOf(Values) + heap.bytesFor(length, @sizeOf(Value)));
        return create((bytes - @sizeOf(Values)) / @sizeOf(Value));
    }

    pub inline fn owning(first: [*]Value) *Values {
        return @ptrFromInt(@intFromPtr(first) - @sizeOf(Values));
    }

    pub inline fn items(self: *Values) [*]Value {
        return heap.after(Value, self);
    }

    pub inline fn slice(self: *Values) []Value {
        return self.items()[0..rt.fixed(&self.length)];
    }

    pub fn trace(self: *Values) void {
        var rest = self.slice();
        while (rest.len > portion) : (rest = rest[portion..]) markPortion(rest.ptr);
        rt.gc.markAll(rest);
    }

    /// V8 optimises a function for its next call, so a long array is not marked in one.
    const portion = 1024;

    noinline fn markPortion(first: [*]Value) void {
        rt.gc.markAll(first[0..portion]);
    }
};

/// Zeroed memory that the collector does not look into.
pub const Bytes = extern struct {
    pub const kind = rt.Kind.bytes;

    header: heap.Header,
    length: u32,

    pub fn create(length: u32) *Bytes {
        const self = heap.create(Bytes, heap.bytesFor(length, 1), 0);
        self.length = length;
        return self;
    }

    pub inline fn slice(self: *Bytes) []u8 {
        return heap.after(u8, self)[0..self.length];
    }

    /// Its start, as a `T`.
    pub inline fn as(self: *Bytes, comptime T: type) *T {
        return @ptrFromInt(@intFromPtr(self) + @sizeOf(Bytes));
    }
};

/// A bulk copy is a call into the engine, which costs as much as moving this many words.
const few_words = 16;

/// Forwards, so `to` may overlap `from` if it is lower. A limit can stop it before it starts, but not halfway.
pub fn copyValues(to: [*]Value, from: []const Value) void {
    if (from.len > few_words) return copyManyValues(to, from);
    for (from, 0..) |value, index| to[index] = value;
}

noinline fn copyManyValues(to: [*]Value, from: []const Value) void {
    rt.work.spendOnBytes(from.len * @sizeOf(Value));
    if (@intFromPtr(to + from.len) <= @intFromPtr(from.ptr)) return @memcpy(to, from);
    if (@intFromPtr(to) >= @intFromPtr(from.ptr + from.len)) return @memcpy(to, from);
    for (from, 0..) |value, index| to[index] = value;
}

noinline fn copyManyBytes(to: [*]u8, from: []const u8) void {
    var done: u32 = 0;
    while (done < from.len) {
        const end = rt.work.nextPiece(done, from.len);
        @memcpy(to + done, from[done..end]);
        done = end;
    }
}

/// The two must not overlap. A limit can stop it halfway.
pub fn copyBytes(to: [*]u8, from: []const u8) void {
    if (from.len > few_words * 8) return copyManyBytes(to, from);

    // The last piece overlaps the one before, which spares a loop over single bytes.
    if (from.len >= 8) {
        var index: usize = 0;
        while (index + 8 < from.len) : (index += 8) copyPiece(u64, to, from, index);
        copyPiece(u64, to, from, from.len - 8);
    } else if (from.len >= 4) {
        copyPiece(u32, to, from, 0);
        copyPiece(u32, to, from, from.len - 4);
    } else if (from.len > 0) {
        copyPiece(u8, to, from, 0);
        copyPiece(u8, to, from, from.len / 2);
        copyPiece(u8, to, from, from.len - 1);
    }
}

inline fn copyPiece(comptime T: type, to: [*]u8, from: []const u8, index: usize) void {
    @as(*align(1) T, @ptrCast(to + index)).* = @as(*align(1) const T, @ptrCast(from.ptr + index)).*;
}

comptime {
    const expectLayout = @import("compiler.zig").expectLayout;
    expectLayout(Cell, rt.layout.Layout.Cell);
    expectLayout(Values, rt.layout.Layout.Values);
    expectLayout(Bytes, rt.layout.Layout.Bytes);
}
