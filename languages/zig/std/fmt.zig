//! Formatting and parsing of text.

const Allocator = @import("mem/Allocator.zig");
const AnyWriter = @import("io/AnyWriter.zig");
const adapters = @import("fmt/adapters.zig");
const integer = @import("fmt/integer.zig");
const padding = @import("fmt/padding.zig");
const parse_int = @import("fmt/parse_int.zig");
const values = @import("fmt/value.zig");

pub const format = @import("fmt/format.zig").format;
pub const Alignment = padding.Alignment;
pub const FormatOptions = padding.FormatOptions;
pub const formatBuf = padding.formatBuf;
pub const default_max_depth = values.default_max_depth;
pub const formatType = values.formatType;
pub const formatAddress = values.formatAddress;
pub const invalidFmtError = values.invalidFmtError;
pub const Case = integer.Case;
pub const formatInt = integer.formatInt;
pub const formatIntValue = integer.formatIntValue;
pub const digitToChar = integer.digitToChar;
pub const format_float = @import("fmt/float.zig");
pub const formatFloat = format_float.formatFloat;

pub const ParseIntError = parse_int.ParseIntError;
pub const parseInt = parse_int.parseInt;
pub const parseUnsigned = parse_int.parseUnsigned;
pub const charToDigit = parse_int.charToDigit;
pub const ParseFloatError = @import("fmt/parse_float.zig").ParseFloatError;
pub const parseFloat = @import("fmt/parse_float.zig").parseFloat;

pub const Formatter = adapters.Formatter;
pub const fmtSliceHexLower = adapters.fmtSliceHexLower;
pub const fmtSliceHexUpper = adapters.fmtSliceHexUpper;
pub const fmtSliceEscapeLower = adapters.fmtSliceEscapeLower;
pub const fmtSliceEscapeUpper = adapters.fmtSliceEscapeUpper;
pub const fmtIntSizeDec = adapters.fmtIntSizeDec;
pub const fmtIntSizeBin = adapters.fmtIntSizeBin;
pub const fmtDuration = adapters.fmtDuration;
pub const fmtDurationSigned = adapters.fmtDurationSigned;
pub const bytesToHex = adapters.bytesToHex;
pub const hexToBytes = adapters.hexToBytes;

pub const BufPrintError = error{NoSpaceLeft};
pub const AllocPrintError = error{OutOfMemory};

/// Keeps as much text as fits, and counts all of it.
const Collector = struct {
    buffer: []u8,
    len: usize = 0,

    fn writer(self: *Collector) AnyWriter {
        return .{ .context = self, .writeFn = collect };
    }

    fn collect(context: *const anyopaque, bytes: []const u8) anyerror!usize {
        const self: *Collector = @ptrCast(@alignCast(@constCast(context)));
        if (self.len < self.buffer.len) {
            const kept = @min(bytes.len, self.buffer.len - self.len);
            @memcpy(self.buffer[self.len..][0..kept], bytes[0..kept]);
        }
        self.len += bytes.len;
        return bytes.len;
    }
};

/// Returns the length of the whole text, which may be more than `buffer` holds.
fn printInto(buffer: []u8, comptime fmt: []const u8, args: anytype) usize {
    var collector: Collector = .{ .buffer = buffer };
    format(collector.writer(), fmt, args) catch unreachable;
    return collector.len;
}

pub fn bufPrint(buffer: []u8, comptime fmt: []const u8, args: anytype) BufPrintError![]u8 {
    const len = printInto(buffer, fmt, args);
    return if (len > buffer.len) error.NoSpaceLeft else buffer[0..len];
}

pub fn bufPrintZ(buffer: []u8, comptime fmt: []const u8, args: anytype) BufPrintError![:0]u8 {
    const text = try bufPrint(buffer, fmt ++ "\x00", args);
    return text[0 .. text.len - 1 :0];
}

pub fn count(comptime fmt: []const u8, args: anytype) u64 {
    return printInto(&.{}, fmt, args);
}

pub fn allocPrint(allocator: Allocator, comptime fmt: []const u8, args: anytype) AllocPrintError![]u8 {
    // Most texts fit here, and are then formatted once instead of twice.
    var first: [256]u8 = undefined;
    const text = try allocator.alloc(u8, printInto(&first, fmt, args));
    if (text.len <= first.len) @memcpy(text, first[0..text.len]) else _ = printInto(text, fmt, args);
    return text;
}

pub fn allocPrintZ(allocator: Allocator, comptime fmt: []const u8, args: anytype) AllocPrintError![:0]u8 {
    const text = try allocPrint(allocator, fmt ++ "\x00", args);
    return text[0 .. text.len - 1 :0];
}

pub inline fn comptimePrint(comptime fmt: []const u8, args: anytype) *const [count(fmt, args):0]u8 {
    comptime {
        var buffer: [count(fmt, args):0]u8 = undefined;
        _ = printInto(&buffer, fmt, args);
        buffer[buffer.len] = 0;
        const text = buffer;
        return &text;
    }
}

pub fn formatIntBuf(buffer: []u8, value: anytype, base: u8, case: Case, options: FormatOptions) usize {
    var collector: Collector = .{ .buffer = buffer };
    formatInt(value, base, case, options, collector.writer()) catch unreachable;
    return buffer[0..collector.len].len;
}

pub fn bufPrintIntToSlice(buffer: []u8, value: anytype, base: u8, case: Case, options: FormatOptions) []u8 {
    return buffer[0..formatIntBuf(buffer, value, base, case, options)];
}

pub fn formatText(bytes: []const u8, comptime fmt: []const u8, options: FormatOptions, writer: anytype) !void {
    _ = fmt;
    return formatBuf(bytes, options, writer);
}

pub fn digits2(value: u8) [2]u8 {
    return .{ '0' + value / 10, '0' + value % 10 };
}
