//! Objects whose fields are known when their class is made.

const rt = @import("runtime.zig");
const Value = rt.Value;

pub const Class = extern struct {
    pub const kind = rt.Kind.class;

    header: rt.heap.Header,
    /// The class of the class, which has its static methods.
    meta: ?*Class,
    super: ?*Class,
    /// Its own methods: functions, by interned or other strings.
    methods: *rt.Map,
    name: Value,
    /// The language's own.
    data: Value,
    /// With those that it inherits.
    field_count: u32,
    /// Whether two instances with the same bits in their fields are one key.
    compares_by_fields: bool,
    /// The language's own.
    flags: u8,

    pub const max_fields = 0xffff;

    pub fn create(name: Value, super: ?*Class, own_fields: u32) *Class {
        const methods = rt.Map.create();
        const self = rt.heap.create(Class, 0, 0);
        self.super = super;
        self.methods = methods;
        self.name = name;
        self.data = .nil;
        self.field_count = own_fields + if (super) |class| class.field_count else 0;
        return self;
    }

    /// Cases remember what this finds, so a class must have all its methods before it is used.
    pub fn find(self: *const Class, name: Value) ?*rt.Function {
        var next: ?*const Class = self;
        while (next) |class| : (next = class.super) {
            if (class.methods.get(name).to(rt.Function)) |method| return method;
        }
        return null;
    }

    pub fn inherits(self: *const Class, ancestor: *const Class) bool {
        var next: ?*const Class = self;
        while (next) |class| : (next = class.super) {
            if (class == ancestor) return true;
        }
        return false;
    }

    pub fn trace(self: *Class) void {
        rt.gc.markObject(self.meta);
        rt.gc.markObject(self.super);
        rt.gc.markObject(self.methods);
        rt.gc.mark(self.name);
        rt.gc.mark(self.data);
    }
};

/// An instance. Its header counts its fields.
pub const Record = extern struct {
    pub const kind = rt.Kind.record;

    header: rt.heap.Header,
    class: *Class,

    /// Its fields are `nil`.
    pub inline fn create(class: *Class) *Record {
        const count = rt.fixed(&class.field_count);
        const self = blank(class, count);
        inline for (0..4) |index| {
            if (index < count) self.fields()[index] = .nil;
        }
        if (count > 4) self.clearFrom(4);
        return self;
    }

    /// For a caller that sets every field.
    pub inline fn blank(class: *Class, count: u32) *Record {
        const self = rt.heap.create(Record, count * @sizeOf(Value), @intCast(count));
        self.class = class;
        return self;
    }

    pub inline fn classOf(self: *const Record) *Class {
        return rt.fixed(&self.class);
    }

    pub inline fn fields(self: *const Record) [*]Value {
        return rt.heap.after(Value, self);
    }

    pub inline fn slice(self: *const Record) []Value {
        return self.fields()[0..self.header.count];
    }

    noinline fn clearFrom(self: *Record, first: u32) void {
        for (self.slice()[first..]) |*field| field.* = .nil;
    }

    pub fn trace(self: *Record) void {
        rt.gc.markObject(self.class);
        rt.gc.markAll(self.slice());
    }
};

comptime {
    @import("compiler.zig").expectLayout(Class, rt.layout.Layout.Class);
    @import("compiler.zig").expectLayout(Record, rt.layout.Layout.Record);
}
