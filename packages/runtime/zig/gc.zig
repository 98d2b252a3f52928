//! The collector: when it runs, its roots, and marking. It stops the guest, marks, and sweeps at once.

const rt = @import("runtime.zig");
const AddressStack = @import("address_stack.zig").AddressStack;
const engine = @import("engine.zig");
const Header = rt.heap.Header;
const pages = @import("pages.zig");
const Page = pages.Page;
const state = rt.state;
const Value = rt.Value;

/// Enough for every bundled language at once, and as many of a user's.
const max_root_ranges = 32;

/// A mark is 1 or 2, in turn, so that no pass has to clear them. A new object has 0.
const epoch_mask = 3;
/// In a mark: native frames that cannot be saved may refer to this object.
const pinned = 4;

/// V8 optimises a function for its next call, so the first collection marks in portions.
const portion = 2048;

/// Under stress a collection follows every allocation, until there are this many live bytes for each one skipped.
const stress_bytes_per_allocation = 64 * 1024;

/// What source costs the host once it is parsed, and the length that a chunk's fixed costs are worth.
const usual_host_bytes_per_source_byte = 32;
const most_host_bytes_per_source_byte = 192;
const min_source_bytes = 256;

const PageUse = enum(u8) { none, first, later };

pub const State = extern struct {
    /// Bytes to allocate before the next collection.
    allowance: i64,
    epoch: u8,
    /// Set by a guest. The collector then runs only when asked to, or when memory is full.
    is_paused: bool,
    has_overflowed: bool,
    /// The host call that hid frames from the last collection, or 0.
    hidden_by: u32,
    stress_skips: u32,
    /// While this stays the same, no object is freed.
    collections: u32,
    /// By page number. It is filled only during a collection.
    page_uses: *[1 << 16]PageUse,
    gray: AddressStack,
    range_count: u32,
    ranges: [max_root_ranges][2]usize,
};

const self = &state.gc;

pub fn start() void {
    self.allowance = state.initial_bytes;
    self.epoch = 1;
    self.gray.prepare();

    const page = pages.allocPages(1);
    if (page == 0) rt.host.outOfMemory();
    self.page_uses = @ptrFromInt(page);
    addRoots(&state.roots);
}

/// Whatever the values and pointers in a static struct refer to stays alive.
pub fn addRoots(variable: anytype) void {
    if (self.range_count == max_root_ranges) rt.host.outOfMemory();

    self.ranges[self.range_count] = .{ @intFromPtr(variable), @intFromPtr(variable) + @sizeOf(@TypeOf(variable.*)) };
    self.range_count += 1;
}

/// Brings the next collection nearer. It is also for memory that an object makes the host hold.
pub inline fn charge(bytes: u32) void {
    self.allowance -= bytes;
}

/// Live bytes at the last collection, and those allocated since.
pub fn bytesInUse() u64 {
    var bytes = state.heap_bytes + allowanceAfter(state.heap_bytes) - self.allowance;
    for (&state.heap.classes) |*class| bytes -= class.limit - class.cursor;
    return @intCast(@max(bytes, 0));
}

pub fn collectIfDue() void {
    if (self.is_paused) return;
    if (state.is_stressed == 0) return if (self.allowance < 0) collect();

    self.stress_skips += 1;
    if (self.stress_skips > state.heap_bytes / stress_bytes_per_allocation) collect();
}

/// A collection under a host function frees only what is newer than that call, so the next such call makes up for it.
pub inline fn collectIfOwed() void {
    if (self.hidden_by != 0 and rt.frames.hiddenBy() == 0) collect();
}

/// The host's memory for code and for its own objects counts against the limit, but takes no pages that it could refuse.
pub inline fn keepWithinLimit() void {
    if (engine.room.* < 0) collectOrFail();
}

noinline fn collectOrFail() void {
    collect();
    pages.trim(0);
    if (engine.room.* < 0) rt.host.outOfMemory();
}

/// Before the host is asked to compile that much source, since under its call little could be collected.
pub fn beforeCompiling(length: u32) void {
    collectIfOwed();
    collectIfDue();
    if (engine.room.* < (@as(i64, length) + min_source_bytes) * most_host_bytes_per_source_byte) {
        collect();
        pages.trim(0);
    }
    self.allowance -= @as(i64, length) * usual_host_bytes_per_source_byte;
}

/// For a collection that was asked for. What was last passed to or from a call is no longer needed, and goes too.
pub fn collectAll() void {
    _ = rt.transfer.setAside();
    collect();
}

/// For one that a guest asks for, and so pays for. The others are paid for by the allocations that lead to them.
pub fn collectForGuest() void {
    rt.work.spendOnBytes(@intCast(bytesInUse()));
    collectAll();
}

pub noinline fn collect() void {
    rt.frames.whileSaved(&run);
}

fn run() void {
    self.epoch ^= epoch_mask;
    self.stress_skips = 0;
    self.collections +%= 1;
    notePages(true);
    if (@intFromPtr(state.roots.temporaries) != 0) state.roots.temporaries.forgetRemoved();

    const hidden_by = rt.frames.hiddenBy();
    if (hidden_by != 0) {
        if (hidden_by != self.hidden_by) eachObject(pin) else eachObject(keepIfPinned);
    }
    self.hidden_by = hidden_by;

    for (self.ranges[0..self.range_count]) |range| markWords(range[0], range[1]);
    markObject(rt.transfer.store());
    rt.frames.markRoots();
    drain();
    rt.lifetimes.settle();
    @import("string.zig").forgetDead();

    notePages(false);
    state.heap_bytes = @import("sweep.zig").sweep();
    self.allowance = allowanceAfter(state.heap_bytes);
    pages.trim(@intCast(@divTrunc(self.allowance, pages.page_bytes) + 1));
}

fn allowanceAfter(live: u32) i64 {
    if (live == 0) return state.initial_bytes;
    return @max(@divTrunc(@as(i64, live) * state.growth_percent, 100), @as(i64, state.min_bytes) - live);
}

fn notePages(are_ours: bool) void {
    var next = state.heap.pages;
    while (next) |page| : (next = page.next) {
        const first = @intFromPtr(page) / pages.page_bytes;
        for (1..page.span) |index| self.page_uses[first + index] = if (are_ours) .later else .none;
        self.page_uses[first] = if (are_ours) .first else .none;
    }
}

fn eachObject(comptime visit: fn (*Header) void) void {
    var next = state.heap.pages;
    while (next) |page| : (next = page.next) {
        var at = page.start();
        while (at < page.used) : (at += page.cell_bytes) {
            const header: *Header = @ptrFromInt(at);
            if (header.kind != .nil) visit(header);
        }
    }
}

fn pin(header: *Header) void {
    markAddress(@intFromPtr(header));
    header.mark |= pinned;
}

fn keepIfPinned(header: *Header) void {
    if (header.mark & pinned != 0) pin(header);
}

pub inline fn isMarked(address: usize) bool {
    return @as(*const Header, @ptrFromInt(address)).mark & epoch_mask == self.epoch;
}

pub inline fn mark(value: Value) void {
    if (value.isObject()) markAddress(value.payload());
}

pub inline fn markAll(values: []const Value) void {
    for (values) |value| mark(value);
}

/// Takes a pointer to an object, or an optional one.
pub inline fn markObject(object: anytype) void {
    if (@intFromPtr(object) != 0) markAddress(@intFromPtr(object));
}

/// Keeps an object without tracing it, for an owner that traces its contents in its own way.
pub inline fn markShallow(object: anytype) void {
    const address = @intFromPtr(object);
    if (!isMarked(address)) setMark(address);
}

/// `anchor` is 0, or the address of a word that holds a chunk's unit.
pub inline fn markAnchor(anchor: usize) void {
    if (anchor != 0) markObject(@as(*const ?*rt.Unit, @ptrFromInt(anchor)).*);
}

/// For memory whose layout is not known: any word that points into an object keeps it.
pub fn markWords(from: usize, to: usize) void {
    var at = from;
    while (at + 4 <= to) : (at += 4) {
        const address = @as(*const usize, @ptrFromInt(at)).*;
        var number = address / pages.page_bytes;
        if (self.page_uses[number] == .none) continue;
        while (self.page_uses[number] == .later) number -= 1;

        const page: *Page = @ptrFromInt(number * pages.page_bytes);
        if (address < page.start() or address >= page.used) continue;

        const cell = address - (address - page.start()) % page.cell_bytes;
        if (@as(*const Header, @ptrFromInt(cell)).kind != .nil) markAddress(cell);
    }
}

inline fn setMark(address: usize) void {
    @as(*Header, @ptrFromInt(address)).mark = self.epoch;
    Page.of(address).live += 1;
}

inline fn markAddress(address: usize) void {
    if (!isMarked(address)) shade(address);
}

fn shade(address: usize) void {
    setMark(address);
    if (@as(*const Header, @ptrFromInt(address)).kind == .string) return;
    if (!self.gray.push(address)) self.has_overflowed = true;
}

/// Traces all that is marked. What the stack had no room for is found by tracing every marked object again.
pub fn drain() void {
    while (true) {
        while (tracePortion()) {}
        if (!self.has_overflowed) return;

        self.has_overflowed = false;
        eachObject(retrace);
    }
}

fn retrace(header: *Header) void {
    if (!isMarked(@intFromPtr(header))) return;

    trace(@intFromPtr(header));
    while (tracePortion()) {}
}

noinline fn tracePortion() bool {
    for (0..portion) |_| {
        const address = self.gray.pop();
        if (address == 0) return false;
        trace(address);
    }
    return true;
}

fn trace(address: usize) void {
    switch (@as(*const Header, @ptrFromInt(address)).kind) {
        .record => traceAs(rt.Record, address),
        .table => traceAs(rt.Table, address),
        .values => traceAs(rt.Values, address),
        .list => traceAs(rt.List, address),
        .map => traceAs(rt.Map, address),
        .class => traceAs(rt.Class, address),
        .function => traceAs(rt.Function, address),
        .fiber => traceAs(rt.Fiber, address),
        .cell => traceAs(rt.Cell, address),
        .shape => traceAs(rt.Shape, address),
        .case => traceAs(rt.Case, address),
        .unit => traceAs(rt.Unit, address),
        .string, .integer, .bytes, .host, .nil, .boolean, .absent, .several => {},
    }
}

/// An object is traced from the moment that it is made, so `trace` must accept one that is still zeros.
inline fn traceAs(comptime T: type, address: usize) void {
    @as(*T, @ptrFromInt(address)).trace();
}
