//! The full form of a placeholder: `{[argument][specifier]:[fill][alignment][width].[precision]}`.

const fieldName = @import("format.zig").fieldName;
const values = @import("value.zig");
const padding = @import("padding.zig");

const Amount = union(enum) { none, number: usize, argument: usize };

const Placeholder = struct {
    argument: usize = 0,
    specifier: []const u8 = "",
    fill: u21 = ' ',
    alignment: padding.Alignment = .right,
    width: Amount = .none,
    precision: Amount = .none,
    /// A bit for each argument that it reads.
    used: u64 = 0,
    /// The argument for the next placeholder that names none.
    next: usize,
};

pub fn parse(comptime Args: type, comptime text: []const u8, comptime next: usize) Placeholder {
    var found: Placeholder = .{ .next = next };
    var at: usize = 0;

    switch (amount(Args, text, &at)) {
        .number, .argument => |index| found.argument = index,
        .none => {
            found.argument = next;
            found.next += 1;
        },
    }
    found.used = 1 << found.argument;

    const start = at;
    while (at < text.len and text[at] != ':') at += 1;
    found.specifier = text[start..at];
    if (at + 1 >= text.len) return found;
    at += 1;

    const fill_len: usize = if (text[at] < 0x80) 1 else @clz(~text[at]);
    if (at + fill_len < text.len and alignmentOf(text[at + fill_len]) != null) {
        const fill = text[at .. at + fill_len];
        found.fill = if (fill_len == 1) fill[0] else @import("../unicode.zig").utf8Decode(fill) catch unreachable;
        at += fill_len;
    }

    if (alignmentOf(text[at])) |alignment| {
        found.alignment = alignment;
        at += 1;
    } else if (text[at] == '0') {
        found.fill = '0';
    }

    found.width = amount(Args, text, &at);
    if (at < text.len and text[at] == '.') {
        at += 1;
        found.precision = amount(Args, text, &at);
    }
    if (at < text.len) @compileError("extraneous trailing character '" ++ text[at .. at + 1] ++ "'");

    if (found.width == .argument) found.used |= 1 << found.width.argument;
    if (found.precision == .argument) found.used |= 1 << found.precision.argument;
    return found;
}

fn alignmentOf(char: u8) ?padding.Alignment {
    return switch (char) {
        '<' => .left,
        '^' => .center,
        '>' => .right,
        else => null,
    };
}

/// Reads digits, or the name of an argument in brackets.
fn amount(comptime Args: type, comptime text: []const u8, comptime at: *usize) Amount {
    const start = at.*;
    if (start < text.len and text[start] == '[') {
        while (at.* < text.len and text[at.*] != ']') at.* += 1;
        if (at.* == text.len) @compileError("Expected closing ]");

        const name = text[start + 1 .. at.*];
        at.* += 1;
        const index = @import("../meta.zig").fieldIndex(Args, name);
        return .{ .argument = index orelse @compileError("no argument with name '" ++ name ++ "'") };
    }

    var number: usize = 0;
    while (at.* < text.len and text[at.*] >= '0' and text[at.*] <= '9') : (at.* += 1) {
        number = number * 10 + (text[at.*] - '0');
    }
    return if (at.* == start) .none else .{ .number = number };
}

pub inline fn write(writer: anytype, comptime found: Placeholder, args: anytype) @TypeOf(writer).Error!void {
    const Args = @TypeOf(args);
    const options: padding.FormatOptions = .{
        .fill = found.fill,
        .alignment = found.alignment,
        .width = switch (found.width) {
            .none => null,
            .number => |number| number,
            .argument => |index| @field(args, fieldName(Args, index)),
        },
        .precision = switch (found.precision) {
            .none => null,
            .number => |number| number,
            .argument => |index| @field(args, fieldName(Args, index)),
        },
    };
    const value = @field(args, fieldName(Args, found.argument));
    return values.formatType(value, found.specifier, options, writer, values.default_max_depth);
}
