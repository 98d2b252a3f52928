//! Wang Yi's wyhash. Hash maps use it, so its exact values decide the order in which they iterate.

const Wyhash = @This();

/// Three independent lanes, each of which takes 16 bytes of a block.
lanes: [3]u64,
total: usize = 0,
/// The last 16 bytes already consumed, then up to a block of bytes that wait.
window: [16 + block_len]u8 = undefined,
waiting: usize = 0,

const block_len = 48;
const keys = [4]u64{ 0xa0761d6478bd642f, 0xe7037ed1a0b428db, 0x8ebc6af09c88c6e3, 0x589965cc75374cc3 };

pub fn init(seed: u64) Wyhash {
    const state = start(seed);
    return .{ .lanes = .{ state, state, state } };
}

pub fn update(self: *Wyhash, input: []const u8) void {
    self.total +%= input.len;
    var rest = input;
    while (true) {
        const len = @min(rest.len, block_len - self.waiting);
        @memcpy(self.window[16 + self.waiting ..][0..len], rest[0..len]);
        self.waiting += len;
        rest = rest[len..];
        if (rest.len == 0) return;

        consume(&self.lanes, self.window[16..]);
        @memcpy(self.window[0..16], self.window[block_len..]);
        self.waiting = 0;
    }
}

pub fn final(self: *Wyhash) u64 {
    if (self.total <= 16) return short(self.lanes[0], self.window[16..], self.total);
    return long(&self.lanes, self.window[16..], self.waiting, self.total);
}

pub fn hash(seed: u64, input: []const u8) u64 {
    const state = if (seed == 0) zero_state else start(seed);
    if (input.len <= 16) return short(state, input.ptr, input.len);

    var lanes = [3]u64{ state, state, state };
    var at: usize = 0;
    while (input.len - at > block_len) : (at += block_len) consume(&lanes, input.ptr + at);
    return long(&lanes, input.ptr + at, input.len - at, input.len);
}

/// `hash(0, bytes)` for the 4 or 8 bytes of an integer, without going through memory.
pub fn hashWord(word: u64, len: usize) u64 {
    const swapped = word << 32 | word >> 32;
    if (len == 8) return finish(zero_state, swapped, word, 8);
    return finish(zero_state, word | swapped, word | swapped, 4);
}

const zero_state = start(0);

fn start(seed: u64) u64 {
    return seed ^ fold(seed ^ keys[0], keys[1]);
}

fn consume(lanes: *[3]u64, block: [*]const u8) void {
    for (lanes, keys[1..], 0..) |*lane, key, index| {
        lane.* = fold(load(u64, block + 16 * index) ^ key, load(u64, block + 16 * index + 8) ^ lane.*);
    }
}

fn short(state: u64, bytes: [*]const u8, len: usize) u64 {
    if (len == 0) return finish(state, 0, 0, 0);
    if (len < 4) return finish(state, @as(u32, bytes[0]) << 16 | @as(u32, bytes[len / 2]) << 8 | bytes[len - 1], 0, len);

    const step = len / 8 *% 4;
    const last = bytes + (len -% 4);
    return finish(state, load(u32, bytes) << 32 | load(u32, bytes + step), load(u32, last) << 32 | load(u32, last - step), len);
}

/// The 16 bytes that end the input may begin before `tail`.
fn long(lanes: *const [3]u64, tail: [*]const u8, len: usize, total: usize) u64 {
    var state = lanes[0] ^ lanes[1] ^ lanes[2];
    var at: usize = 0;
    while (len - at > 16) : (at += 16) state = fold(load(u64, tail + at) ^ keys[1], load(u64, tail + at + 8) ^ state);
    return finish(state, load(u64, tail + len - 16), load(u64, tail + len - 8), total);
}

inline fn finish(state: u64, first: u64, second: u64, len: usize) u64 {
    const a = first ^ keys[1];
    const b = second ^ state;
    return fold((a *% b) ^ keys[0] ^ len, highProduct(a, b) ^ keys[1]);
}

inline fn load(comptime T: type, bytes: [*]const u8) u64 {
    return @as(T, @bitCast(bytes[0..@sizeOf(T)].*));
}

fn fold(a: u64, b: u64) u64 {
    return (a *% b) ^ highProduct(a, b);
}

/// The upper half of the 128-bit product, which WebAssembly has no instruction for.
pub fn highProduct(a: u64, b: u64) u64 {
    const low = 0xffff_ffff;
    const middle = (a >> 32) *% (b & low) +% ((a & low) *% (b & low) >> 32);
    const other = (a & low) *% (b >> 32) +% (middle & low);
    return (a >> 32) *% (b >> 32) +% (middle >> 32) +% (other >> 32);
}
