//! Writing names and strings as Zig source. The compiler's tokenizer and parser are not here.

const std = @import("std.zig");
const Options = std.fmt.FormatOptions;

const no_parser = " is not supported: the Zig compiler's own parser is not included";
pub const Ast = @compileError("std.zig.Ast" ++ no_parser);
pub const Token = @compileError("std.zig.Token" ++ no_parser);
pub const Tokenizer = @compileError("std.zig.Tokenizer" ++ no_parser);

/// `{}` escapes for a string literal, and `{'}` for a character literal.
pub fn fmtEscapes(bytes: []const u8) std.fmt.Formatter(stringEscape) {
    return .{ .data = bytes };
}

pub fn stringEscape(bytes: []const u8, comptime spec: []const u8, _: Options, writer: anytype) !void {
    const quote = if (spec.len == 0) '"' else '\'';
    for (bytes) |byte| switch (byte) {
        '\n' => try writer.writeAll("\\n"),
        '\r' => try writer.writeAll("\\r"),
        '\t' => try writer.writeAll("\\t"),
        '\\', quote => try writer.writeAll(&.{ '\\', byte }),
        else => if (std.ascii.isPrint(byte)) try writer.writeByte(byte) else try writer.print("\\x{x:0>2}", .{byte}),
    };
}

/// Lines and columns count from 0.
pub const Loc = struct { line: usize, column: usize, source_line: []const u8 };

pub fn findLineColumn(source: []const u8, offset: usize) Loc {
    const start = if (std.mem.lastIndexOfScalar(u8, source[0..offset], '\n')) |newline| newline + 1 else 0;
    return .{
        .line = std.mem.count(u8, source[0..offset], "\n"),
        .column = offset - start,
        .source_line = std.mem.sliceTo(source[start..], '\n'),
    };
}
