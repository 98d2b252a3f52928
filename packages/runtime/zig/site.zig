//! Inline caches. A site's chain of cases both speeds up baseline code and tells the specialiser what to expect.
//!
//! A case is a struct of constants with a function `run`, which tests its guards and either does the work or gives up:
//!
//!     const AddFloats = struct {
//!         pub fn run(case: *const Case, a: Value, b: Value, c: Value) Value {
//!             if (!a.isFloat() or !b.isFloat()) return case.miss(a, b, c);
//!             return Value.float(a.asFloat() + b.asFloat());
//!         }
//!     };
//!
//!     pub fn @"+"(site: *Site, a: Value, b: Value, c: Value) Value {
//!         if (a.isFloat() and b.isFloat()) return site.attach(AddFloats{}).operate(a, b, c);
//!         ...
//!
//! At the site of a call, `run` is `fn (Call) Value`, and gives up with `call.case().missCall(call)`.

const rt = @import("runtime.zig");
const Call = rt.Call;
const Value = rt.Value;

/// Beyond this many, walking the chain costs more than a look-up.
const max_cases = 8;

const Operation = *const fn (*const Case, Value, Value, Value) Value;

pub const Site = extern struct {
    first: *const Case,
    handler: usize,
    case_count: u16,
    /// Whether the end of the chain is expected to be reached.
    is_open: bool,
    note: ?[*:0]const u8,
    key: Value,

    /// A hook attaches nothing more once this is true.
    pub inline fn isFull(self: *const Site) bool {
        return self.case_count >= max_cases;
    }

    /// Puts a case first. Its fields are values, pointers to objects, integers of up to 32 bits, or arrays of those.
    pub fn attach(self: *Site, constants: anytype) *const Case {
        const T = @TypeOf(constants);
        const case = self.prepend(@intFromPtr(&T.run), comptime slotCount(T));
        writeSlots(case.slots(), constants);
        return case;
    }

    /// For a hook that does the work itself this time, so that specialised code keeps a way to it.
    pub inline fn open(self: *Site) void {
        self.is_open = true;
    }

    /// The same, for a hook that has looked for a case in vain. That counts towards `isFull`.
    pub inline fn passOver(self: *Site) void {
        self.case_count +|= 1;
        self.open();
    }

    /// Puts a function that handles everything in place of the hook. The cases stay in front of it.
    pub inline fn settle(self: *Site, handler: anytype) void {
        self.handler = @intFromPtr(handler);
        self.open();
    }

    noinline fn prepend(self: *Site, handler: usize, count: u16) *Case {
        const case = rt.heap.create(Case, @as(u32, count) * @sizeOf(Value), count);
        case.handler = handler;
        case.next = self.first;
        case.site = self;
        self.first = case;
        self.case_count +|= 1;
        return case;
    }

    pub fn trace(self: *const Site) void {
        rt.gc.mark(self.key);
        if (@intFromPtr(self.first) != @intFromPtr(self)) rt.gc.markObject(self.first);
    }
};

/// Its header counts the values that follow it. The last `next` is the site, which has its handler in the same place.
pub const Case = extern struct {
    pub const kind = rt.Kind.case;

    header: rt.heap.Header,
    handler: usize,
    next: *const Case,
    site: *Site,

    pub inline fn operate(self: *const Case, a: Value, b: Value, c: Value) Value {
        return @as(Operation, @ptrFromInt(rt.fixed(&self.handler)))(self, a, b, c);
    }

    pub inline fn dispatch(self: *const Case, call: Call) Value {
        return call.pass(self, @ptrFromInt(rt.fixed(&self.handler)));
    }

    pub inline fn miss(self: *const Case, a: Value, b: Value, c: Value) Value {
        return rt.fixed(&self.next).operate(a, b, c);
    }

    pub inline fn missCall(self: *const Case, call: Call) Value {
        return rt.fixed(&self.next).dispatch(call);
    }

    /// What was given to `attach`.
    pub inline fn read(self: *const Case, comptime T: type) T {
        return readSlots(T, self.slots());
    }

    /// One of them, if they were all the size of a `T`. It spares a long case the loads beyond a guard that fails.
    pub inline fn readAt(self: *const Case, comptime T: type, comptime index: u32) T {
        return readSlots(T, self.slots() + index * slotCount(T));
    }

    pub inline fn owner(self: *const Case) *Site {
        return rt.fixed(&self.site);
    }

    pub inline fn key(self: *const Case) Value {
        return rt.fixed(&self.owner().key);
    }

    inline fn slots(self: *const Case) [*]Value {
        return rt.heap.after(Value, self);
    }

    pub fn trace(self: *Case) void {
        if (@intFromPtr(self.next) != @intFromPtr(self.site)) rt.gc.markObject(self.next);
        rt.gc.markAll(self.slots()[0..self.header.count]);
    }
};

fn slotCount(comptime T: type) comptime_int {
    switch (@typeInfo(T)) {
        .array => |array| return array.len * slotCount(array.child),
        .@"struct" => |info| {
            var count = 0;
            for (info.fields) |field| count += slotCount(field.type);
            return count;
        },
        else => return 1,
    }
}

inline fn writeSlots(slots: [*]Value, item: anytype) void {
    const T = @TypeOf(item);
    switch (@typeInfo(T)) {
        .array => |array| inline for (0..array.len) |index| {
            writeSlots(slots + index * slotCount(array.child), item[index]);
        },
        .@"struct" => |info| {
            comptime var offset = 0;
            inline for (info.fields) |field| {
                writeSlots(slots + offset, @field(item, field.name));
                offset += slotCount(field.type);
            }
        },
        .pointer => slots[0] = Value.of(item),
        .int => slots[0] = Value.int(item),
        else => slots[0] = item,
    }
}

inline fn readSlots(comptime T: type, slots: [*]Value) T {
    var item: T = undefined;
    switch (@typeInfo(T)) {
        .array => |array| inline for (0..array.len) |index| {
            item[index] = readSlots(array.child, slots + index * slotCount(array.child));
        },
        .@"struct" => |info| {
            comptime var offset = 0;
            inline for (info.fields) |field| {
                @field(item, field.name) = readSlots(field.type, slots + offset);
                offset += slotCount(field.type);
            }
        },
        .pointer, .int => item = rt.fixed(@as(*const T, @ptrCast(slots))),
        else => item = rt.fixed(&slots[0]),
    }
    return item;
}

comptime {
    @import("compiler.zig").expectLayout(Site, rt.layout.Layout.Site);
    @import("compiler.zig").expectLayout(Case, rt.layout.Layout.Case);
}
