//! What follows from an object's death: weak entries go, finalisers run, and the host lets go of its part.

const rt = @import("runtime.zig");
const AddressStack = @import("address_stack.zig").AddressStack;
const gc = rt.gc;
const Table = rt.Table;
const Value = rt.Value;

pub const Weakness = packed struct(u8) { keys: bool = false, values: bool = false, unused: u6 = 0 };

/// A link in a list that does not keep its objects alive.
const Watch = extern struct {
    pub const kind = rt.Kind.bytes;

    header: rt.heap.Header,
    next: ?*Watch,
    object: Value,
};

pub const State = extern struct {
    /// Set by a language: how weak the tables are that have this delegate. It must not allocate.
    weakness: ?*const fn (delegate: *Table) Weakness,
    /// Set by a language that calls `finalizeLater`. It must not raise.
    finalize: ?*const fn (object: Value) void,

    /// Newest first, which is the order that their finalisers run in.
    finalizable: ?*Watch,
    due: ?*Watch,
    /// While finalisers run, `presentEra()`. A limit that stops one leaves this set, but begins another era.
    finalizing_in: u32,
    /// Units and host objects.
    hosted: ?*Watch,
    /// Tables that the present collection has traced only in part.
    unsettled: AddressStack,
    has_progressed: bool,
    keeps_all: bool,
    entries_seen: u32,
};

/// Rounds of `converge` that are part of any collection.
const free_rounds = 4;

const self = &rt.state.lifetimes;

/// Once the object is unreachable it is brought back, and given to `State.finalize` at a safe point.
pub fn finalizeLater(object: Value) void {
    watch(&self.finalizable, object);
}

/// Tells the host when a unit or a host object has died.
pub fn reportDeath(object: Value) void {
    watch(&self.hosted, object);
}

fn watch(list: *?*Watch, object: Value) void {
    const link = rt.heap.create(Watch, 0, 0);
    link.object = object;
    link.next = list.*;
    list.* = link;
}

/// A place where guest code may run. Allocation is not one, since it happens in the middle of changing an object.
pub inline fn safePoint() void {
    if (self.due == null) return;
    rt.rare();
    runFinalizers();
}

pub fn isFinalizing() bool {
    return self.finalizing_in == presentEra();
}

fn presentEra() u32 {
    return @import("engine.zig").stopped_calls.* +% 1;
}

pub noinline fn runFinalizers() void {
    if (isFinalizing()) return;

    const values = rt.transfer.setAside();
    self.finalizing_in = presentEra();
    while (self.due) |link| {
        self.due = link.next;
        self.finalize.?(link.object);
    }
    self.finalizing_in = 0;
    rt.transfer.restore(values);
}

/// For the end of a program: runs every finaliser, of live objects too.
pub fn finalizeAll() void {
    endOfDue().* = self.finalizable;
    self.finalizable = null;
    runFinalizers();
}

fn endOfDue() *?*Watch {
    var end = &self.due;
    while (end.*) |link| end = &link.next;
    return end;
}

/// For a table's `trace`. False if there is no room, and then the table must trace everything.
pub fn settleLater(table: *Table) bool {
    return self.unsettled.push(@intFromPtr(table));
}

/// One whose entries go with their keys, whatever a language makes of delegates.
pub fn weaklyKeyedTable() *Table {
    const roots = &rt.state.roots;
    if (roots.weak_keys == null) roots.weak_keys = Table.create();

    const table = Table.create();
    table.delegate = roots.weak_keys.?;
    return table;
}

pub inline fn weaknessOf(table: *Table) Weakness {
    if (table.delegate == rt.state.roots.weak_keys) return .{ .keys = true };

    const decide = self.weakness orelse return .{};
    return if (table.hasDelegate()) decide(table.delegate) else .{};
}

/// Strings and boxed integers are values rather than objects with an identity, so they never leave a weak table.
pub fn survives(value: Value) bool {
    if (!value.isObject()) return true;
    if (value.is(rt.String) or value.is(rt.Integer)) gc.mark(value);
    return gc.isMarked(value.payload());
}

/// Follows the marking of the roots. A weak value goes before its finaliser runs, and a weak key after.
pub fn settle() void {
    markDue();
    converge();
    self.unsettled.each(clearValues);

    var end = endOfDue();
    var list = &self.finalizable;
    while (list.*) |link| {
        if (gc.isMarked(link.object.payload())) {
            gc.markShallow(link);
            list = &link.next;
        } else {
            list.* = link.next;
            link.next = null;
            end.* = link;
            end = &link.next;
        }
    }
    markDue();
    converge();

    self.unsettled.each(clearValues);
    self.unsettled.each(clearKeys);
    while (self.unsettled.pop() != 0) {}
    releaseHosted();
}

fn markDue() void {
    var next = self.due;
    while (next) |link| : (next = link.next) {
        gc.markShallow(link);
        gc.mark(link.object);
    }
    gc.drain();
}

/// The value of a weak key lives only if the key does, which marking that value may bring about for another.
/// A chain of such keys can take a round for each. If that passes a limit, the rest are kept until the next collection.
fn converge() void {
    var rounds: u32 = 0;
    self.has_progressed = true;
    self.keeps_all = false;
    while (self.has_progressed) : (rounds += 1) {
        self.has_progressed = false;
        self.entries_seen = 0;
        self.unsettled.each(markValuesOfLiveKeys);
        if (rounds >= free_rounds and rt.work.exhausts(self.entries_seen / 8)) self.keeps_all = true;
    }
}

fn markValuesOfLiveKeys(address: usize) void {
    const table: *Table = @ptrFromInt(address);
    const weakness = weaknessOf(table);
    self.entries_seen +|= 8;
    if (!weakness.keys or weakness.values) return;

    self.entries_seen +|= table.hash.used;
    for (table.hash.usedEntries()) |entry| {
        if (!entry.value.isObject() or gc.isMarked(entry.value.payload())) continue;
        if (!self.keeps_all and !survives(entry.key)) continue;

        gc.mark(entry.value);
        gc.drain();
        self.has_progressed = true;
    }
}

fn clearValues(address: usize) void {
    const table: *Table = @ptrFromInt(address);
    if (!weaknessOf(table).values) return;

    for (table.usedSlots()) |*value| clearIfDead(value);
    for (table.array[0..table.array_capacity]) |*value| clearIfDead(value);
    for (table.hash.usedEntries()) |*entry| clearIfDead(&entry.value);
}

fn clearIfDead(value: *Value) void {
    if (!survives(value.*)) value.* = .nil;
}

/// The entry stays in its chain, where it matches nothing, until the map is next rebuilt.
fn clearKeys(address: usize) void {
    const hash = @as(*Table, @ptrFromInt(address)).hash;
    for (hash.usedEntries()) |*entry| {
        if (!entry.key.isObject() or gc.isMarked(entry.key.payload())) continue;
        if (entry.value != .nil and survives(entry.key)) continue;

        entry.* = .{ .key = .absent, .value = .nil };
        hash.length -= 1;
    }
}

fn releaseHosted() void {
    var list = &self.hosted;
    while (list.*) |link| {
        if (gc.isMarked(link.object.payload())) {
            gc.markShallow(link);
            list = &link.next;
        } else {
            list.* = link.next;
            if (link.object.to(rt.Unit)) |unit| rt.host.releaseUnit(unit.id);
            if (link.object.to(rt.Host)) |object| rt.host.releaseObject(object.id);
        }
    }
}
