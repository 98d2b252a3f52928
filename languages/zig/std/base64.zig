//! Base64, after RFC 4648.

pub const Error = error{ InvalidCharacter, InvalidPadding, NoSpaceLeft };

const alphanumerics = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
pub const standard_alphabet_chars: [64]u8 = (alphanumerics ++ "+/").*;
pub const url_safe_alphabet_chars: [64]u8 = (alphanumerics ++ "-_").*;

pub const standard = codecs(standard_alphabet_chars, '=');
pub const standard_no_pad = codecs(standard_alphabet_chars, null);
pub const url_safe = codecs(url_safe_alphabet_chars, '=');
pub const url_safe_no_pad = codecs(url_safe_alphabet_chars, null);

pub const Codecs = struct { alphabet_chars: [64]u8, pad_char: ?u8, Encoder: Base64Encoder, Decoder: Base64Decoder };

fn codecs(alphabet: [64]u8, pad: ?u8) Codecs {
    return .{ .alphabet_chars = alphabet, .pad_char = pad, .Encoder = Base64Encoder.init(alphabet, pad), .Decoder = Base64Decoder.init(alphabet, pad) };
}

pub const Base64Encoder = struct {
    alphabet_chars: [64]u8,
    pad_char: ?u8,

    pub fn init(alphabet: [64]u8, pad: ?u8) Base64Encoder {
        return .{ .alphabet_chars = alphabet, .pad_char = pad };
    }

    pub fn calcSize(self: *const Base64Encoder, len: usize) usize {
        return if (self.pad_char != null) (len + 2) / 3 * 4 else len + (len + 2) / 3;
    }

    pub fn encode(self: *const Base64Encoder, dest: []u8, source: []const u8) []const u8 {
        const text = dest[0..self.calcSize(source.len)];
        for (text, 0..) |*char, index| {
            const at = index - (index + 3) / 4;
            if (at >= source.len) {
                char.* = self.pad_char.?;
                continue;
            }

            const pair = @as(u16, source[at]) << 8 | if (at + 1 < source.len) source[at + 1] else 0;
            char.* = self.alphabet_chars[pair >> @intCast(10 - index % 4 * 6 % 8) & 63];
        }
        return text;
    }

    pub fn encodeWriter(self: *const Base64Encoder, writer: anytype, source: []const u8) !void {
        var group: [4]u8 = undefined;
        var at: usize = 0;
        while (at < source.len) : (at += 3) try writer.writeAll(self.encode(&group, source[at..@min(at + 3, source.len)]));
    }
};

pub const Base64Decoder = struct {
    char_to_index: [256]u8,
    pad_char: ?u8,

    const invalid = 0xff;

    pub fn init(alphabet: [64]u8, pad: ?u8) Base64Decoder {
        var self: Base64Decoder = .{ .char_to_index = [_]u8{invalid} ** 256, .pad_char = pad };
        for (alphabet, 0..) |char, index| self.char_to_index[char] = @intCast(index);
        return self;
    }

    pub fn calcSizeUpperBound(self: *const Base64Decoder, len: usize) Error!usize {
        if (len % 4 == 1 or (self.pad_char != null and len % 4 != 0)) return error.InvalidPadding;
        return len - (len + 3) / 4;
    }

    fn paddingOf(self: *const Base64Decoder, source: []const u8) usize {
        var count: usize = 0;
        while (count < @min(2, source.len) and source[source.len - 1 - count] == self.pad_char) count += 1;
        return count;
    }

    pub fn calcSizeForSlice(self: *const Base64Decoder, source: []const u8) Error!usize {
        return try self.calcSizeUpperBound(source.len) - self.paddingOf(source);
    }

    pub fn decode(self: *const Base64Decoder, dest: []u8, source: []const u8) Error!void {
        if (dest.len < try self.calcSizeForSlice(source)) return error.NoSpaceLeft;

        var bits: u32 = 0;
        var bit_count: u5 = 0;
        var len: usize = 0;
        for (source[0 .. source.len - self.paddingOf(source)]) |char| {
            if (self.char_to_index[char] == invalid) return if (char == self.pad_char) error.InvalidPadding else error.InvalidCharacter;
            bits = bits << 6 | self.char_to_index[char];
            bit_count += 6;
            if (bit_count < 8) continue;

            bit_count -= 8;
            dest[len] = @truncate(bits >> bit_count);
            len += 1;
        }
        if (bits & ((@as(u32, 1) << bit_count) - 1) != 0) return error.InvalidPadding;
    }
};
