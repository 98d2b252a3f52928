//! Types that the compiler and programs share. The compiler finds their fields by name.

pub const Signedness = enum { signed, unsigned };
pub const Endian = enum { big, little };
pub const OptimizeMode = enum { Debug, ReleaseSafe, ReleaseFast, ReleaseSmall };
pub const Mode = OptimizeMode;
pub const OutputMode = enum { Exe, Lib, Obj };
pub const CompilerBackend = enum(u64) { other, stage1, stage2_llvm, stage2_c, stage2_wasm, _ };
pub const AddressSpace = enum(u5) { generic };
pub const FloatMode = enum { strict, optimized };
pub const BranchHint = enum(u3) { none, likely, unlikely, cold, unpredictable };
pub const ReduceOp = enum { And, Or, Xor, Min, Max, Add, Mul };
pub const AtomicOrder = enum { unordered, monotonic, acquire, release, acq_rel, seq_cst };
pub const AtomicRmwOp = enum { Xchg, Add, Sub, And, Nand, Or, Xor, Max, Min };
pub const GlobalLinkage = enum { internal, strong, weak, link_once };
pub const SymbolVisibility = enum { default, hidden, protected };

pub const CallModifier = enum {
    auto,
    async_kw,
    never_tail,
    never_inline,
    no_async,
    always_tail,
    always_inline,
    compile_time,
};

pub const CallingConvention = enum(u8) {
    auto,
    @"async",
    naked,
    @"inline",
    c,

    pub const Unspecified: CallingConvention = .auto;
    pub const C: CallingConvention = .c;
    pub const Naked: CallingConvention = .naked;
    pub const Inline: CallingConvention = .@"inline";
};

pub const SourceLocation = struct {
    module: [:0]const u8,
    file: [:0]const u8,
    fn_name: [:0]const u8,
    line: u32,
    column: u32,
};

pub const StackTrace = struct {
    index: usize,
    instruction_addresses: []usize,
};

pub const ExportOptions = struct {
    name: []const u8,
    linkage: GlobalLinkage = .strong,
    section: ?[]const u8 = null,
    visibility: SymbolVisibility = .default,
};

pub const PrefetchOptions = struct {
    rw: Rw = .read,
    locality: u2 = 3,
    cache: Cache = .data,

    pub const Rw = enum(u1) { read, write };
    pub const Cache = enum(u1) { instruction, data };
};

pub const TypeId = @typeInfo(Type).@"union".tag_type.?;

pub const Type = union(enum) {
    type: void,
    void: void,
    bool: void,
    noreturn: void,
    int: Int,
    float: Float,
    pointer: Pointer,
    array: Array,
    @"struct": Struct,
    comptime_float: void,
    comptime_int: void,
    undefined: void,
    null: void,
    optional: Optional,
    error_union: ErrorUnion,
    error_set: ErrorSet,
    @"enum": Enum,
    @"union": Union,
    @"fn": Fn,
    @"opaque": Opaque,
    frame: Frame,
    @"anyframe": AnyFrame,
    vector: Vector,
    enum_literal: void,

    pub const Int = struct { signedness: Signedness, bits: u16 };
    pub const Float = struct { bits: u16 };
    pub const Optional = struct { child: type };
    pub const ErrorUnion = struct { error_set: type, payload: type };
    pub const Error = struct { name: [:0]const u8 };
    pub const ErrorSet = ?[]const Error;
    pub const Opaque = struct { decls: []const Declaration };
    pub const Frame = struct { function: *const anyopaque };
    pub const AnyFrame = struct { child: ?type };
    pub const Vector = struct { len: comptime_int, child: type };
    pub const Declaration = struct { name: [:0]const u8 };
    pub const ContainerLayout = enum(u2) { auto, @"extern", @"packed" };
    pub const EnumField = struct { name: [:0]const u8, value: comptime_int };
    pub const UnionField = struct { name: [:0]const u8, type: type, alignment: comptime_int };

    pub const Pointer = struct {
        size: Size,
        is_const: bool,
        is_volatile: bool,
        alignment: comptime_int,
        address_space: AddressSpace,
        child: type,
        is_allowzero: bool,
        sentinel_ptr: ?*const anyopaque,

        pub inline fn sentinel(comptime pointer: Pointer) ?pointer.child {
            return comptime load(pointer.child, pointer.sentinel_ptr);
        }

        pub const Size = enum(u2) {
            one,
            many,
            slice,
            c,

            pub const One: Size = .one;
            pub const Many: Size = .many;
            pub const Slice: Size = .slice;
            pub const C: Size = .c;
        };
    };

    pub const Array = struct {
        len: comptime_int,
        child: type,
        sentinel_ptr: ?*const anyopaque,

        pub inline fn sentinel(comptime array: Array) ?array.child {
            return comptime load(array.child, array.sentinel_ptr);
        }
    };

    pub const StructField = struct {
        name: [:0]const u8,
        type: type,
        default_value_ptr: ?*const anyopaque,
        is_comptime: bool,
        alignment: comptime_int,

        pub inline fn defaultValue(comptime field: StructField) ?field.type {
            return comptime load(field.type, field.default_value_ptr);
        }
    };

    pub const Struct = struct {
        layout: ContainerLayout,
        backing_integer: ?type = null,
        fields: []const StructField,
        decls: []const Declaration,
        is_tuple: bool,
    };

    pub const Enum = struct {
        tag_type: type,
        fields: []const EnumField,
        decls: []const Declaration,
        is_exhaustive: bool,
    };

    pub const Union = struct {
        layout: ContainerLayout,
        tag_type: ?type,
        fields: []const UnionField,
        decls: []const Declaration,
    };

    pub const Fn = struct {
        calling_convention: CallingConvention,
        is_generic: bool,
        is_var_args: bool,
        return_type: ?type,
        params: []const Param,

        pub const Param = struct { is_generic: bool, is_noalias: bool, type: ?type };
    };
};

fn load(comptime T: type, comptime erased: ?*const anyopaque) ?T {
    const pointer: *const T = @ptrCast(@alignCast(erased orelse return null));
    return pointer.*;
}
