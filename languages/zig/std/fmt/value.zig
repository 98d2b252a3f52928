//! Prints a value of any type.

const padding = @import("padding.zig");
const FormatOptions = padding.FormatOptions;
const formatBuf = padding.formatBuf;
const integer = @import("integer.zig");

pub const default_max_depth = 3;

pub fn formatType(value: anytype, comptime fmt: []const u8, options: FormatOptions, writer: anytype, max_depth: usize) @TypeOf(writer).Error!void {
    const T = @TypeOf(value);
    const any = comptime isAny(fmt);
    const spec = if (any) comptime defaultSpec(T) else fmt;

    if (spec.len == 1 and spec[0] == '*') return formatAddress(value, options, writer);
    if (comptime hasFormat(T)) return value.format(spec, options, writer);

    switch (@typeInfo(T)) {
        .int, .comptime_int => return integer.formatIntValue(value, spec, options, writer),
        .float, .comptime_float => return @import("float.zig").formatFloatValue(value, spec, options, writer),
        .bool => return formatBuf(if (value) "true" else "false", options, writer),
        .void => return formatBuf("void", options, writer),
        .optional => {
            if (spec.len == 0 or spec[0] != '?') @compileError("cannot format optional without a specifier (i.e. {?} or {any})");
            if (value) |payload| return formatType(payload, unwrapped(spec), options, writer, max_depth);
            return formatBuf("null", options, writer);
        },
        .error_union => {
            if (spec.len == 0 or spec[0] != '!') @compileError("cannot format error union without a specifier (i.e. {!} or {any})");
            const payload = value catch |err| return formatType(err, "", options, writer, max_depth);
            return formatType(payload, unwrapped(spec), options, writer, max_depth);
        },
        .pointer => |info| switch (info.size) {
            .one => switch (@typeInfo(info.child)) {
                .array, .@"enum", .@"union", .@"struct" => return formatType(value.*, spec, options, writer, max_depth),
                else => return formatAddress(value, options, writer),
            },
            .many, .c => {
                if (spec.len == 0) @compileError("cannot format pointer without a specifier (i.e. {s} or {*})");
                if (info.size == .many and info.sentinel_ptr == null) invalidFmtError(spec, value);
                return formatType(@import("../mem.zig").span(value), spec, options, writer, max_depth);
            },
            .slice => {
                if (spec.len == 0) @compileError("cannot format slice without a specifier (i.e. {s} or {any})");
                if (max_depth == 0) return writer.writeAll("{ ... }");
                if (spec[0] == 's' and info.child == u8) return formatBuf(value, options, writer);

                try writer.writeAll("{ ");
                for (value, 0..) |item, index| {
                    if (index != 0) try writer.writeAll(", ");
                    try formatType(item, spec, options, writer, max_depth - 1);
                }
                return writer.writeAll(" }");
            },
        },
        .array => |info| {
            if (spec.len == 0) @compileError("cannot format array without a specifier (i.e. {s} or {any})");
            return formatType(@as([]const info.child, &value), spec, options, writer, max_depth);
        },
        .vector => |info| {
            const items: [info.len]info.child = value;
            return formatType(items, if (spec.len == 0) "any" else spec, options, writer, max_depth);
        },
        .@"fn" => @compileError("unable to format function body type, use '*const " ++ @typeName(T) ++ "' for a function pointer type"),
        else => {},
    }

    if (spec.len != 0 and @typeInfo(T) != .@"enum") invalidFmtError(fmt, value);
    switch (@typeInfo(T)) {
        .null => return formatBuf("null", options, writer),
        .type => return formatBuf(@typeName(value), options, writer),
        .enum_literal => return formatBuf("." ++ @tagName(value), options, writer),
        .error_set => {
            try writer.writeAll("error.");
            return writer.writeAll(@errorName(value));
        },
        .@"enum" => return @import("container.zig").formatEnum(value, spec, options, writer),
        .@"union" => return @import("container.zig").formatUnion(value, options, writer, max_depth),
        .@"struct" => return @import("container.zig").formatStruct(value, options, writer, max_depth),
        else => @compileError("unable to format type '" ++ @typeName(T) ++ "'"),
    }
}

pub fn formatAddress(value: anytype, options: FormatOptions, writer: anytype) @TypeOf(writer).Error!void {
    _ = options;
    const T = @TypeOf(value);
    const Pointer = if (@typeInfo(T) == .optional) @typeInfo(T).optional.child else T;
    if (@typeInfo(Pointer) != .pointer) @compileError("cannot format non-pointer type " ++ @typeName(T) ++ " with * specifier");

    const info = @typeInfo(Pointer).pointer;
    try writer.writeAll(@typeName(if (Pointer == T) info.child else Pointer) ++ "@");
    return integer.formatInt(@intFromPtr(if (info.size == .slice) value.ptr else value), 16, .lower, .{}, writer);
}

pub fn invalidFmtError(comptime fmt: []const u8, value: anytype) void {
    @compileError("invalid format string '" ++ fmt ++ "' for type '" ++ @typeName(@TypeOf(value)) ++ "'");
}

fn isAny(spec: []const u8) bool {
    return spec.len == 3 and spec[0] == 'a' and spec[1] == 'n' and spec[2] == 'y';
}

/// The specifier for the payload: what follows the `?` or `!`.
inline fn unwrapped(comptime spec: []const u8) []const u8 {
    return if (spec.len == 1) "any" else spec[1..];
}

fn defaultSpec(comptime T: type) []const u8 {
    return switch (@typeInfo(T)) {
        .array, .vector => "any",
        .optional => "?any",
        .error_union => "!any",
        .pointer => |info| switch (info.size) {
            .one => if (@typeInfo(info.child) == .array) "any" else "",
            .many, .c => "*",
            .slice => "any",
        },
        else => "",
    };
}

fn hasFormat(comptime T: type) bool {
    const info = @typeInfo(T);
    const Owner = if (info == .pointer and info.pointer.size == .one) info.pointer.child else T;
    return switch (@typeInfo(Owner)) {
        .@"struct", .@"union", .@"enum", .@"opaque" => @hasDecl(Owner, "format") and @typeInfo(@TypeOf(Owner.format)) == .@"fn",
        else => false,
    };
}
