const rt = @import("runtime.zig");
const copyValues = @import("storage.zig").copyValues;
const Value = rt.Value;

pub const List = extern struct {
    pub const kind = rt.Kind.list;

    header: rt.heap.Header,
    length: u32,
    /// What lies beyond `length` is not an object, so it keeps nothing alive.
    store: *rt.Values,

    pub inline fn create(capacity: u32) *List {
        const store = if (capacity == 0) rt.state.roots.no_values else rt.Values.create(capacity);
        const self = rt.heap.create(List, 0, 0);
        self.store = store;
        return self;
    }

    pub fn from(values: []const Value) *List {
        const self = create(values.len);
        copyValues(self.items(), values);
        self.length = values.len;
        return self;
    }

    /// Valid until the list next grows.
    pub inline fn items(self: *const List) [*]Value {
        return self.store.items();
    }

    pub inline fn slice(self: *const List) []Value {
        return self.items()[0..self.length];
    }

    pub inline fn append(self: *List, value: Value) void {
        const length = self.length;
        if (length == rt.fixed(&self.store.length)) self.reserve(length + 1);
        self.items()[length] = value;
        self.length = length + 1;
    }

    pub fn appendSlice(self: *List, values: []const Value) void {
        self.reserve(self.length + values.len);
        copyValues(self.items() + self.length, values);
        self.length += values.len;
    }

    pub fn insert(self: *List, index: u32, value: Value) void {
        rt.work.spendOnBytes((self.length - index) * @sizeOf(Value));
        self.append(value);

        const values = self.items();
        var at = self.length - 1;
        while (at > index) : (at -= 1) values[at] = values[at - 1];
        values[index] = value;
    }

    pub fn removeAt(self: *List, index: u32) Value {
        const removed = self.items()[index];
        copyValues(self.items() + index, self.slice()[index + 1 ..]);
        self.length -= 1;
        self.items()[self.length] = .nil;
        return removed;
    }

    pub fn clear(self: *List) void {
        self.length = 0;
        self.store = rt.state.roots.no_values;
    }

    /// For a list that has been shortened by setting its length.
    pub fn forgetRemoved(self: *List) void {
        if (self.length == 0) return self.clear();
        for (self.store.slice()[self.length..]) |*value| value.* = .nil;
    }

    pub noinline fn reserve(self: *List, capacity: u32) void {
        if (capacity <= self.store.length) return;

        const store = rt.Values.atLeast(@max(capacity, 2 * self.length, 4));
        copyValues(store.items(), self.slice());
        self.store = store;
    }

    pub fn trace(self: *List) void {
        rt.gc.markObject(self.store);
    }
};

comptime {
    @import("compiler.zig").expectLayout(List, rt.layout.Layout.List);
}
