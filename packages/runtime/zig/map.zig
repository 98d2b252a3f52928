//! A hash map that keeps the order of insertion. Entries lie in that order, and each bucket is a chain through them.

const rt = @import("runtime.zig");
const hashing = @import("hashing.zig");
const Value = rt.Value;

const min_capacity = 4;

pub const Map = extern struct {
    pub const kind = rt.Kind.map;
    pub const Entry = extern struct { key: Value, value: Value };

    header: rt.heap.Header,
    length: u32,
    used: u32,
    entries: *rt.Values,
    /// The head of each bucket, and then the successor of each entry. A link is an entry's index plus one, or 0.
    links: *rt.Bytes,
    /// One less than the capacity, which is a power of two. It is 0 when there is no room at all.
    mask: u32,

    pub fn create() *Map {
        const self = rt.heap.create(Map, 0, 0);
        self.clear();
        return self;
    }

    pub fn clear(self: *Map) void {
        self.length = 0;
        self.used = 0;
        self.mask = 0;
        self.entries = rt.state.roots.no_values;
        self.links = rt.state.roots.no_links;
    }

    pub inline fn entryAt(self: *const Map, index: u32) *Entry {
        return &rt.heap.after(Entry, self.entries)[index];
    }

    /// The key of one that has been removed is `absent`.
    pub inline fn usedEntries(self: *const Map) []Entry {
        return rt.heap.after(Entry, self.entries)[0..self.used];
    }

    /// The index of the first entry from `start` on that has not been removed.
    pub fn nextIndex(self: *const Map, start: u32) ?u32 {
        var index = start;
        while (index < self.used and self.entryAt(index).key == .absent) index += 1;
        rt.work.spendOnItems(index - start);
        return if (index < self.used) index else null;
    }

    pub fn indexOf(self: *const Map, key: Value) ?u32 {
        const link = self.search(key, hashing.of(key)).*;
        return if (link == 0) null else link - 1;
    }

    /// The same for an interned string, which has its hash and equals only itself.
    pub inline fn indexOfName(self: *const Map, key: Value) ?u32 {
        var link = self.head(key.as(rt.String).hash).*;
        var passed: u32 = 0;
        while (link != 0 and self.entryAt(link - 1).key != key) : (passed += 1) link = self.successor(link).*;
        rt.work.spend(passed);
        return if (link == 0) null else link - 1;
    }

    /// `absent` if it is not there.
    pub fn get(self: *const Map, key: Value) Value {
        const link = self.search(key, hashing.of(key)).*;
        return if (link == 0) .absent else self.entryAt(link - 1).value;
    }

    pub fn put(self: *Map, key: Value, value: Value) void {
        const hash = hashing.of(key);
        const link = self.search(key, hash).*;
        if (link != 0) {
            self.entryAt(link - 1).value = value;
            return;
        }

        if (self.isFull()) self.rebuild(2 * self.length);
        self.addHashed(key, value, hash);
    }

    /// Gives the value, or `absent`.
    pub fn remove(self: *Map, key: Value) Value {
        const link = self.search(key, hashing.of(key));
        if (link.* == 0) return .absent;

        const entry = self.entryAt(link.* - 1);
        const value = entry.value;
        link.* = self.successor(link.*).*;
        entry.* = .{ .key = .absent, .value = .nil };
        self.length -= 1;
        if (self.length == 0 and self.mask >= 64) self.clear();
        return value;
    }

    pub inline fn isFull(self: *const Map) bool {
        return self.mask == 0 or self.used > self.mask;
    }

    /// For a key that is not there, in a map that is not full.
    pub fn add(self: *Map, key: Value, value: Value) void {
        self.addHashed(key, value, hashing.of(key));
    }

    /// Closes the gaps, and leaves room for `wanted` entries in all.
    pub noinline fn rebuild(self: *Map, wanted: u32) void {
        const capacity = @as(u32, 1) << @intCast(32 - @clz(@max(wanted, min_capacity) - 1));
        const links = rt.Bytes.create(rt.heap.bytesFor(capacity, 2 * @sizeOf(u32)));
        const entries = rt.Values.create(2 * capacity);
        const old = self.usedEntries();

        self.entries = entries;
        self.links = links;
        self.mask = capacity - 1;
        self.length = 0;
        self.used = 0;
        for (old) |entry| {
            if (entry.key != .absent) self.add(entry.key, entry.value);
        }
    }

    inline fn head(self: *const Map, hash: u32) *u32 {
        return &rt.heap.after(u32, self.links)[hash & self.mask];
    }

    inline fn successor(self: *const Map, link: u32) *u32 {
        return &rt.heap.after(u32, self.links)[self.mask + link];
    }

    /// The link that leads to the key's entry, or the 0 that ends its chain. Keys can be chosen to collide, so a long
    /// chain counts as work.
    inline fn search(self: *const Map, key: Value, hash: u32) *u32 {
        var link = self.head(hash);
        var passed: u32 = 0;
        while (link.* != 0 and !key.same(self.entryAt(link.* - 1).key)) : (passed += 1) link = self.successor(link.*);
        rt.work.spend(passed);
        return link;
    }

    inline fn addHashed(self: *Map, key: Value, value: Value, hash: u32) void {
        const link = self.used + 1;
        const first = self.head(hash);
        self.entryAt(link - 1).* = .{ .key = key, .value = value };
        self.successor(link).* = first.*;
        first.* = link;
        self.used = link;
        self.length += 1;
    }

    pub fn trace(self: *Map) void {
        rt.gc.markObject(self.entries);
        rt.gc.markObject(self.links);
    }
};

comptime {
    @import("compiler.zig").expectLayout(Map, rt.layout.Layout.Map);
}
