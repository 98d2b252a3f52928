//! Splits a format string at compile time, and prints strings and small integers itself.
//! Every program that prints reads this file, so whatever else is needed is imported where it is used.

pub fn format(writer: anytype, comptime fmt: []const u8, args: anytype) !void {
    @setEvalBranchQuota(2_000_000);
    comptime var at: usize = 0;
    comptime var next: usize = 0;
    comptime var used: u64 = 0;

    inline while (at < fmt.len) {
        const brace = comptime findBrace(fmt, at);
        const escaped = comptime brace + 1 < fmt.len and fmt[brace + 1] == fmt[brace];
        const text = fmt[at..if (escaped) brace + 1 else brace];
        if (text.len != 0) try writer.writeAll(text);

        at = brace + 2;
        if (!escaped and brace < fmt.len) {
            if (fmt[brace] == '}') @compileError("missing opening {");
            const close = comptime findClose(fmt, brace);
            const inside = fmt[brace + 1 .. close];
            at = close + 1;

            if (inside.len == 0 or (inside.len == 1 and inside[0] >= 'a')) {
                const value = @field(args, fieldName(@TypeOf(args), next));
                used |= 1 << next;
                next += 1;
                try writePlain(writer, if (inside.len == 0) 0 else inside[0], value);
            } else {
                const placeholders = @import("placeholder.zig");
                const found = comptime placeholders.parse(@TypeOf(args), inside, next);
                used |= found.used;
                next = found.next;
                try placeholders.write(writer, found, args);
            }
        }
    }

    const given = @typeInfo(@TypeOf(args));
    if (given != .@"struct") @compileError("expected tuple or struct argument, found " ++ @typeName(@TypeOf(args)));
    if (given.@"struct".fields.len > 32) @compileError("32 arguments max are supported per format call");
    if (used != (1 << given.@"struct".fields.len) - 1) @compileError("unused argument in '" ++ fmt ++ "'");
}

fn findBrace(fmt: []const u8, start: usize) usize {
    var at = start;
    while (at < fmt.len and fmt[at] != '{' and fmt[at] != '}') at += 1;
    return at;
}

fn findClose(comptime fmt: []const u8, comptime start: usize) usize {
    var at = start;
    while (at < fmt.len and fmt[at] != '}') at += 1;
    if (at == fmt.len) @compileError("missing closing }");
    return at;
}

pub inline fn fieldName(comptime Args: type, comptime index: usize) []const u8 {
    const info = @typeInfo(Args);
    if (info != .@"struct") @compileError("expected tuple or struct argument, found " ++ @typeName(Args));
    if (index >= info.@"struct".fields.len) @compileError("too few arguments");
    return info.@"struct".fields[index].name;
}

/// Prints a placeholder that has no options, and one `letter` or none (0).
fn writePlain(writer: anytype, comptime letter: u8, value: anytype) @TypeOf(writer).Error!void {
    const T = @TypeOf(value);
    if (letter == 's' and comptime isString(T)) return writer.writeAll(value);

    if (letter == 0 or letter == 'd') {
        const info = @typeInfo(T);
        const small = if (info == .int) info.int.bits <= 64 else T == comptime_int and @abs(value) < 1 << 64;
        if (small) return writeDecimal(writer, @abs(value), value < 0);
    }

    const spec: []const u8 = if (letter == 0) "" else &[1]u8{letter};
    const values = @import("value.zig");
    return values.formatType(value, spec, .{}, writer, values.default_max_depth);
}

fn isString(comptime T: type) bool {
    if (T == []const u8 or T == []u8 or T == [:0]const u8) return true;

    const info = @typeInfo(T);
    if (info != .pointer or info.pointer.size != .one) return false;

    const child = @typeInfo(info.pointer.child);
    return child == .array and child.array.child == u8;
}

fn writeDecimal(writer: anytype, magnitude: u64, negative: bool) @TypeOf(writer).Error!void {
    var text: [21]u8 = undefined;
    var start: usize = text.len;
    var rest = magnitude;
    while (true) {
        start -= 1;
        text[start] = @truncate('0' + rest % 10);
        rest /= 10;
        if (rest == 0) break;
    }

    if (negative) {
        start -= 1;
        text[start] = '-';
    }
    return writer.writeAll(text[start..]);
}
