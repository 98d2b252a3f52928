//! Writes a value of any type as JSON.

const std = @import("../std.zig");

pub const Options = struct {
    whitespace: enum { minified, indent_1, indent_2, indent_3, indent_4, indent_8, indent_tab } = .minified,
    emit_null_optional_fields: bool = true,
    emit_strings_as_arrays: bool = false,
    escape_unicode: bool = false,
    emit_nonportable_numbers_as_strings: bool = false,
};

pub fn stringify(value: anytype, options: Options, writer: anytype) @TypeOf(writer).Error!void {
    var stream: Stream(@TypeOf(writer)) = .{ .stream = writer, .options = options };
    return stream.write(value);
}

pub fn encodeString(text: []const u8, options: Options, writer: anytype) @TypeOf(writer).Error!void {
    try writer.writeByte('"');
    var code_points = std.unicode.Utf8View.initUnchecked(text).iterator();
    while (code_points.nextCodepointSlice()) |bytes| {
        if (std.mem.indexOfScalar(u8, "\"\\\x08\x0c\n\r\t", bytes[0])) |index| {
            try writer.writeAll(&.{ '\\', "\"\\bfnrt"[index] });
        } else if (bytes[0] < ' ' or (options.escape_unicode and bytes[0] > '~')) {
            var units: [2]u16 = undefined;
            const len = std.unicode.utf8ToUtf16Le(&units, bytes) catch unreachable;
            for (units[0..len]) |unit| try writer.print("\\u{x:0>4}", .{unit});
        } else {
            try writer.writeAll(bytes);
        }
    }
    return writer.writeByte('"');
}

/// What a type's own `jsonStringify` is given.
fn Stream(comptime Writer: type) type {
    return struct {
        stream: Writer,
        options: Options,
        depth: usize = 0,
        /// What was written last, which decides the punctuation before the next thing.
        last: enum { key, opening, item } = .key,

        const Self = @This();
        pub const Error = Writer.Error;

        fn newLine(self: *Self) Error!void {
            const indent = switch (self.options.whitespace) {
                .minified => return,
                .indent_tab => "\t",
                .indent_8 => " " ** 8,
                else => |width| "    "[0..@intFromEnum(width)],
            };
            try self.stream.writeByte('\n');
            return self.stream.writeBytesNTimes(indent, self.depth);
        }

        fn startItem(self: *Self) Error!void {
            if (self.last == .item) try self.stream.writeByte(',');
            if (self.last != .key) try self.newLine();
            self.last = .item;
        }

        fn open(self: *Self, bracket: u8) Error!void {
            try self.startItem();
            self.depth += 1;
            self.last = .opening;
            return self.stream.writeByte(bracket);
        }

        fn close(self: *Self, bracket: u8) Error!void {
            self.depth -= 1;
            if (self.last == .item) try self.newLine();
            self.last = .item;
            return self.stream.writeByte(bracket);
        }

        pub fn beginArray(self: *Self) Error!void {
            return self.open('[');
        }

        pub fn endArray(self: *Self) Error!void {
            return self.close(']');
        }

        pub fn beginObject(self: *Self) Error!void {
            return self.open('{');
        }

        pub fn endObject(self: *Self) Error!void {
            return self.close('}');
        }

        pub fn objectField(self: *Self, key: []const u8) Error!void {
            try self.string(key);
            self.last = .key;
            return self.stream.writeAll(if (self.options.whitespace == .minified) ":" else ": ");
        }

        pub fn print(self: *Self, comptime fmt: []const u8, args: anytype) Error!void {
            try self.startItem();
            return self.stream.print(fmt, args);
        }

        fn string(self: *Self, text: []const u8) Error!void {
            try self.startItem();
            return encodeString(text, self.options, self.stream);
        }

        fn writeValue(self: *Self, value: std.json.Value) Error!void {
            switch (value) {
                .null => return self.write(null),
                .number_string => |text| return self.print("{s}", .{text}),
                .array => |array| return self.write(array.items),
                .object => |object| {
                    try self.beginObject();
                    for (object.keys(), object.values()) |key, member| try self.writeMember(key, member);
                    return self.endObject();
                },
                inline else => |payload| return self.write(payload),
            }
        }

        fn writeMember(self: *Self, key: []const u8, value: anytype) Error!void {
            try self.objectField(key);
            return if (@TypeOf(value) == void) self.print("{{}}", .{}) else self.write(value);
        }

        pub fn write(self: *Self, value: anytype) Error!void {
            const T = @TypeOf(value);
            if (T == std.json.Value) return self.writeValue(value);
            if (std.meta.hasFn(T, "jsonStringify")) return value.jsonStringify(self);

            switch (@typeInfo(T)) {
                .int, .comptime_int => {
                    const quoted = self.options.emit_nonportable_numbers_as_strings and @abs(value) >= 1 << 53;
                    return if (quoted) self.print("\"{}\"", .{value}) else self.print("{}", .{value});
                },
                .float, .comptime_float => return self.print("{}", .{@as(f64, value)}),
                .bool, .null => return self.print("{}", .{value}),
                .optional => return if (value) |payload| self.write(payload) else self.write(null),
                .@"enum", .enum_literal => return self.string(@tagName(value)),
                .error_set => return self.string(@errorName(value)),
                .array => |info| return self.write(@as([]const info.child, &value)),
                .vector => |info| return self.write(@as([info.len]info.child, value)),
                .@"union" => {
                    try self.beginObject();
                    switch (value) {
                        inline else => |payload, tag| try self.writeMember(@tagName(tag), payload),
                    }
                    return self.endObject();
                },
                .@"struct" => |info| {
                    try self.open(if (info.is_tuple) '[' else '{');
                    inline for (info.fields) |field| {
                        const member = @field(value, field.name);
                        const omitted = @typeInfo(field.type) == .optional and member == null and !self.options.emit_null_optional_fields;
                        if (info.is_tuple) try self.write(member) else if (field.type != void and !omitted) try self.writeMember(field.name, member);
                    }
                    return self.close(if (info.is_tuple) ']' else '}');
                },
                .pointer => |info| {
                    if (info.size == .one) return self.write(value.*);
                    if (info.size != .slice) return self.write(std.mem.span(value));
                    if (info.child == u8 and !self.options.emit_strings_as_arrays and std.unicode.utf8ValidateSlice(value)) return self.string(value);

                    try self.beginArray();
                    for (value) |item| try self.write(item);
                    return self.endArray();
                },
                else => @compileError("Unable to stringify type '" ++ @typeName(T) ++ "'"),
            }
        }
    };
}
