//! An object that takes any key, for languages whose objects, arrays and maps are one thing. It has three parts:
//!
//! - the integers from 1 to `array_capacity` are in `array`;
//! - interned strings are in `slots`, where its shape says, until there are too many and it becomes a dictionary;
//! - everything else is in `hash`.
//!
//! A key whose value is `nil` is not there. It keeps its place, so that clearing fields does not upset a traversal.
//! Keys are compared as `Value.same` does: a language turns whole floats into integers first, if it wants that.

const rt = @import("runtime.zig");
const copyValues = @import("storage.zig").copyValues;
const Value = rt.Value;

const roots = &rt.state.roots;

/// A new table has up to this many slots and array items in its own cell.
const max_inline_values = 28;

pub const Table = extern struct {
    pub const kind = rt.Kind.table;

    /// Names in source make shapes up to this size, which holds a large class or library.
    pub const max_named_slots = 128;
    /// Keys that are computed make shapes only up to this size and this many branches, since they are often data.
    const max_computed_slots = 32;
    const max_computed_branches = 64;

    /// In the header's count: the table is to be finalised. The bits below it say how many slots there is room for.
    const watched = 0x8000;

    header: rt.heap.Header,
    shape: *rt.Shape,
    slots: [*]Value,
    /// The table that says how this one behaves, or `roots.no_delegate`. What that means is up to the language.
    delegate: *Table,
    array: [*]Value,
    array_capacity: u32,
    /// What `border` last gave.
    border_hint: u32,
    hash: *rt.Map,

    pub const Position = struct { key: Value, value: Value, next: u32 };

    pub fn create() *Table {
        return withRoom(roots.empty_shape, 2, 0);
    }

    /// The first table, which every other starts with as its delegate, and which is its own.
    pub fn createNoDelegate() *Table {
        const shape = rt.Shape.createEmpty();
        const self = rt.heap.create(Table, 0, 0);
        self.shape = shape;
        self.slots = rt.heap.after(Value, self);
        self.delegate = self;
        self.array = self.slots;
        self.hash = roots.no_entries;
        return self;
    }

    /// The caller fills in the slots that `shape` has. The array is all `nil`.
    pub inline fn withRoom(shape: *rt.Shape, slot_capacity: u32, array_capacity: u32) *Table {
        if (slot_capacity + array_capacity > max_inline_values) return large(shape, slot_capacity, array_capacity);

        const self = blank(shape, slot_capacity, array_capacity);
        inline for (0..8) |index| {
            if (index < array_capacity) self.array[index] = .nil;
        }
        if (array_capacity > 8) fillNil(self.array[8..array_capacity]);
        return self;
    }

    inline fn blank(shape: *rt.Shape, slot_capacity: u32, array_capacity: u32) *Table {
        const self = rt.heap.create(Table, (slot_capacity + array_capacity) * @sizeOf(Value), @intCast(slot_capacity));
        self.shape = shape;
        self.slots = rt.heap.after(Value, self);
        self.delegate = rt.fixed(&roots.no_delegate);
        self.array = rt.heap.after(Value, self) + slot_capacity;
        self.array_capacity = array_capacity;
        self.border_hint = array_capacity;
        self.hash = rt.fixed(&roots.no_entries);
        return self;
    }

    noinline fn large(shape: *rt.Shape, slot_capacity: u32, array_capacity: u32) *Table {
        const self = blank(roots.empty_shape, 0, 0);
        if (slot_capacity > 0) self.growSlots(slot_capacity);
        if (array_capacity > 0) self.growArray(array_capacity);
        self.shape = shape;
        self.border_hint = array_capacity;
        return self;
    }

    pub inline fn hasDelegate(self: *const Table) bool {
        return self.delegate != rt.fixed(&roots.no_delegate);
    }

    /// A dictionary's shape has no keys, and so does not show that a name is absent.
    pub inline fn isDictionary(self: *const Table) bool {
        return self.shape == rt.fixed(&roots.dictionary_shape);
    }

    /// It reads the whole header, as allocation has written it, so that specialised code knows it of a new table.
    inline fn slotCapacity(self: *const Table) u32 {
        return @as(*const u32, @ptrCast(self)).* >> 16 & (watched - 1);
    }

    /// It has no effect until the finaliser that was last asked for has become due.
    pub noinline fn finalizeLater(self: *Table) void {
        if (self.header.count & watched != 0) return;
        rt.lifetimes.finalizeLater(Value.of(self));
        self.header.count |= watched;
    }

    /// For the language, before it runs the finaliser.
    pub fn noteFinalized(self: *Table) void {
        self.header.count &= watched - 1;
    }

    pub inline fn usedSlots(self: *const Table) []Value {
        return self.slots[0..self.shape.count];
    }

    pub inline fn isName(key: Value) bool {
        return key.is(rt.String) and key.as(rt.String).isInterned();
    }

    /// Whether `key` is an integer that the array covers. Any other value's bits are too large.
    pub inline fn covers(self: *const Table, key: Value) bool {
        return key.bits() -% 1 < self.array_capacity;
    }

    /// For a key that it `covers`.
    pub inline fn item(self: *const Table, key: Value) *Value {
        return &self.array[key.payload() - 1];
    }

    /// Where the key's value is, which may be `nil`. It does not allocate, and is valid until a key is added.
    pub fn find(self: *const Table, key: Value) ?*Value {
        if (self.covers(key)) return self.item(key);
        if (!isName(key)) return &self.hash.entryAt(self.hash.indexOf(key) orelse return null).value;
        if (self.isDictionary()) return &self.hash.entryAt(self.hash.indexOfName(key) orelse return null).value;
        return &self.slots[self.shape.slotOf(key) orelse return null];
    }

    pub fn get(self: *const Table, key: Value) Value {
        self.shape.prepareSearch();
        return (self.find(key) orelse return .nil).*;
    }

    /// `get`, for a key that `isName`.
    pub fn getName(self: *const Table, key: Value) Value {
        if (self.isDictionary()) return self.getInDictionary(key);

        self.shape.prepareSearch();
        return self.slots[self.shape.slotOf(key) orelse return .nil];
    }

    /// `getName`, for a table that `isDictionary`.
    pub inline fn getInDictionary(self: *const Table, key: Value) Value {
        return self.hash.entryAt(self.hash.indexOfName(key) orelse return .nil).value;
    }

    pub inline fn getInt(self: *const Table, index: i64) Value {
        return if (self.covers(Value.int(index))) self.item(Value.int(index)).* else self.get(rt.Integer.box(index));
    }

    pub inline fn setInt(self: *Table, index: i64, value: Value) void {
        if (!self.covers(Value.int(index))) return self.set(rt.Integer.box(index), value);
        self.item(Value.int(index)).* = value;
    }

    /// For a key that the program has computed.
    pub fn set(self: *Table, key: Value, value: Value) void {
        self.shape.prepareSearch();
        if (self.find(key)) |place| {
            place.* = value;
        } else if (value != .nil) {
            self.add(key, value);
        }
    }

    /// For a name that stands in the source.
    pub fn setNamed(self: *Table, key: Value, value: Value) void {
        const is_new = isName(key) and !self.isDictionary() and self.shape.slotOf(key) == null;
        if (is_new and self.shape.count < max_named_slots) return self.extend(self.shape.with(key), value);
        self.set(key, value);
    }

    /// Moves to a successor of its shape.
    pub inline fn extend(self: *Table, shape: *rt.Shape, value: Value) void {
        const slot = rt.fixed(&shape.count) - 1;
        if (slot == self.slotCapacity()) {
            rt.rare();
            self.growSlots(2 * slot + 3);
        }
        self.slots[slot] = value;
        self.shape = shape;
    }

    /// For a key that `find` does not find.
    pub fn add(self: *Table, key: Value, value: Value) void {
        if (isName(key) and !self.isDictionary()) {
            const shape = self.shape;
            if (shape.successor(key)) |next| return self.extend(next, value);
            if (shape.count < max_computed_slots and shape.successors.length < max_computed_branches) {
                return self.extend(shape.with(key), value);
            }
            self.becomeDictionary();
        }

        if (key == Value.int(self.array_capacity + 1) and self.hash.used == 0 and self.isDense()) {
            self.growArray(@max(2 * self.array_capacity, 3));
        } else if (self.hash.isFull()) {
            @import("table_balance.zig").rebalance(self, key);
        }
        if (self.covers(key)) self.item(key).* = value else self.hash.add(key, value);
    }

    /// A queue leaves `nil`s behind it, and must not make the array grow for ever.
    fn isDense(self: *const Table) bool {
        const capacity = self.array_capacity;
        return capacity < 8 or (self.array[capacity / 2] != .nil and self.array[capacity - 1] != .nil);
    }

    noinline fn growSlots(self: *Table, capacity: u32) void {
        const store = rt.Values.atLeast(capacity);
        copyValues(store.items(), self.usedSlots());
        self.slots = store.items();
        self.header.count = @intCast(self.header.count & watched | store.length);
    }

    /// The caller sees to any keys in `hash` that the array now covers.
    pub noinline fn growArray(self: *Table, capacity: u32) void {
        const store = rt.Values.atLeast(capacity);
        copyValues(store.items(), self.array[0..self.array_capacity]);
        fillNil(store.slice()[self.array_capacity..]);
        self.array = store.items();
        self.array_capacity = store.length;
    }

    /// For a table that is known to gain names for as long as it lives, which would leave cases behind with each shape.
    pub noinline fn becomeDictionary(self: *Table) void {
        if (self.hash == roots.no_entries) self.hash = rt.Map.create();
        self.hash.rebuild(self.hash.length + self.shape.count + 1);

        for (self.usedSlots(), 0..) |value, slot| {
            if (value != .nil) self.hash.add(self.shape.keyAt(slot), value);
        }
        self.shape = roots.dictionary_shape;
        self.slots = rt.heap.after(Value, self);
        self.header.count &= watched;
    }

    /// An integer `n` such that `n` is there, or is 0, and `n + 1` is not.
    pub inline fn border(self: *Table) i64 {
        return self.nearBorder() orelse @import("table_balance.zig").findBorder(self);
    }

    /// The same, if it is in the array and at most one away from the last.
    pub inline fn nearBorder(self: *Table) ?u32 {
        var end = self.border_hint;
        if (end > self.array_capacity) return null;

        if (end > 0 and self.array[end - 1] == .nil) {
            end -= 1;
            if (end > 0 and self.array[end - 1] == .nil) return null;
            self.border_hint = end;
            return end;
        }
        if (end < self.array_capacity) {
            if (self.array[end] == .nil) return end;
            end += 1;
            if (end < self.array_capacity and self.array[end] != .nil) return null;
            self.border_hint = end;
        }
        return if (end < self.array_capacity or self.hash.used == 0) end else null;
    }

    /// Makes the array cover the integers up to `capacity`.
    pub inline fn reserveArray(self: *Table, capacity: u32) void {
        if (capacity > self.array_capacity) @import("table_balance.zig").widenArray(self, capacity);
    }

    /// The first key at or after a position. A traversal starts at 0, and goes through the array, slots and hash.
    pub fn nextFrom(self: *const Table, start: u32) ?Position {
        const found = self.firstFrom(start);
        const end = if (found) |position| position.next else self.array_capacity + self.shape.count + self.hash.used;
        rt.work.spendOnItems(end -| start);
        return found;
    }

    inline fn firstFrom(self: *const Table, start: u32) ?Position {
        var at = start;
        while (at < self.array_capacity) : (at += 1) {
            if (self.array[at] != .nil) return .{ .key = Value.int(at + 1), .value = self.array[at], .next = at + 1 };
        }

        const hash_start = self.array_capacity + self.shape.count;
        while (at < hash_start) : (at += 1) {
            const slot = at - self.array_capacity;
            const value = self.slots[slot];
            if (value != .nil) return .{ .key = self.shape.keyAt(slot), .value = value, .next = at + 1 };
        }
        while (at < hash_start + self.hash.used) : (at += 1) {
            const entry = self.hash.entryAt(at - hash_start);
            if (entry.value != .nil) return .{ .key = entry.key, .value = entry.value, .next = at + 1 };
        }
        return null;
    }

    /// Whether `position` is the one after `key`, which is not in the array.
    pub inline fn isJustBefore(self: *const Table, position: u32, key: Value) bool {
        const slot = position -% 1 -% self.array_capacity;
        if (slot < self.shape.count) return self.shape.keyAt(slot) == key;

        const index = slot -% self.shape.count;
        return index < self.hash.used and self.hash.entryAt(index).key == key;
    }

    /// The position after a key, or null if the table has never had it.
    pub fn positionAfter(self: *const Table, key: Value) ?u32 {
        if (self.covers(key)) return key.payload();
        if (isName(key) and !self.isDictionary()) {
            self.shape.prepareSearch();
            return self.array_capacity + 1 + (self.shape.slotOf(key) orelse return null);
        }
        return self.array_capacity + self.shape.count + 1 + (self.hash.indexOf(key) orelse return null);
    }

    pub fn trace(self: *Table) void {
        if (@intFromPtr(self.shape) == 0) return;

        rt.gc.markObject(self.shape);
        rt.gc.markObject(self.delegate);
        self.keepStore(self.slots);
        self.keepStore(self.array);

        var weakness = rt.lifetimes.weaknessOf(self);
        const is_weak = weakness.keys or weakness.values;
        if (is_weak and !rt.lifetimes.settleLater(self)) weakness = .{};
        if (!weakness.values) {
            rt.gc.markAll(self.usedSlots());
            rt.gc.markAll(self.array[0..self.array_capacity]);
        }
        if (self.hash != roots.no_entries) self.traceHash(weakness, is_weak);
    }

    inline fn keepStore(self: *Table, values: [*]Value) void {
        const offset = @intFromPtr(values) -% @intFromPtr(self);
        const pages = @import("pages.zig");
        if (offset > pages.Page.of(@intFromPtr(self)).cell_bytes) rt.gc.markShallow(rt.Values.owning(values));
    }

    /// A key that has been cleared is held weakly, and goes when nothing else has it.
    fn traceHash(self: *Table, weakness: rt.lifetimes.Weakness, is_listed: bool) void {
        rt.gc.markShallow(self.hash);
        rt.gc.markShallow(self.hash.entries);
        rt.gc.markShallow(self.hash.links);

        var will_settle = is_listed and (weakness.keys or weakness.values);
        for (self.hash.usedEntries()) |entry| {
            if (entry.value == .nil and entry.key.isObject()) {
                will_settle = will_settle or rt.lifetimes.settleLater(self);
                if (will_settle) continue;
            }
            if (!weakness.keys) rt.gc.mark(entry.key);
            if (!weakness.keys and !weakness.values) rt.gc.mark(entry.value);
        }
    }
};

noinline fn fillNil(values: []Value) void {
    for (values) |*value| value.* = .nil;
}

comptime {
    @import("compiler.zig").expectLayout(Table, rt.layout.Layout.Table);
}
