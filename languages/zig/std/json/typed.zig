//! Makes a value of a given type from a `Value`.

const std = @import("../std.zig");
const Allocator = std.mem.Allocator;
const Options = std.json.ParseOptions;
const Value = std.json.Value;

pub const Error = error{
    OutOfMemory,
    Overflow,
    InvalidCharacter,
    UnexpectedToken,
    InvalidNumber,
    InvalidEnumTag,
    DuplicateField,
    UnknownField,
    MissingField,
    LengthMismatch,
};

pub fn convert(comptime T: type, allocator: Allocator, source: Value, options: Options) Error!T {
    if (T == Value) return if (options.parse_numbers) withNumbers(source) else source;
    if (std.meta.hasFn(T, "jsonParseFromValue")) return T.jsonParseFromValue(allocator, withNumbers(source), options);
    if (std.meta.hasFn(T, "jsonParse")) @compileError("jsonParse is not supported: give '" ++ @typeName(T) ++ "' a jsonParseFromValue");

    switch (@typeInfo(T)) {
        .bool => return if (source == .bool) source.bool else error.UnexpectedToken,
        .int => return integer(T, source),
        .float => return switch (source) {
            .integer => |whole| @floatFromInt(whole),
            .float => |float| @floatCast(float),
            .number_string, .string => |text| std.fmt.parseFloat(T, text),
            else => error.UnexpectedToken,
        },
        .optional => |info| return if (source == .null) null else try convert(info.child, allocator, source, options),
        .@"enum" => |info| {
            if (source == .string) if (std.meta.stringToEnum(T, source.string)) |named| return named;
            const raw = integer(info.tag_type, source) catch |err| return if (err == error.UnexpectedToken) err else error.InvalidEnumTag;
            return std.meta.intToEnum(T, raw);
        },
        .@"union" => |info| {
            if (source != .object or source.object.count() != 1) return error.UnexpectedToken;
            inline for (info.fields) |field| {
                if (source.object.get(field.name)) |payload| return @unionInit(T, field.name, try convert(field.type, allocator, payload, options));
            }
            return error.UnknownField;
        },
        .void => if (source != .object or source.object.count() != 0) return error.UnexpectedToken,
        .@"struct" => |info| return (if (info.is_tuple) tuple else record)(T, allocator, source, options),
        inline .array, .vector => |info| {
            const items = try convert([]const info.child, allocator, source, options);
            return if (items.len == info.len) items[0..info.len].* else error.LengthMismatch;
        },
        .pointer => |info| {
            if (info.size == .one) {
                const target = try allocator.create(info.child);
                target.* = try convert(info.child, allocator, source, options);
                return target;
            }
            if (info.child == u8 and source == .string) {
                return if (info.sentinel_ptr == null) allocator.dupe(u8, source.string) else allocator.dupeZ(u8, source.string);
            }
            if (source != .array) return error.UnexpectedToken;

            const len = source.array.items.len;
            const items = try if (comptime std.meta.sentinel(T)) |end| allocator.allocSentinel(info.child, len, end) else allocator.alloc(info.child, len);
            for (items, source.array.items) |*item, given| item.* = try convert(info.child, allocator, given, options);
            return items;
        },
        else => @compileError("Unable to parse into type '" ++ @typeName(T) ++ "'"),
    }
}

/// Parses, in place, the numbers that were left as text.
fn withNumbers(source: Value) Value {
    const children = switch (source) {
        .number_string => |text| return @import("Parser.zig").numberOf(text) orelse source,
        .array => |array| array.items,
        .object => |object| object.values(),
        else => return source,
    };
    for (children) |*child| child.* = withNumbers(child.*);
    return source;
}

fn integer(comptime T: type, source: Value) Error!T {
    const float = switch (source) {
        .integer => |whole| return std.math.cast(T, whole) orelse error.Overflow,
        .float => |float| float,
        .number_string, .string => |text| if (std.mem.indexOfAny(u8, text, ".eE") == null) return std.fmt.parseInt(T, text, 10) else try std.fmt.parseFloat(f64, text),
        else => return error.UnexpectedToken,
    };
    if (float != @trunc(float)) return error.InvalidNumber;
    return if (float < std.math.minInt(T) or float >= std.math.maxInt(T) + 1) error.Overflow else @intFromFloat(float);
}

fn tuple(comptime T: type, allocator: Allocator, source: Value, options: Options) Error!T {
    const fields = @typeInfo(T).@"struct".fields;
    if (source != .array or source.array.items.len != fields.len) return error.UnexpectedToken;

    var result: T = undefined;
    inline for (fields, 0..) |field, at| result[at] = try convert(field.type, allocator, source.array.items[at], options);
    return result;
}

fn record(comptime T: type, allocator: Allocator, source: Value, options: Options) Error!T {
    if (source != .object) return error.UnexpectedToken;

    var result: T = undefined;
    var known: usize = 0;
    var missing = false;
    inline for (@typeInfo(T).@"struct".fields) |field| {
        if (source.object.get(field.name)) |given| {
            @field(result, field.name) = try convert(field.type, allocator, given, options);
            known += 1;
        } else if (field.default_value_ptr) |default| {
            @field(result, field.name) = @as(*const field.type, @ptrCast(@alignCast(default))).*;
        } else {
            missing = true;
        }
    }

    if (known < source.object.count() and !options.ignore_unknown_fields) return error.UnknownField;
    return if (missing) error.MissingField else result;
}
