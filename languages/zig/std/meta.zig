//! Questions about types.

const builtin = @import("builtin.zig");
const Type = builtin.Type;

pub fn Int(comptime signedness: builtin.Signedness, comptime bits: u16) type {
    return @Type(.{ .int = .{ .signedness = signedness, .bits = bits } });
}

pub fn Float(comptime bits: u8) type {
    return @Type(.{ .float = .{ .bits = bits } });
}

pub fn Child(comptime T: type) type {
    return switch (@typeInfo(T)) {
        inline .array, .vector, .pointer, .optional => |info| info.child,
        else => @compileError("Expected pointer, optional, array or vector type, found '" ++ @typeName(T) ++ "'"),
    };
}

pub fn Elem(comptime T: type) type {
    return switch (@typeInfo(T)) {
        .optional => |info| Elem(info.child),
        .pointer => |info| if (info.size == .one) Child(info.child) else info.child,
        else => Child(T),
    };
}

pub inline fn sentinel(comptime T: type) ?Elem(T) {
    comptime {
        const erased = switch (@typeInfo(T)) {
            .array => |info| info.sentinel_ptr,
            .pointer => |info| if (info.size == .one) @typeInfo(info.child).array.sentinel_ptr else info.sentinel_ptr,
            else => @compileError("type '" ++ @typeName(T) ++ "' cannot possibly have a sentinel"),
        };
        const pointer: *const Elem(T) = @ptrCast(@alignCast(erased orelse return null));
        return pointer.*;
    }
}

pub fn alignment(comptime T: type) comptime_int {
    return switch (@typeInfo(T)) {
        .pointer => |info| info.alignment,
        .optional => |info| if (@typeInfo(info.child) == .pointer) alignment(info.child) else @alignOf(T),
        else => @alignOf(T),
    };
}

pub fn containerLayout(comptime T: type) Type.ContainerLayout {
    return switch (@typeInfo(T)) {
        inline .@"struct", .@"union" => |info| info.layout,
        else => @compileError("expected struct or union type, found '" ++ @typeName(T) ++ "'"),
    };
}

pub fn declarations(comptime T: type) []const Type.Declaration {
    return switch (@typeInfo(T)) {
        inline .@"struct", .@"enum", .@"union", .@"opaque" => |info| info.decls,
        else => @compileError("Expected struct, enum, union, or opaque type, found '" ++ @typeName(T) ++ "'"),
    };
}

fn FieldInfo(comptime T: type) type {
    return switch (@typeInfo(T)) {
        .@"struct" => Type.StructField,
        .@"union" => Type.UnionField,
        .@"enum" => Type.EnumField,
        .error_set => Type.Error,
        else => @compileError("Expected struct, union, error set or enum type, found '" ++ @typeName(T) ++ "'"),
    };
}

pub inline fn fields(comptime T: type) []const FieldInfo(T) {
    return switch (@typeInfo(T)) {
        inline .@"struct", .@"union", .@"enum" => |info| info.fields,
        .error_set => |errors| errors.?,
        else => unreachable,
    };
}

pub fn fieldInfo(comptime T: type, comptime field: FieldEnum(T)) FieldInfo(T) {
    return fields(T)[@intFromEnum(field)];
}

pub fn FieldType(comptime T: type, comptime field: FieldEnum(T)) type {
    return fieldInfo(T, field).type;
}

pub fn fieldIndex(comptime T: type, comptime name: []const u8) ?comptime_int {
    for (fields(T), 0..) |field, index| {
        if (@import("mem.zig").eql(u8, field.name, name)) return index;
    }
    return null;
}

pub fn fieldNames(comptime T: type) *const [fields(T).len][:0]const u8 {
    const all = comptime collect: {
        var names: [fields(T).len][:0]const u8 = undefined;
        for (&names, fields(T)) |*name, field| name.* = field.name;
        break :collect names;
    };
    return &all;
}

pub fn tags(comptime T: type) *const [fields(T).len]T {
    const all = comptime collect: {
        @setEvalBranchQuota(1000 + 10 * fields(T).len);
        var values: [fields(T).len]T = undefined;
        for (&values, fields(T)) |*value, field| value.* = @field(T, field.name);
        break :collect values;
    };
    return &all;
}

fn EnumOf(comptime named: anytype) type {
    var members: [named.len]Type.EnumField = undefined;
    for (&members, named, 0..) |*member, item, index| member.* = .{ .name = item.name, .value = index };

    const tag_type = @import("math.zig").IntFittingRange(0, named.len -| 1);
    return @Type(.{ .@"enum" = .{ .tag_type = tag_type, .fields = &members, .decls = &.{}, .is_exhaustive = true } });
}

pub fn FieldEnum(comptime T: type) type {
    if (@typeInfo(T) != .@"union") return EnumOf(fields(T));

    const Own = @typeInfo(T).@"union".tag_type orelse return EnumOf(fields(T));
    for (fields(Own), 0..) |field, index| {
        if (field.value != index) return EnumOf(fields(T));
    }
    return Own;
}

pub fn DeclEnum(comptime T: type) type {
    return EnumOf(declarations(T));
}

pub fn Tag(comptime T: type) type {
    return switch (@typeInfo(T)) {
        .@"enum" => |info| info.tag_type,
        .@"union" => |info| info.tag_type orelse @compileError(@typeName(T) ++ " has no tag type"),
        else => @compileError("expected enum or union type, found '" ++ @typeName(T) ++ "'"),
    };
}

pub fn activeTag(value: anytype) Tag(@TypeOf(value)) {
    return value;
}

pub fn TagPayloadByName(comptime U: type, comptime name: []const u8) type {
    return fields(U)[fieldIndex(U, name).?].type;
}

pub fn TagPayload(comptime U: type, comptime tag: Tag(U)) type {
    return TagPayloadByName(U, @tagName(tag));
}

pub fn Tuple(comptime types: []const type) type {
    var members: [types.len]Type.StructField = undefined;
    for (&members, types, 0..) |*member, T, index| {
        const name = @import("fmt.zig").comptimePrint("{d}", .{index});
        member.* = .{ .name = name, .type = T, .default_value_ptr = null, .is_comptime = false, .alignment = 0 };
    }
    return @Type(.{ .@"struct" = .{ .layout = .auto, .fields = &members, .decls = &.{}, .is_tuple = true } });
}

pub fn ArgsTuple(comptime Function: type) type {
    const params = @typeInfo(Function).@"fn".params;
    var types: [params.len]type = undefined;
    for (&types, params) |*T, param| T.* = param.type orelse @compileError("cannot create ArgsTuple for function with an 'anytype' parameter");

    const all = types;
    return Tuple(&all);
}

pub fn stringToEnum(comptime T: type, name: []const u8) ?T {
    for (fieldNames(T), tags(T)) |candidate, value| {
        if (@import("mem.zig").eql(u8, candidate, name)) return value;
    }
    return null;
}

pub const IntToEnumError = error{InvalidEnumTag};

pub fn intToEnum(comptime T: type, integer: anytype) IntToEnumError!T {
    const raw = @import("math.zig").cast(Tag(T), integer) orelse return error.InvalidEnumTag;
    if (!@typeInfo(T).@"enum".is_exhaustive) return @enumFromInt(raw);

    for (tags(T)) |value| {
        if (@intFromEnum(value) == raw) return value;
    }
    return error.InvalidEnumTag;
}

/// Compares part by part. Pointers are not followed.
pub fn eql(a: anytype, b: @TypeOf(a)) bool {
    switch (@typeInfo(@TypeOf(a))) {
        .@"struct" => |info| {
            inline for (info.fields) |field| {
                if (!eql(@field(a, field.name), @field(b, field.name))) return false;
            }
            return true;
        },
        .array => {
            for (a, b) |left, right| {
                if (!eql(left, right)) return false;
            }
            return true;
        },
        .@"union" => switch (a) {
            inline else => |payload, tag| return b == tag and eql(payload, @field(b, @tagName(tag))),
        },
        .optional => return eql(a orelse return b == null, b orelse return false),
        .error_union => {
            const left = a catch |err| return if (b) |_| false else |other| err == other;
            return eql(left, b catch return false);
        },
        .vector => return @reduce(.And, a == b),
        .pointer => |info| return if (info.size == .slice) a.ptr == b.ptr and a.len == b.len else a == b,
        else => return a == b,
    }
}

pub fn isError(result: anytype) bool {
    return if (result) |_| false else |_| true;
}

pub inline fn hasFn(comptime T: type, comptime name: []const u8) bool {
    return switch (@typeInfo(T)) {
        .@"struct", .@"union", .@"enum", .@"opaque" => @hasDecl(T, name) and @typeInfo(@TypeOf(@field(T, name))) == .@"fn",
        else => false,
    };
}

pub inline fn hasMethod(comptime T: type, comptime name: []const u8) bool {
    const info = @typeInfo(T);
    return hasFn(if (info == .pointer and info.pointer.size == .one) info.pointer.child else T, name);
}

/// Whether equal values always have equal bytes.
pub inline fn hasUniqueRepresentation(comptime T: type) bool {
    return comptime isUnique(T);
}

fn isUnique(comptime T: type) bool {
    switch (@typeInfo(T)) {
        .bool, .@"enum", .error_set, .@"fn" => return true,
        .int => |info| return info.bits == 8 * @sizeOf(T),
        .pointer => |info| return info.size != .slice,
        .optional => |info| return @typeInfo(info.child) == .pointer and isUnique(info.child) and @sizeOf(T) == @sizeOf(usize),
        .array => |info| return isUnique(info.child),
        .vector => |info| return isUnique(info.child) and @sizeOf(T) == info.len * @sizeOf(info.child),
        .@"struct" => |info| {
            if (info.layout == .@"packed") return @bitSizeOf(T) == 8 * @sizeOf(T);

            var size: usize = 0;
            for (info.fields) |field| {
                if (field.is_comptime) continue;
                if (!isUnique(field.type)) return false;
                size += @sizeOf(field.type);
            }
            return size == @sizeOf(T);
        },
        else => return false,
    }
}
