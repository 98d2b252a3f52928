//! Prints enums, unions and structs that have no `format` method.

const FormatOptions = @import("padding.zig").FormatOptions;
const integer = @import("integer.zig");
const values = @import("value.zig");

pub fn formatEnum(value: anytype, comptime spec: []const u8, options: FormatOptions, writer: anytype) @TypeOf(writer).Error!void {
    const T = @TypeOf(value);
    const exhaustive = @typeInfo(T).@"enum".is_exhaustive;
    if (exhaustive and spec.len != 0) values.invalidFmtError(spec, value);

    try writer.writeAll(@typeName(T));
    if (exhaustive or @import("../enums.zig").tagName(T, value) != null) {
        try writer.writeAll(".");
        return writer.writeAll(@tagName(value));
    }

    try writer.writeAll("(");
    try integer.formatIntValue(@intFromEnum(value), spec, options, writer);
    return writer.writeAll(")");
}

pub fn formatUnion(value: anytype, options: FormatOptions, writer: anytype, max_depth: usize) @TypeOf(writer).Error!void {
    const T = @TypeOf(value);
    try writer.writeAll(@typeName(T));
    if (max_depth == 0) return writer.writeAll("{ ... }");

    if (@typeInfo(T).@"union".tag_type == null) {
        try writer.writeAll("@");
        return integer.formatInt(@intFromPtr(&value), 16, .lower, .{}, writer);
    }

    switch (value) {
        inline else => |payload, tag| {
            try writer.writeAll("{ ." ++ @tagName(tag) ++ " = ");
            try values.formatType(payload, "any", options, writer, max_depth - 1);
        },
    }
    return writer.writeAll(" }");
}

pub fn formatStruct(value: anytype, options: FormatOptions, writer: anytype, max_depth: usize) @TypeOf(writer).Error!void {
    const info = @typeInfo(@TypeOf(value)).@"struct";
    try writer.writeAll(if (info.is_tuple) "{" else @typeName(@TypeOf(value)) ++ "{");
    if (max_depth == 0) return writer.writeAll(" ... }");

    inline for (info.fields, 0..) |field, index| {
        const separator = if (index == 0) " " else ", ";
        try writer.writeAll(if (info.is_tuple) separator else separator ++ "." ++ field.name ++ " = ");
        try values.formatType(@field(value, field.name), "any", options, writer, max_depth - 1);
    }
    return writer.writeAll(" }");
}
