const rt = @import("runtime.zig");
const hir = @import("compiler.zig");
const Value = rt.Value;

/// An integer of 64 bits that does not fit in a value. One that does fit is never boxed.
pub const Integer = extern struct {
    pub const kind = rt.Kind.integer;

    header: rt.heap.Header,
    value: i64,

    pub inline fn box(number: i64) Value {
        if (Value.int(number).isInt()) return Value.int(number);
        rt.rare();
        return boxLarge(number);
    }

    pub fn boxLarge(number: i64) Value {
        const self = rt.heap.create(Integer, 0, 0);
        self.value = number;
        return Value.of(self);
    }

    /// Boxed or not.
    pub inline fn holds(value: Value) bool {
        return value.isInt() or value.is(Integer);
    }

    /// The number, where specialised code has just boxed it. A box that is read only in this way is never made.
    pub inline fn known(value: Value) ?i64 {
        return if (hir.@"any.has_known_integer"(value.bits())) hir.@"any.known_integer"(value.bits()) else null;
    }

    pub inline fn unbox(value: Value) i64 {
        return if (value.isInt()) value.asInt() else rt.fixed(&value.as(Integer).value);
    }
};

comptime {
    hir.expectLayout(Integer, rt.layout.Layout.Integer);
}
