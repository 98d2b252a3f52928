//! Hashing: FNV-1a and CRC-32 over a text, and its words counted in an open-addressed table.
const std = @import("std");

const Slot = struct { word: []const u8, count: u32 };

const Counter = struct {
    slots: [1 << 16]?Slot,
    distinct: u32,

    fn reset(self: *Counter) void {
        for (&self.slots) |*slot| slot.* = null;
        self.distinct = 0;
    }

    fn add(self: *Counter, word: []const u8) u32 {
        var index: usize = @intCast(fnv1a(word) % self.slots.len);
        while (self.slots[index]) |*slot| : (index = (index + 1) % self.slots.len) {
            if (std.mem.eql(u8, slot.word, word)) {
                slot.count += 1;
                return slot.count;
            }
        }
        self.slots[index] = .{ .word = word, .count = 1 };
        self.distinct += 1;
        return 1;
    }
};

var text: [1 << 20]u8 = undefined;
var crc_table: [256]u32 = undefined;
var counter: Counter = undefined;

fn fnv1a(bytes: []const u8) u64 {
    var hash: u64 = 0xcbf29ce484222325;
    for (bytes) |byte| hash = (hash ^ byte) *% 0x100000001b3;
    return hash;
}

fn crc32(bytes: []const u8) u32 {
    var crc: u32 = 0xffffffff;
    for (bytes) |byte| crc = crc_table[(crc ^ byte) & 0xff] ^ (crc >> 8);
    return ~crc;
}

fn writeWords(out: []u8, seed: u64) void {
    var state = seed;
    var length: u32 = 0;
    for (out) |*byte| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        const ends = length == 5 or (length > 1 and state & 0x300 == 0);
        byte.* = if (ends) ' ' else 'a' + @as(u8, @intCast(state & 7));
        length = if (ends) 0 else length + 1;
    }
}

pub fn main() void {
    for (&crc_table, 0..) |*entry, i| {
        var crc: u32 = @intCast(i);
        for (0..8) |_| crc = if (crc & 1 == 1) 0xedb88320 ^ (crc >> 1) else crc >> 1;
        entry.* = crc;
    }

    var digest: u64 = 0;
    var commonest: u32 = 0;
    for (1..25) |round| {
        writeWords(&text, round * 7919);
        digest ^= fnv1a(&text) +% crc32(&text);

        counter.reset();
        var start: usize = 0;
        for (&text, 0..) |byte, i| {
            if (byte != ' ') continue;
            commonest = @max(commonest, counter.add(text[start..i]));
            start = i + 1;
        }
    }

    std.debug.print("digest {x}, {d} words, commonest {d}\n", .{ digest, counter.distinct, commonest });
}
