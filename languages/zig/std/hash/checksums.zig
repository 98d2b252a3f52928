//! Hashes that take one byte at a time.

pub fn Fnv1a(comptime T: type, comptime basis: T, comptime prime: T) type {
    return struct {
        value: T,

        pub fn init() @This() {
            return .{ .value = basis };
        }

        pub fn update(self: *@This(), input: []const u8) void {
            for (input) |byte| self.value = (self.value ^ byte) *% prime;
        }

        pub fn final(self: *@This()) T {
            return self.value;
        }

        pub fn hash(input: []const u8) T {
            var hasher = init();
            hasher.update(input);
            return hasher.final();
        }
    };
}

pub const Crc32 = struct {
    crc: u32,

    /// For four bits at a time: a table for eight would take 16 times as long to compute at start-up.
    const table = build: {
        var entries: [16]u32 = undefined;
        for (&entries, 0..) |*entry, index| {
            entry.* = index;
            for (0..4) |_| entry.* = entry.* >> 1 ^ (entry.* & 1) * 0xedb88320;
        }
        break :build entries;
    };

    pub fn init() Crc32 {
        return .{ .crc = 0xffff_ffff };
    }

    pub fn update(self: *Crc32, input: []const u8) void {
        var crc = self.crc;
        for (input) |byte| {
            crc ^= byte;
            crc = crc >> 4 ^ table[crc & 15];
            crc = crc >> 4 ^ table[crc & 15];
        }
        self.crc = crc;
    }

    pub fn final(self: Crc32) u32 {
        return ~self.crc;
    }

    pub fn hash(input: []const u8) u32 {
        var hasher = init();
        hasher.update(input);
        return hasher.final();
    }
};

pub const Adler32 = struct {
    adler: u32,

    const modulus = 65521;

    pub fn init() Adler32 {
        return .{ .adler = 1 };
    }

    pub fn update(self: *Adler32, input: []const u8) void {
        for (input) |byte| {
            const sum = ((self.adler & 0xffff) + byte) % modulus;
            self.adler = ((self.adler >> 16) + sum) % modulus << 16 | sum;
        }
    }

    pub fn final(self: *Adler32) u32 {
        return self.adler;
    }

    pub fn hash(input: []const u8) u32 {
        var hasher = init();
        hasher.update(input);
        return hasher.final();
    }
};
