//! JSON, after RFC 8259. Text is parsed into a `Value`, and a typed result is made from that.

const std = @import("std.zig");
const Allocator = std.mem.Allocator;
const Parser = @import("json/Parser.zig");
const typed = @import("json/typed.zig");

pub const StringifyOptions = @import("json/stringify.zig").Options;
pub const stringify = @import("json/stringify.zig").stringify;
pub const encodeJsonString = @import("json/stringify.zig").encodeString;
pub const ParseFromValueError = typed.Error;
pub const parseFromValueLeaky = typed.convert;

const streaming = " is not supported: use parseFromSlice and stringify";
pub const Scanner = @compileError("std.json.Scanner" ++ streaming);
pub const reader = @compileError("std.json.reader" ++ streaming);
pub const writeStream = @compileError("std.json.writeStream" ++ streaming);

pub const ObjectMap = std.StringArrayHashMap(Value);
pub const Array = std.ArrayList(Value);

pub const Value = union(enum) {
    null,
    bool: bool,
    integer: i64,
    float: f64,
    number_string: []const u8,
    string: []const u8,
    array: Array,
    object: ObjectMap,

    pub fn dump(self: Value) void {
        std.debug.print("{}", .{fmt(self, .{})});
    }
};

pub const ParseOptions = struct {
    duplicate_field_behavior: enum { use_first, @"error", use_last } = .@"error",
    ignore_unknown_fields: bool = false,
    /// Strings are always copied, so these two have no effect.
    max_value_len: ?usize = null,
    allocate: ?enum { alloc_if_needed, alloc_always } = null,
    parse_numbers: bool = true,
};

pub fn Parsed(comptime T: type) type {
    return struct {
        arena: *std.heap.ArenaAllocator,
        value: T,

        pub fn deinit(self: @This()) void {
            const backing = self.arena.child_allocator;
            self.arena.deinit();
            backing.destroy(self.arena);
        }
    };
}

fn inArena(comptime T: type, allocator: Allocator, comptime parse: anytype, source: anytype, options: ParseOptions) !Parsed(T) {
    var parsed: Parsed(T) = .{ .arena = try allocator.create(std.heap.ArenaAllocator), .value = undefined };
    parsed.arena.* = std.heap.ArenaAllocator.init(allocator);
    errdefer parsed.deinit();

    parsed.value = try parse(T, parsed.arena.allocator(), source, options);
    return parsed;
}

pub fn parseFromSlice(comptime T: type, allocator: Allocator, text: []const u8, options: ParseOptions) (Parser.Error || typed.Error)!Parsed(T) {
    return inArena(T, allocator, parseFromSliceLeaky, text, options);
}

pub fn parseFromValue(comptime T: type, allocator: Allocator, source: Value, options: ParseOptions) typed.Error!Parsed(T) {
    return inArena(T, allocator, parseFromValueLeaky, source, options);
}

pub fn parseFromSliceLeaky(comptime T: type, allocator: Allocator, text: []const u8, options: ParseOptions) (Parser.Error || typed.Error)!T {
    var parser: Parser = .{ .allocator = allocator, .text = text, .options = options };
    // A typed number is read from its own digits, so that it is rounded once at most.
    if (T != Value) parser.options.parse_numbers = false;

    const value = try parser.document();
    return if (T == Value) value else typed.convert(T, allocator, value, options);
}

pub fn validate(allocator: Allocator, text: []const u8) Allocator.Error!bool {
    const parsed = parseFromSlice(Value, allocator, text, .{ .duplicate_field_behavior = .use_last }) catch |err| {
        return if (err == error.OutOfMemory) error.OutOfMemory else false;
    };
    parsed.deinit();
    return true;
}

pub fn stringifyAlloc(allocator: Allocator, value: anytype, options: StringifyOptions) Allocator.Error![]u8 {
    return std.fmt.allocPrint(allocator, "{}", .{fmt(value, options)});
}

pub fn fmt(value: anytype, options: StringifyOptions) Formatter(@TypeOf(value)) {
    return .{ .value = value, .options = options };
}

pub fn Formatter(comptime T: type) type {
    return struct {
        value: T,
        options: StringifyOptions,

        pub fn format(self: @This(), comptime _: []const u8, _: std.fmt.FormatOptions, writer: anytype) !void {
            return stringify(self.value, self.options, writer);
        }
    };
}
