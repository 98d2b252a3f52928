//! `string.pack`, `string.unpack` and `string.packsize`. Native sizes are those of a 64-bit little-endian machine.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const arguments = @import("arguments.zig");
const copyOf = @import("string.zig").copyOf;
const Builder = rt.Builder;
const Call = rt.Call;
const Value = rt.Value;

const max_size = 0x7fff_ffff;
const max_integer_size = 16;
const native_alignment = 8;

const Kind = enum { signed, unsigned, float, fixed, counted, terminated, padding, alignment, setting };

const Item = struct {
    kind: Kind,
    size: u32 = 0,
    /// The padding that goes before it.
    gap: u32 = 0,
};

/// Reads the items of a format, which ends at its first NUL.
const Format = struct {
    call: Call,
    next: [*]const u8,
    is_little_endian: bool = true,
    max_alignment: u32 = 1,

    inline fn of(call: Call) Format {
        return .{ .call = call, .next = lua.checkString(call, 0).bytes() };
    }

    /// The next item, for data that has `offset` bytes so far.
    fn item(self: *Format, offset: u32) ?Item {
        rt.poll();
        if (self.next[0] == 0) return null;

        var result = self.option();
        const natural = if (result.kind == .alignment) self.sizeToAlignTo() else result.size;
        if (natural <= 1 or result.kind == .fixed) return result;

        const alignment = @min(natural, self.max_alignment);
        if (@popCount(alignment) != 1) lua.argError(self.call, 0, "format asks for alignment not power of 2", .{});
        result.gap = (0 -% offset) & (alignment - 1);
        return result;
    }

    fn sizeToAlignTo(self: *Format) u32 {
        if (self.next[0] != 0) {
            const following = self.option();
            if (following.kind != .fixed and following.size != 0) return following.size;
        }
        lua.argError(self.call, 0, "invalid next option for option 'X'", .{});
    }

    fn option(self: *Format) Item {
        const letter = self.next[0..1];
        const integer: Kind = if (letter[0] >= 'a') .signed else .unsigned;
        self.next += 1;

        switch (letter[0]) {
            'b', 'B' => return .{ .kind = integer, .size = 1 },
            'h', 'H' => return .{ .kind = integer, .size = 2 },
            'l', 'L', 'j', 'J', 'T' => return .{ .kind = integer, .size = 8 },
            'i', 'I' => return .{ .kind = integer, .size = self.integerSize(4) },
            'f' => return .{ .kind = .float, .size = 4 },
            'd', 'n' => return .{ .kind = .float, .size = 8 },
            's' => return .{ .kind = .counted, .size = self.integerSize(8) },
            'c' => return .{ .kind = .fixed, .size = self.number() orelse lua.fail("missing size for format option 'c'", .{}) },
            'z' => return .{ .kind = .terminated },
            'x' => return .{ .kind = .padding, .size = 1 },
            'X' => return .{ .kind = .alignment },
            '<', '=', '>' => self.is_little_endian = letter[0] != '>',
            '!' => self.max_alignment = self.integerSize(native_alignment),
            ' ' => {},
            else => lua.fail("invalid format option '{}'", .{@as([]const u8, letter)}),
        }
        return .{ .kind = .setting };
    }

    /// Stops before a digit that could make it too large.
    fn number(self: *Format) ?u32 {
        if (self.next[0] -% '0' > 9) return null;

        var result: u32 = 0;
        while (self.next[0] -% '0' <= 9 and result <= (max_size - 9) / 10) : (self.next += 1) {
            result = 10 * result + (self.next[0] - '0');
        }
        return result;
    }

    fn integerSize(self: *Format, default: u32) u32 {
        const size = self.number() orelse default;
        if (size == 0 or size > max_integer_size) lua.fail("integral size ({}) out of limits [1,16]", .{size});
        return size;
    }

    /// Where the byte of that significance is among `size`.
    inline fn place(self: *const Format, significance: u32, size: u32) u32 {
        return if (self.is_little_endian) significance else size - 1 - significance;
    }

    fn addBits(self: *const Format, out: *Builder, bits: u64, size: u32, is_negative: bool) void {
        const bytes = out.reserve(size);
        const extension: u8 = if (is_negative) 0xff else 0;
        for (0..size) |index| {
            bytes[self.place(index, size)] = if (index < 8) @truncate(bits >> @intCast(8 * index)) else extension;
        }
        out.length += size;
    }

    fn readBits(self: *const Format, bytes: []const u8, is_signed: bool) u64 {
        const size = bytes.len;
        var bits: u64 = 0;
        for (0..@min(size, 8)) |index| bits |= @as(u64, bytes[self.place(index, size)]) << @intCast(8 * index);
        if (size <= 8) return if (is_signed) @bitCast(signExtended(bits, size)) else bits;

        const extension: u8 = if (is_signed and bits >> 63 != 0) 0xff else 0;
        for (8..size) |index| {
            if (bytes[self.place(index, size)] != extension) lua.fail("{}-byte integer does not fit into Lua Integer", .{size});
        }
        return bits;
    }
};

inline fn signExtended(bits: u64, size: u32) i64 {
    const unused: u6 = @intCast(64 - 8 * size);
    return @as(i64, @bitCast(bits << unused)) >> unused;
}

inline fn fitsUnsigned(bits: u64, size: u32) bool {
    return size >= 8 or bits >> @intCast(8 * size) == 0;
}

inline fn takesValue(kind: Kind) bool {
    return kind != .padding and kind != .alignment and kind != .setting;
}

pub noinline fn pack(call: Call) Value {
    var format = Format.of(call);
    const kept = arguments.Kept.of(call);
    var buffer: [128]u8 = undefined;
    var out = Builder{ .bytes = &buffer, .capacity = buffer.len };

    var index: u32 = 0;
    while (format.item(out.length)) |item| {
        if (item.gap != 0) out.addRepeated(0, item.gap);
        if (item.kind == .padding) out.addByte(0);
        if (!takesValue(item.kind)) continue;

        index += 1;
        const is_number = item.kind == .signed or item.kind == .unsigned or item.kind == .float;
        if (index >= call.count) {
            // Here alone, Lua calls a missing argument nil.
            lua.argError(call, index, "{} expected, got nil", .{@as([]const u8, if (is_number) "number" else "string")});
        }
        if (is_number) {
            packNumber(&out, &format, item, kept.at(index), index);
        } else {
            packString(&out, &format, item, kept.at(index), index);
        }
    }
    return out.finish();
}

fn packNumber(out: *Builder, format: *const Format, item: Item, call: Call, index: u32) void {
    if (item.kind == .float) {
        const number = lua.checkNumber(call, index);
        const bits: u64 = if (item.size == 8) @bitCast(number) else @as(u32, @bitCast(@as(f32, @floatCast(number))));
        return format.addBits(out, bits, item.size, false);
    }

    const number = lua.checkInteger(call, index);
    const bits: u64 = @bitCast(number);
    if (item.kind == .unsigned) {
        if (!fitsUnsigned(bits, item.size)) lua.argError(call, index, "unsigned overflow", .{});
    } else if (item.size < 8 and signExtended(bits, item.size) != number) {
        lua.argError(call, index, "integer overflow", .{});
    }
    format.addBits(out, bits, item.size, item.kind == .signed and number < 0);
}

fn packString(out: *Builder, format: *const Format, item: Item, call: Call, index: u32) void {
    const text = lua.checkString(call, index);
    const start = out.length;
    var zeros: u32 = 0;

    if (item.kind == .fixed) {
        if (text.length > item.size) lua.argError(call, index, "string longer than given size", .{});
        zeros = item.size - text.length;
    } else if (item.kind == .counted) {
        if (!fitsUnsigned(text.length, item.size)) lua.argError(call, index, "string length does not fit in given size", .{});
        format.addBits(out, text.length, item.size, false);
    } else {
        if (text.indexOf("\x00", 0) != null) lua.argError(call, index, "string contains zeros", .{});
        zeros = 1;
    }

    out.add(text.slice());
    out.addRepeated(0, zeros);
    rt.pollFor(out.length - start);
}

pub noinline fn packsize(call: Call) Value {
    var format = Format.of(call);
    var total: u32 = 0;

    while (format.item(total)) |item| {
        if (item.kind == .counted or item.kind == .terminated) lua.argError(call, 0, "variable-length format", .{});
        if (item.gap + item.size > max_size - total) lua.argError(call, 0, "format result too large", .{});
        total += item.gap + item.size;
    }
    return Value.int(total);
}

pub noinline fn unpack(call: Call) Value {
    var format = Format.of(call);
    const data = lua.checkString(call, 1);
    var at = arguments.startOf(lua.optInteger(call, 2, 1), data.length);
    if (at > data.length) lua.argError(call, 2, "initial position out of string", .{});

    // No format has more values than bytes, and a poll may overwrite the transfer values.
    var few: [24]Value = undefined;
    const most = lua.checkString(call, 0).length + 1;
    const results: [*]Value = if (most <= few.len) &few else rt.Values.create(@min(most, arguments.max_results + 1)).items();

    var count: u32 = 0;
    while (format.item(at)) |item| {
        if (item.gap + item.size > data.length - at) lua.argError(call, 1, "data string too short", .{});
        if (count == arguments.max_results) lua.fail("stack overflow (too many results)", .{});

        at += item.gap + item.size;
        if (!takesValue(item.kind)) continue;

        const bytes = data.slice()[at - item.size .. at];
        results[count] = switch (item.kind) {
            .signed, .unsigned => rt.Integer.box(@bitCast(format.readBits(bytes, item.kind == .signed))),
            .float => floatOf(format.readBits(bytes, false), item.size),
            .fixed => copyOf(bytes),
            .counted => counted: {
                const length = format.readBits(bytes, false);
                if (length > data.length - at) lua.argError(call, 1, "data string too short", .{});
                defer at += @intCast(length);
                break :counted copyOf(data.slice()[at..][0..@intCast(length)]);
            },
            else => terminated: {
                const end = data.indexOf("\x00", at) orelse lua.argError(call, 1, "unfinished string for format 'z'", .{});
                defer at = end + 1;
                break :terminated copyOf(data.slice()[at..end]);
            },
        };
        count += 1;
    }

    results[count] = Value.int(at + 1);
    return rt.transfer.giveAll(results[0 .. count + 1]);
}

inline fn floatOf(bits: u64, size: u32) Value {
    return Value.foreignFloat(if (size == 8) @bitCast(bits) else @as(f32, @bitCast(@as(u32, @truncate(bits)))));
}
