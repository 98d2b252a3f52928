//! Dynamic values. packages/hir/dynamic/layout.ts explains their bits.

const layout = @import("layout");
const hir = @import("compiler.zig");

pub const Kind = enum(u8) {
    /// In a header, it marks a free cell.
    nil = layout.Kind.nil,
    boolean = layout.Kind.boolean,
    absent = layout.Kind.absent,
    several = layout.Kind.several,
    string = layout.Kind.string,
    integer = layout.Kind.integer,
    list = layout.Kind.list,
    map = layout.Kind.map,
    table = layout.Kind.table,
    record = layout.Kind.record,
    class = layout.Kind.class,
    function = layout.Kind.function,
    fiber = layout.Kind.fiber,
    host = layout.Kind.host,
    cell = layout.Kind.cell,
    values = layout.Kind.values,
    bytes = layout.Kind.bytes,
    shape = layout.Kind.shape,
    case = layout.Kind.case,
    unit = layout.Kind.unit,

    pub inline fn tag(self: Kind) u32 {
        return layout.TAG_BASE + @as(u32, @intFromEnum(self));
    }
};

/// `==` compares bits. `same` also knows the objects that are equal by their contents.
pub const Value = enum(u64) {
    nil = layout.NIL,
    no = layout.FALSE,
    yes = layout.TRUE,
    absent = layout.ABSENT,
    _,

    /// The one NaN that is safe to make from bits.
    pub const nan: Value = @enumFromInt(0x7ff8_0000_0000_0000 + layout.FLOAT_OFFSET);

    pub inline fn make(comptime which: Kind, low: u32) Value {
        return @enumFromInt(hir.@"any.make"(comptime @as(u64, which.tag()) << 32, low));
    }

    /// `object` points to a struct that declares its `kind`.
    pub inline fn of(object: anytype) Value {
        return make(@typeInfo(@TypeOf(object)).pointer.child.kind, @intFromPtr(object));
    }

    pub inline fn boolean(condition: bool) Value {
        return make(.boolean, @intFromBool(condition));
    }

    /// For what arithmetic gives. A float that was made from bits goes through `foreignFloat`.
    pub inline fn float(number: f64) Value {
        return @enumFromInt(hir.@"any.from_float"(number));
    }

    pub inline fn foreignFloat(number: f64) Value {
        return if (number == number) float(number) else nan;
    }

    /// `number` must fit in 49 bits. `Integer.box` takes any.
    pub inline fn int(number: i64) Value {
        return @enumFromInt(@as(u64, @bitCast(number)));
    }

    pub inline fn bits(self: Value) u64 {
        return @intFromEnum(self);
    }

    pub inline fn tag(self: Value) u32 {
        return hir.@"any.tag"(self.bits());
    }

    pub inline fn payload(self: Value) u32 {
        return hir.@"any.payload"(self.bits());
    }

    /// Of anything but an unboxed number.
    pub inline fn kind(self: Value) Kind {
        return @enumFromInt(@as(u8, @truncate(self.tag())));
    }

    pub inline fn hasKind(self: Value, comptime which: Kind) bool {
        return self.tag() == comptime which.tag();
    }

    pub inline fn isObject(self: Value) bool {
        const first = layout.TAG_BASE + layout.FIRST_OBJECT_KIND;
        return self.tag() -% first < 256 - layout.FIRST_OBJECT_KIND;
    }

    pub inline fn isTruthy(self: Value) bool {
        return hir.@"any.is_truthy"(self.bits());
    }

    /// An unboxed one. See `Integer` for the rest.
    pub inline fn isInt(self: Value) bool {
        return hir.@"any.is_int"(self.bits());
    }

    pub inline fn isFloat(self: Value) bool {
        return hir.@"any.is_float"(self.bits());
    }

    pub inline fn asInt(self: Value) i64 {
        return @bitCast(self.bits());
    }

    pub inline fn asFloat(self: Value) f64 {
        return hir.@"any.to_float"(self.bits());
    }

    pub inline fn is(self: Value, comptime T: type) bool {
        return self.hasKind(T.kind);
    }

    /// Unchecked.
    pub inline fn as(self: Value, comptime T: type) *T {
        return @ptrFromInt(self.payload());
    }

    pub inline fn to(self: Value, comptime T: type) ?*T {
        return if (self.is(T)) self.as(T) else null;
    }

    pub inline fn same(self: Value, other: Value) bool {
        return self == other or (self.tag() == other.tag() and @import("hashing.zig").sameContents(self, other));
    }
};
