//! Values seen as bytes, zero values, and lengths by sentinel.

const Endian = @import("../builtin.zig").Endian;
const meta = @import("../meta.zig");

fn PointerLike(comptime Source: type, comptime T: type) type {
    const info = @typeInfo(Source).pointer;
    return if (info.is_const) *align(info.alignment) const T else *align(info.alignment) T;
}

fn SliceLike(comptime Source: type, comptime T: type) type {
    const info = @typeInfo(Source).pointer;
    return if (info.is_const) []align(info.alignment) const T else []align(info.alignment) T;
}

fn ManyLike(comptime Source: type, comptime T: type) type {
    const info = @typeInfo(Source).pointer;
    return if (info.is_const) [*]align(info.alignment) const T else [*]align(info.alignment) T;
}

pub fn asBytes(pointer: anytype) PointerLike(@TypeOf(pointer), [@sizeOf(@typeInfo(@TypeOf(pointer)).pointer.child)]u8) {
    return @ptrCast(pointer);
}

pub fn toBytes(value: anytype) [@sizeOf(@TypeOf(value))]u8 {
    return asBytes(&value).*;
}

pub fn bytesAsValue(comptime T: type, bytes: anytype) PointerLike(@TypeOf(bytes), T) {
    return @ptrCast(bytes.ptr);
}

pub fn bytesToValue(comptime T: type, bytes: anytype) T {
    return bytesAsValue(T, bytes).*;
}

pub fn bytesAsSlice(comptime T: type, bytes: anytype) SliceLike(@TypeOf(bytes), T) {
    const items: ManyLike(@TypeOf(bytes), T) = @ptrCast(bytes.ptr);
    return items[0..@divExact(bytes.len, @sizeOf(T))];
}

pub fn sliceAsBytes(items: anytype) SliceLike(@TypeOf(items), u8) {
    const bytes: ManyLike(@TypeOf(items), u8) = @ptrCast(items.ptr);
    return bytes[0 .. items.len * @sizeOf(meta.Elem(@TypeOf(items)))];
}

pub fn readInt(comptime T: type, bytes: *const [@divExact(@bitSizeOf(T), 8)]u8, endian: Endian) T {
    return nativeTo(T, @bitCast(bytes.*), endian);
}

pub fn writeInt(comptime T: type, bytes: *[@divExact(@bitSizeOf(T), 8)]u8, value: T, endian: Endian) void {
    bytes.* = @bitCast(nativeTo(T, value, endian));
}

pub fn readVarInt(comptime T: type, bytes: []const u8, endian: Endian) T {
    var value: meta.Int(.unsigned, @max(16, @bitSizeOf(T))) = 0;
    for (0..bytes.len) |at| value = value << 8 | bytes[if (endian == .big) at else bytes.len - 1 - at];
    return @bitCast(@as(meta.Int(.unsigned, @bitSizeOf(T)), @truncate(value)));
}

pub fn nativeTo(comptime T: type, value: T, endian: Endian) T {
    return if (endian == .little) value else @byteSwap(value);
}

pub fn nativeToBig(comptime T: type, value: T) T {
    return @byteSwap(value);
}

pub fn nativeToLittle(comptime T: type, value: T) T {
    return value;
}

pub fn zeroes(comptime T: type) T {
    switch (@typeInfo(T)) {
        .int, .float, .comptime_int, .comptime_float => return 0,
        .bool => return false,
        .void => return {},
        .optional, .null => return null,
        .@"enum" => return @enumFromInt(0),
        .vector => |info| return @splat(zeroes(info.child)),
        .array => |info| return @splat(zeroes(info.child)),
        .pointer => |info| {
            if (info.size == .c) return null;
            if (info.size == .slice) return if (info.sentinel_ptr == null) &.{} else "";
            @compileError("Only nullable and allowzero pointers can be set to zero.");
        },
        .@"struct" => |info| {
            var value: T = undefined;
            inline for (info.fields) |field| {
                if (!field.is_comptime) @field(value, field.name) = zeroes(field.type);
            }
            return value;
        },
        .@"union" => |info| {
            if (info.layout == .auto) @compileError("Can't set a " ++ @typeName(T) ++ " to zero.");
            var value: T = undefined;
            @memset(asBytes(&value), 0);
            return value;
        },
        else => @compileError("Can't set a " ++ @typeName(T) ++ " to zero."),
    }
}

/// A field takes its value from `given`, or else its default, or else zero.
pub fn zeroInit(comptime T: type, given: anytype) T {
    const Given = @TypeOf(given);
    const by_position = @typeInfo(Given).@"struct".is_tuple;
    var value: T = undefined;

    inline for (@typeInfo(T).@"struct".fields, 0..) |field, index| {
        const nested = @typeInfo(field.type) == .@"struct";
        if (by_position and index < given.len) {
            @field(value, field.name) = given[index];
        } else if (@hasField(Given, field.name)) {
            const part = @field(given, field.name);
            @field(value, field.name) = if (nested) zeroInit(field.type, part) else part;
        } else if (field.default_value_ptr) |default| {
            @field(value, field.name) = @as(*const field.type, @ptrCast(@alignCast(default))).*;
        } else {
            @field(value, field.name) = if (nested) zeroInit(field.type, .{}) else zeroes(field.type);
        }
    }
    return value;
}

pub fn len(pointer: anytype) usize {
    const end = comptime meta.sentinel(@TypeOf(pointer)) orelse 0;
    var count: usize = 0;
    while (pointer[count] != end) count += 1;
    return count;
}

fn Terminated(comptime Pointer: type, comptime end: ?meta.Elem(Pointer)) type {
    const T = meta.Elem(Pointer);
    const is_const = @typeInfo(Pointer).pointer.is_const;
    if (end) |sentinel| return if (is_const) [:sentinel]const T else [:sentinel]T;
    return if (is_const) []const T else []T;
}

fn Span(comptime Pointer: type) type {
    if (@typeInfo(Pointer) == .optional) return ?Span(meta.Child(Pointer));

    const size = @typeInfo(Pointer).pointer.size;
    if (size == .one or size == .slice) @compileError("invalid type given to std.mem.span: " ++ @typeName(Pointer));
    return Terminated(Pointer, meta.sentinel(Pointer) orelse 0);
}

pub fn span(pointer: anytype) Span(@TypeOf(pointer)) {
    if (@typeInfo(@TypeOf(pointer)) == .optional) return span(pointer orelse return null);
    return pointer[0..len(pointer) :comptime meta.sentinel(@TypeOf(pointer)) orelse 0];
}

fn SliceTo(comptime Pointer: type, comptime end: meta.Elem(Pointer)) type {
    if (@typeInfo(Pointer) == .optional) return ?SliceTo(meta.Child(Pointer), end);
    return Terminated(Pointer, if (meta.sentinel(Pointer) == end) end else null);
}

pub fn sliceTo(pointer: anytype, comptime end: meta.Elem(@TypeOf(pointer))) SliceTo(@TypeOf(pointer), end) {
    const Pointer = @TypeOf(pointer);
    if (@typeInfo(Pointer) == .optional) return sliceTo(pointer orelse return null, end);

    const size = @typeInfo(Pointer).pointer.size;
    const sentinel = comptime meta.sentinel(Pointer);
    const limit = if (size == .one or size == .slice) pointer.len else if (sentinel != null) len(pointer) else ~@as(usize, 0);
    var count: usize = 0;
    while (count < limit and pointer[count] != end) count += 1;
    return if (sentinel == end) pointer[0..count :end] else pointer[0..count];
}

pub fn byteSwapAllFields(comptime T: type, value: *T) void {
    switch (@typeInfo(T)) {
        .bool => {},
        .array => |array| for (value) |*item| byteSwapAllFields(array.child, item),
        .@"enum" => value.* = @enumFromInt(@byteSwap(@intFromEnum(value.*))),
        .float => value.* = @bitCast(@byteSwap(@as(meta.Int(.unsigned, @bitSizeOf(T)), @bitCast(value.*)))),
        .@"struct" => |info| inline for (info.fields) |field| {
            var copy = @field(value, field.name);
            if (@typeInfo(field.type) == .@"struct" and @typeInfo(field.type).@"struct".layout == .@"packed") {
                copy = @bitCast(@byteSwap(@as(meta.Int(.unsigned, @bitSizeOf(field.type)), @bitCast(copy))));
            } else byteSwapAllFields(field.type, &copy);
            @field(value, field.name) = copy;
        },
        else => value.* = @byteSwap(value.*),
    }
}
