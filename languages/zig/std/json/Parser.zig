//! Reads JSON text into a `Value`. Nothing is freed, so the allocator should be an arena.

const Parser = @This();
const std = @import("../std.zig");
const json = std.json;
const Value = json.Value;

allocator: std.mem.Allocator,
text: []const u8,
options: json.ParseOptions,
at: usize = 0,

pub const Error = error{ SyntaxError, UnexpectedEndOfInput, DuplicateField, NestingTooDeep, OutOfMemory };

/// Far deeper than documents nest, and shallow enough for the stack.
const max_depth = 1000;

pub fn document(self: *Parser) Error!Value {
    const result = try self.value(0);
    self.skipSpace();
    return if (self.at == self.text.len) result else error.SyntaxError;
}

fn skipSpace(self: *Parser) void {
    self.at = std.mem.indexOfNonePos(u8, self.text, self.at, " \t\r\n") orelse self.text.len;
}

fn take(self: *Parser) Error!u8 {
    if (self.at == self.text.len) return error.UnexpectedEndOfInput;
    self.at += 1;
    return self.text[self.at - 1];
}

fn accept(self: *Parser, char: u8) bool {
    if (self.at == self.text.len or self.text[self.at] != char) return false;
    self.at += 1;
    return true;
}

fn expect(self: *Parser, word: []const u8) Error!void {
    for (word) |char| {
        if (try self.take() != char) return error.SyntaxError;
    }
}

/// Says whether another item follows in a list that ends with `close`.
fn hasItem(self: *Parser, is_first: bool, close: u8) Error!bool {
    self.skipSpace();
    if (self.accept(close)) return false;
    if (!is_first) try self.expect(",");
    self.skipSpace();
    return true;
}

fn value(self: *Parser, depth: usize) Error!Value {
    if (depth > max_depth) return error.NestingTooDeep;

    self.skipSpace();
    switch (try self.take()) {
        '{' => return .{ .object = try self.object(depth) },
        '"' => return .{ .string = try self.string() },
        '[' => {
            var array = json.Array.init(self.allocator);
            while (try self.hasItem(array.items.len == 0, ']')) try array.append(try self.value(depth + 1));
            return .{ .array = array };
        },
        't', 'f', 'n' => |first| {
            try self.expect(if (first == 't') "rue" else if (first == 'f') "alse" else "ull");
            return if (first == 'n') .null else .{ .bool = first == 't' };
        },
        else => {
            self.at -= 1;
            return self.number();
        },
    }
}

fn object(self: *Parser, depth: usize) Error!json.ObjectMap {
    var members = json.ObjectMap.init(self.allocator);
    while (try self.hasItem(members.count() == 0, '}')) {
        try self.expect("\"");
        const key = try self.string();
        self.skipSpace();
        try self.expect(":");

        const member = try self.value(depth + 1);
        const slot = try members.getOrPut(key);
        if (slot.found_existing and self.options.duplicate_field_behavior == .@"error") return error.DuplicateField;
        if (!slot.found_existing or self.options.duplicate_field_behavior == .use_last) slot.value_ptr.* = member;
    }
    return members;
}

fn digits(self: *Parser) Error!void {
    if (!std.ascii.isDigit(try self.take())) return error.SyntaxError;
    while (self.at < self.text.len and std.ascii.isDigit(self.text[self.at])) self.at += 1;
}

fn number(self: *Parser) Error!Value {
    const start = self.at;
    _ = self.accept('-');
    if (!self.accept('0')) try self.digits();
    if (self.accept('.')) try self.digits();
    if (self.accept('e') or self.accept('E')) {
        _ = self.accept('+') or self.accept('-');
        try self.digits();
    }

    const text = self.text[start..self.at];
    const parsed = if (self.options.parse_numbers) numberOf(text) else null;
    return parsed orelse .{ .number_string = try self.allocator.dupe(u8, text) };
}

/// Null when the number is too large to hold.
pub fn numberOf(text: []const u8) ?Value {
    if (std.mem.indexOfAny(u8, text, ".eE") == null and !std.mem.eql(u8, text, "-0")) {
        return .{ .integer = std.fmt.parseInt(i64, text, 10) catch return null };
    }

    const float = std.fmt.parseFloat(f64, text) catch return null;
    return if (std.math.isFinite(float)) .{ .float = float } else null;
}

fn string(self: *Parser) Error![]const u8 {
    var out = std.ArrayList(u8).init(self.allocator);
    while (true) switch (try self.take()) {
        '"' => return if (std.unicode.utf8ValidateSlice(out.items)) out.toOwnedSlice() else error.SyntaxError,
        0...0x1f => return error.SyntaxError,
        '\\' => {
            var bytes: [4]u8 = undefined;
            const len = std.unicode.utf8Encode(try self.escape(), &bytes) catch return error.SyntaxError;
            try out.appendSlice(bytes[0..len]);
        },
        else => |char| try out.append(char),
    };
}

fn escape(self: *Parser) Error!u21 {
    const letter = try self.take();
    if (std.mem.indexOfScalar(u8, "\"\\/bfnrt", letter)) |index| return "\"\\/\x08\x0c\n\r\t"[index];
    if (letter != 'u') return error.SyntaxError;

    const first = try self.codeUnit();
    if (first & 0xfc00 != 0xd800) return first;

    try self.expect("\\u");
    const second = try self.codeUnit();
    return if (second & 0xfc00 == 0xdc00) 0x10000 + ((first & 0x3ff) << 10) + (second & 0x3ff) else error.SyntaxError;
}

fn codeUnit(self: *Parser) Error!u21 {
    var unit: u21 = 0;
    for (0..4) |_| unit = 16 * unit + (std.fmt.charToDigit(try self.take(), 16) catch return error.SyntaxError);
    return unit;
}
