//! Which names a table has, and the slot of each. Tables that got the same names in the same order share one.

const rt = @import("runtime.zig");
const Value = rt.Value;

/// Up to this many keys, looking through them is as quick as hashing.
const max_scanned = 8;
/// A tree keeps all its branches alive, so after this many shapes new tables start another, and the old one can die.
const shapes_per_tree = 20_000;

pub const Shape = extern struct {
    pub const kind = rt.Kind.shape;

    header: rt.heap.Header,
    count: u32,
    /// Interned strings. A shape shares them with its first successor, which writes the next one after them.
    keys: *rt.Values,
    /// Shapes, by the key that leads to each.
    successors: *rt.Map,
    /// Slots by key, made on first need.
    index: ?*rt.Map,
    /// The bits that `markKey` has given to any of its keys.
    marks: u32,

    /// Lets `mayHave` ask for an interned string. It is for a language's start, before any table has the key.
    pub fn markKey(key: Value, mark: u16) void {
        key.as(rt.String).header.count |= mark;
    }

    /// False shows that none of the keys with that mark is there, whichever shape this is.
    pub inline fn mayHave(self: *const Shape, mark: u16) bool {
        return rt.fixed(&self.marks) & mark != 0;
    }

    /// It stands for any keys.
    pub fn createForDictionaries() *Shape {
        const self = createEmpty();
        self.marks = 0xffff;
        return self;
    }

    pub fn createEmpty() *Shape {
        return create(rt.state.roots.no_values, 0);
    }

    fn create(keys: *rt.Values, count: u32) *Shape {
        const self = rt.heap.create(Shape, 0, 0);
        self.count = count;
        self.keys = keys;
        self.successors = rt.state.roots.no_entries;
        return self;
    }

    pub inline fn keyAt(self: *const Shape, slot: u32) Value {
        return self.keys.items()[slot];
    }

    /// It never allocates, so the collector can use it.
    pub fn slotOf(self: *const Shape, key: Value) ?u32 {
        if (self.index) |index| return index.indexOfName(key);

        for (self.keys.items()[0..self.count], 0..) |each, slot| {
            if (each == key) return slot;
        }
        return null;
    }

    /// For a shape that is searched often.
    pub inline fn prepareSearch(self: *Shape) void {
        if (self.count > max_scanned and self.index == null) self.makeIndex();
    }

    noinline fn makeIndex(self: *Shape) void {
        // A shape that a growing table only passes through is not worth one.
        self.header.count += 1;
        if (self.header.count < max_scanned) return;

        const index = rt.Map.create();
        index.rebuild(self.count);
        for (self.keys.items()[0..self.count]) |key| index.add(key, .nil);
        self.index = index;
    }

    pub fn successor(self: *const Shape, key: Value) ?*Shape {
        return self.successors.get(key).to(Shape);
    }

    /// The shape with one more key.
    pub fn with(self: *Shape, key: Value) *Shape {
        if (self.successor(key)) |known| return known;

        var keys = self.keys;
        if (self.count == keys.length or keys.items()[self.count] != Value.int(0)) {
            keys = rt.Values.atLeast(self.count + self.count / 2 + 1);
            @import("storage.zig").copyValues(keys.items(), self.keys.items()[0..self.count]);
        }
        keys.items()[self.count] = key;

        const next = create(keys, self.count + 1);
        next.marks = self.marks | key.as(rt.String).header.count;
        if (self.successors == rt.state.roots.no_entries) self.successors = rt.Map.create();
        self.successors.put(key, Value.of(next));

        rt.state.shapes_made +%= 1;
        if (rt.state.shapes_made % shapes_per_tree == 0) rt.state.roots.empty_shape = createEmpty();
        return next;
    }

    pub fn trace(self: *Shape) void {
        rt.gc.markObject(self.keys);
        rt.gc.markObject(self.successors);
        rt.gc.markObject(self.index);
    }
};
