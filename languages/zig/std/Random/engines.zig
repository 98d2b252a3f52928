//! Generators of pseudo-random bits, each after its published definition.

const Random = @import("../Random.zig");

inline fn rotated(value: u64, comptime left: u6) u64 {
    return value << left | value >> (64 - @as(u7, left));
}

/// Gives an `Engine`, whose `next` returns a `Word`, its `fill` and its `random`.
fn Source(comptime Engine: type, comptime Word: type) type {
    return struct {
        fn fill(engine: *Engine, buffer: []u8) void {
            var rest = buffer;
            while (rest.len >= @sizeOf(Word)) : (rest = rest[@sizeOf(Word)..]) {
                @as(*align(1) Word, @ptrCast(rest.ptr)).* = engine.next();
            }
            if (rest.len == 0) return;

            var word = engine.next();
            for (rest) |*byte| {
                byte.* = @truncate(word);
                word >>= 8;
            }
        }

        fn random(engine: *Engine) Random {
            return Random.init(engine, fill);
        }
    };
}

pub const SplitMix64 = struct {
    s: u64,

    pub fn init(value: u64) SplitMix64 {
        return .{ .s = value };
    }

    pub fn next(self: *SplitMix64) u64 {
        self.s +%= 0x9e3779b97f4a7c15;
        const once = (self.s ^ self.s >> 30) *% 0xbf58476d1ce4e5b9;
        const twice = (once ^ once >> 27) *% 0x94d049bb133111eb;
        return twice ^ twice >> 31;
    }
};

/// xoshiro256++, by Blackman and Vigna.
pub const Xoshiro256 = struct {
    s: [4]u64,

    pub const fill = Source(Xoshiro256, u64).fill;
    pub const random = Source(Xoshiro256, u64).random;

    pub fn init(value: u64) Xoshiro256 {
        var mixer = SplitMix64.init(value);
        return .{ .s = .{ mixer.next(), mixer.next(), mixer.next(), mixer.next() } };
    }

    pub fn seed(self: *Xoshiro256, value: u64) void {
        self.* = init(value);
    }

    pub fn next(self: *Xoshiro256) u64 {
        const a = self.s[0];
        const b = self.s[1];
        const c = self.s[2];
        const d = self.s[3];
        self.s[0] = a ^ b ^ d;
        self.s[1] = a ^ b ^ c;
        self.s[2] = a ^ c ^ b << 17;
        self.s[3] = rotated(b ^ d, 45);
        return rotated(a +% d, 23) +% a;
    }
};

/// xoroshiro128+, with its first constants.
pub const Xoroshiro128 = struct {
    s: [2]u64,

    pub const fill = Source(Xoroshiro128, u64).fill;
    pub const random = Source(Xoroshiro128, u64).random;

    pub fn init(value: u64) Xoroshiro128 {
        var mixer = SplitMix64.init(value);
        return .{ .s = .{ mixer.next(), mixer.next() } };
    }

    pub fn next(self: *Xoroshiro128) u64 {
        const sum = self.s[0] +% self.s[1];
        const mixed = self.s[0] ^ self.s[1];
        self.s[0] = rotated(self.s[0], 55) ^ mixed ^ mixed << 14;
        self.s[1] = rotated(mixed, 36);
        return sum;
    }
};

/// PCG32 (XSH RR), by O'Neill.
pub const Pcg = struct {
    s: u64,
    i: u64,

    pub const fill = Source(Pcg, u32).fill;
    pub const random = Source(Pcg, u32).random;

    pub fn init(value: u64) Pcg {
        var mixer = SplitMix64.init(value);
        const start = mixer.next();
        const stream = mixer.next();
        var self: Pcg = .{ .s = 0, .i = start << 1 | 1 };
        _ = self.next();
        self.s +%= stream;
        _ = self.next();
        return self;
    }

    fn next(self: *Pcg) u32 {
        const state = self.s;
        self.s = state *% 6364136223846793005 +% self.i;
        const word: u32 = @truncate((state >> 18 ^ state) >> 27);
        const right: u5 = @intCast(state >> 59);
        return word >> right | word << (0 -% right);
    }
};

/// The small fast chaotic generator, by Doty-Humphrey.
pub const Sfc64 = struct {
    a: u64,
    b: u64,
    c: u64,
    counter: u64,

    pub const fill = Source(Sfc64, u64).fill;
    pub const random = Source(Sfc64, u64).random;

    pub fn init(value: u64) Sfc64 {
        var self: Sfc64 = .{ .a = value, .b = value, .c = value, .counter = 1 };
        for (0..12) |_| _ = self.next();
        return self;
    }

    fn next(self: *Sfc64) u64 {
        const result = self.a +% self.b +% self.counter;
        self.counter +%= 1;
        self.a = self.b ^ self.b >> 11;
        self.b = self.c *% 9;
        self.c = rotated(self.c, 24) +% result;
        return result;
    }
};
