//! Functions, guest and native, and the one way to call them.

const rt = @import("runtime.zig");
const Value = rt.Value;

const direct = rt.layout.DIRECT_ARGUMENTS;

/// The parameters of every function. The struct is passed as its fields, so a native one is `fn (Call) Value`.
pub const Call = extern struct {
    /// The function, or at a site the `Site` or `Case` that is being asked.
    target: *anyopaque,
    count: u32,
    /// The object of a method call. In a plain call it is what was called.
    receiver: Value,
    /// The first arguments, `nil` where there are fewer. The rest are in `transfer.values()`.
    a: Value = .nil,
    b: Value = .nil,
    c: Value = .nil,
    d: Value = .nil,

    /// `nil` beyond the last. One after the fourth must be read before anything else is called.
    pub inline fn arg(self: Call, index: u32) Value {
        if (index == 0) return self.a;
        if (index == 1) return self.b;
        if (index == 2) return self.c;
        if (index == 3) return self.d;
        return if (index < self.count) rt.transfer.values()[index] else .nil;
    }

    /// All the arguments, valid until the next call. `rest` keeps them for longer.
    pub fn spill(self: Call) []Value {
        rt.transfer.values()[0..direct].* = .{ self.a, self.b, self.c, self.d };
        return rt.transfer.values()[0..self.count];
    }

    pub fn rest(self: Call, from: u32) *rt.Values {
        if (from >= self.count) return rt.state.roots.no_values;

        const values = rt.Values.create(self.count - from);
        @import("storage.zig").copyValues(values.items(), self.spill()[from..]);
        return values;
    }

    /// A call with the first `count` of `transfer.values()`.
    pub fn gathered(target: *anyopaque, receiver: Value, count: u32) Call {
        const values = rt.transfer.values();
        return .{
            .target = target,
            .count = count,
            .receiver = receiver,
            .a = if (count > 0) values[0] else .nil,
            .b = if (count > 1) values[1] else .nil,
            .c = if (count > 2) values[2] else .nil,
            .d = if (count > 3) values[3] else .nil,
        };
    }

    pub inline fn function(self: Call) *Function {
        return @ptrCast(@alignCast(self.target));
    }

    pub inline fn site(self: Call) *rt.Site {
        return @ptrCast(@alignCast(self.target));
    }

    pub inline fn case(self: Call) *const rt.Case {
        return @ptrCast(@alignCast(self.target));
    }

    /// Gives the same arguments to `code`, with another target.
    pub inline fn pass(self: Call, target: anytype, code: Code) Value {
        var next = self;
        next.target = @ptrFromInt(@intFromPtr(target));
        return code(next);
    }
};

pub const Code = *const fn (Call) Value;

pub const Prototype = extern struct {
    code: Code,
    anchor: usize = 0,
    parameter_count: u16 = 0,
    capture_count: u16 = 0,
    is_variadic: bool = true,
};

/// A closure. Its header counts its captures.
pub const Function = extern struct {
    pub const kind = rt.Kind.function;

    header: rt.heap.Header,
    code: Code,
    prototype: *const Prototype,
    anchor: usize,

    pub inline fn create(prototype: *const Prototype, capture_count: u32) *Function {
        const self = rt.heap.create(Function, capture_count * @sizeOf(Value), @intCast(capture_count));
        self.code = rt.fixed(&prototype.code);
        self.prototype = prototype;
        self.anchor = rt.fixed(&prototype.anchor);
        return self;
    }

    /// Native code, which reads what it has captured through `call.function()`.
    pub noinline fn native(code: Code, captured: []const Value) *Function {
        const self = create(&native_prototype, captured.len);
        self.code = code;
        for (captured, 0..) |value, index| self.captures()[index] = value;
        return self;
    }

    /// The closure that has the code in that table slot, unless the heap holds none or several. It searches the whole
    /// heap, so it is for debugging.
    pub noinline fn onlyWith(slot: usize) ?*Function {
        var found: ?*Function = null;
        var next = rt.state.heap.pages;
        while (next) |page| : (next = page.next) {
            var at = page.start();
            while (at < page.used) : (at += page.cell_bytes) {
                const cell: *Function = @ptrFromInt(at);
                if (cell.header.kind != kind or @intFromPtr(cell.code) != slot) continue;
                if (found != null) return null;
                found = cell;
            }
        }
        return found;
    }

    pub inline fn isNative(self: *const Function) bool {
        return rt.fixed(&self.anchor) == 0;
    }

    pub inline fn captures(self: *const Function) [*]Value {
        return rt.heap.after(Value, self);
    }

    /// Calls it with the receiver and arguments of `call`. The result may be `several`.
    pub inline fn forward(self: *const Function, call: Call) Value {
        return call.pass(self, rt.fixed(&self.code));
    }

    /// `args` is a tuple of at most four values.
    pub inline fn invoke(self: *const Function, receiver: Value, args: anytype) Value {
        var call = Call{ .target = undefined, .count = args.len, .receiver = receiver };
        inline for (args, "abcd"[0..args.len]) |value, name| @field(call, &.{name}) = value;
        return self.forward(call);
    }

    pub fn trace(self: *Function) void {
        rt.gc.markAnchor(self.anchor);
        rt.gc.markAll(self.captures()[0..self.header.count]);
    }
};

/// Shared by all native functions, which have their code in themselves alone.
const native_prototype = Prototype{ .code = &noCode };

fn noCode(_: Call) Value {
    unreachable;
}

comptime {
    @import("compiler.zig").expectLayout(Prototype, rt.layout.Layout.Prototype);
    @import("compiler.zig").expectLayout(Function, rt.layout.Layout.Function);
}
