//! MD5 (RFC 1321), SHA-1 and SHA-256 (FIPS 180-4), which pad and chain 64-byte blocks in the same way.

const mem = @import("../mem.zig");
const Endian = @import("../builtin.zig").Endian;

pub const Md5 = Digest(4, .{ 0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476 }, .little, md5);
pub const Sha1 = Digest(5, .{ 0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0 }, .big, sha1);
pub const Sha256 = Digest(8, .{ 0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19 }, .big, sha256);

fn Digest(comptime words: usize, comptime initial: [words]u32, comptime endian: Endian, comptime scramble: fn ([words]u32, *[16]u32) [words]u32) type {
    return struct {
        state: [words]u32 = initial,
        block: [block_length]u8 = undefined,
        total: u64 = 0,

        const Self = @This();
        pub const block_length = 64;
        pub const digest_length = 4 * words;
        pub const Options = struct {};

        pub fn init(_: Options) Self {
            return .{};
        }

        pub fn hash(input: []const u8, out: *[digest_length]u8, _: Options) void {
            var self: Self = .{};
            self.update(input);
            self.final(out);
        }

        pub fn update(self: *Self, input: []const u8) void {
            var rest = input;
            while (rest.len != 0) {
                const filled: usize = @intCast(self.total % block_length);
                const len = @min(rest.len, block_length - filled);
                @memcpy(self.block[filled..][0..len], rest[0..len]);
                self.total += len;
                rest = rest[len..];
                if (filled + len == block_length) self.compress();
            }
        }

        fn compress(self: *Self) void {
            var message: [16]u32 = undefined;
            for (&message, 0..) |*word, at| word.* = mem.readInt(u32, self.block[4 * at ..][0..4], endian);
            const scrambled = scramble(self.state, &message);
            for (&self.state, scrambled) |*word, added| word.* +%= added;
        }

        pub fn final(self: *Self, out: *[digest_length]u8) void {
            var length: [8]u8 = undefined;
            mem.writeInt(u64, &length, self.total *% 8, endian);

            const padding = [_]u8{0x80} ++ [_]u8{0} ** 63;
            self.update(padding[0..@intCast(1 + (55 -% self.total) % block_length)]);
            self.update(&length);
            for (self.state, 0..) |word, at| mem.writeInt(u32, out[4 * at ..][0..4], word, endian);
        }

        pub fn finalResult(self: *Self) [digest_length]u8 {
            var out: [digest_length]u8 = undefined;
            self.final(&out);
            return out;
        }
    };
}

inline fn left(word: u32, amount: u5) u32 {
    return word << amount | word >> (0 -% amount);
}

/// The first 32 bits of the fraction of |sin(n)|, for n from 1.
const md5_constants = [64]u32{
    0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501,
    0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821,
    0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8,
    0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a,
    0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70,
    0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665,
    0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
    0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391,
};

fn md5(state: [4]u32, message: *[16]u32) [4]u32 {
    const shifts = [16]u5{ 7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21 };
    var a, var b, var c, var d = state;
    for (md5_constants, 0..) |constant, step| {
        const mixed = switch (step / 16) {
            0 => ((b & c) | (~b & d)) +% message[step % 16],
            1 => ((d & b) | (~d & c)) +% message[(5 * step + 1) % 16],
            2 => (b ^ c ^ d) +% message[(3 * step + 5) % 16],
            else => (c ^ (b | ~d)) +% message[7 * step % 16],
        };
        const next = b +% left(a +% mixed +% constant, shifts[step / 16 * 4 + step % 4]);
        a = d;
        d = c;
        c = b;
        b = next;
    }
    return .{ a, b, c, d };
}

fn sha1(state: [5]u32, message: *[16]u32) [5]u32 {
    var a, var b, var c, var d, var e = state;
    for (0..80) |step| {
        const word = &message[step % 16];
        if (step >= 16) word.* = left(word.* ^ message[(step + 2) % 16] ^ message[(step + 8) % 16] ^ message[(step + 13) % 16], 1);

        const mixed = switch (step / 20) {
            0 => ((b & c) | (~b & d)) +% 0x5a827999,
            1 => (b ^ c ^ d) +% 0x6ed9eba1,
            2 => ((b & c) | (b & d) | (c & d)) +% 0x8f1bbcdc,
            else => (b ^ c ^ d) +% 0xca62c1d6,
        };
        const next = left(a, 5) +% mixed +% e +% word.*;
        e = d;
        d = c;
        c = left(b, 30);
        b = a;
        a = next;
    }
    return .{ a, b, c, d, e };
}

/// The first 32 bits of the fractions of the cube roots of the primes.
const sha256_constants = [64]u32{
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
};

fn sha256(state: [8]u32, message: *[16]u32) [8]u32 {
    var a, var b, var c, var d, var e, var f, var g, var h = state;
    for (sha256_constants, 0..) |constant, step| {
        const word = &message[step % 16];
        if (step >= 16) {
            const far = message[(step + 1) % 16];
            const near = message[(step + 14) % 16];
            word.* +%= (left(far, 25) ^ left(far, 14) ^ far >> 3) +% message[(step + 9) % 16] +% (left(near, 15) ^ left(near, 13) ^ near >> 10);
        }

        const first = h +% (left(e, 26) ^ left(e, 21) ^ left(e, 7)) +% ((e & f) ^ (~e & g)) +% constant +% word.*;
        const second = (left(a, 30) ^ left(a, 19) ^ left(a, 10)) +% ((a & b) ^ (a & c) ^ (b & c));
        h = g;
        g = f;
        f = e;
        e = d +% first;
        d = c;
        c = b;
        b = a;
        a = first +% second;
    }
    return .{ a, b, c, d, e, f, g, h };
}
