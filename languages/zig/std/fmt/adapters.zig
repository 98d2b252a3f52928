//! Values that print in a special way: bytes in hexadecimal, sizes and durations.

const fmt = @import("../fmt.zig");
const Options = fmt.FormatOptions;

pub fn Formatter(comptime formatFn: anytype) type {
    return struct {
        data: @typeInfo(@TypeOf(formatFn)).@"fn".params[0].type.?,

        pub fn format(self: @This(), comptime spec: []const u8, options: Options, writer: anytype) !void {
            return formatFn(self.data, spec, options, writer);
        }
    };
}

const Bytes = struct {
    data: []const u8,
    case: fmt.Case,
    keeps_printable: bool = false,

    pub fn format(self: Bytes, comptime _: []const u8, _: Options, writer: anytype) !void {
        for (self.data) |byte| {
            if (self.keeps_printable and byte >= ' ' and byte <= '~') {
                try writer.writeByte(byte);
                continue;
            }
            if (self.keeps_printable) try writer.writeAll("\\x");
            try writer.writeAll(&bytesToHex([1]u8{byte}, self.case));
        }
    }
};

pub fn fmtSliceHexLower(bytes: []const u8) Bytes {
    return .{ .data = bytes, .case = .lower };
}

pub fn fmtSliceHexUpper(bytes: []const u8) Bytes {
    return .{ .data = bytes, .case = .upper };
}

pub fn fmtSliceEscapeLower(bytes: []const u8) Bytes {
    return .{ .data = bytes, .case = .lower, .keeps_printable = true };
}

pub fn fmtSliceEscapeUpper(bytes: []const u8) Bytes {
    return .{ .data = bytes, .case = .upper, .keeps_printable = true };
}

pub fn bytesToHex(input: anytype, case: fmt.Case) [input.len * 2]u8 {
    var text: [input.len * 2]u8 = undefined;
    for (input, 0..) |byte, index| {
        text[2 * index] = fmt.digitToChar(byte >> 4, case);
        text[2 * index + 1] = fmt.digitToChar(byte & 15, case);
    }
    return text;
}

pub fn hexToBytes(out: []u8, input: []const u8) error{ InvalidLength, NoSpaceLeft, InvalidCharacter }![]u8 {
    if (input.len % 2 != 0) return error.InvalidLength;
    if (out.len < input.len / 2) return error.NoSpaceLeft;

    const bytes = out[0 .. input.len / 2];
    for (bytes, 0..) |*byte, index| {
        const high = try fmt.charToDigit(input[2 * index], 16);
        byte.* = high << 4 | try fmt.charToDigit(input[2 * index + 1], 16);
    }
    return bytes;
}

const Size = struct {
    data: u64,
    step: u64,

    pub fn format(self: Size, comptime _: []const u8, options: Options, writer: anytype) !void {
        var unit: u64 = 1;
        var rank: usize = 0;
        while (self.data / unit >= self.step) : (rank += 1) unit *= self.step;

        var buffer: [96]u8 = undefined;
        const scaled = @as(f64, @floatFromInt(self.data)) / @as(f64, @floatFromInt(unit));
        const precision: ?usize = if (rank == 0) null else if (options.precision) |places| @min(places, 64) else null;
        const number = fmt.formatFloat(&buffer, scaled, .{ .mode = .decimal, .precision = precision }) catch unreachable;

        const decimal = [_][]const u8{ "B", "kB", "MB", "GB", "TB", "PB", "EB" };
        const binary = [_][]const u8{ "B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB" };
        const suffix = if (self.step == 1000) decimal[rank] else binary[rank];
        @memcpy(buffer[number.len..][0..suffix.len], suffix);
        return fmt.formatBuf(buffer[0 .. number.len + suffix.len], options, writer);
    }
};

pub fn fmtIntSizeDec(bytes: u64) Size {
    return .{ .data = bytes, .step = 1000 };
}

pub fn fmtIntSizeBin(bytes: u64) Size {
    return .{ .data = bytes, .step = 1024 };
}

const Duration = struct {
    ns: u64,
    negative: bool = false,

    const second = 1_000_000_000;
    const day = 86_400 * second;
    const lengths = [_]u64{ 365 * day, 7 * day, day, 3600 * second, 60 * second, second, 1_000_000, 1000, 1 };
    const names = [_][]const u8{ "y", "w", "d", "h", "m", "s", "ms", "us", "ns" };

    pub fn format(self: Duration, comptime _: []const u8, options: Options, writer: anytype) !void {
        var buffer: [40]u8 = undefined;
        var stream = @import("../io.zig").fixedBufferStream(&buffer);
        self.render(stream.writer()) catch unreachable;
        return fmt.formatBuf(stream.getWritten(), options, writer);
    }

    /// Units of a minute and more are whole. The first smaller one takes the rest, to three places.
    fn render(self: Duration, out: anytype) !void {
        if (self.ns == 0) return out.writeAll("0ns");
        if (self.negative) try out.writeAll("-");

        var rest = self.ns;
        for (lengths, names) |length, name| {
            if (rest < length) continue;
            try out.print("{d}", .{rest / length});
            rest %= length;

            if (length <= second) {
                var thousandths = rest * 1000 / length;
                if (thousandths != 0) try out.writeAll(".");
                while (thousandths != 0) : (thousandths = thousandths % 100 * 10) try out.print("{d}", .{thousandths / 100});
                rest = 0;
            }
            try out.writeAll(name);
        }
    }
};

pub fn fmtDuration(ns: u64) Duration {
    return .{ .ns = ns };
}

pub fn fmtDurationSigned(ns: i64) Duration {
    return .{ .ns = @abs(ns), .negative = ns < 0 };
}
