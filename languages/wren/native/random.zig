//! The generator behind Random: WELL512a, by Panneton, L'Ecuyer and Matsumoto. Its state is a `Bytes`.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const word = @import("num.zig").word;
const Value = rt.Value;

extern "system" fn random(bytes: [*]u8, length: usize) void;

const Generator = extern struct {
    words: [16]u32,
    place: u32,

    inline fn at(self: *Generator, offset: u32) *u32 {
        return &self.words[(self.place + offset) % self.words.len];
    }

    fn next(self: *Generator) u32 {
        const first = shuffled(self.at(0).*, 16) ^ shuffled(self.at(13).*, 15);
        const second = self.at(9).* ^ self.at(9).* >> 11;
        const mixed = first ^ second;
        const tempered = mixed ^ (mixed << 5 & 0xda44_2d24);
        const result = shuffled(self.at(15).*, 2) ^ shuffled(first, 18) ^ second << 28 ^ tempered;

        self.at(0).* = mixed;
        self.at(15).* = result;
        self.place -%= 1;
        return result;
    }

    inline fn shuffled(bits: u32, comptime distance: u5) u32 {
        return bits ^ bits << distance;
    }
};

fn create() Value {
    return Value.of(rt.Bytes.create(@sizeOf(Generator)));
}

inline fn generatorOf(state: Value) *Generator {
    return state.as(rt.Bytes).as(Generator);
}

/// Wren spreads a number over the state with C's `rand`. This is the GNU library's: a lagged Fibonacci generator,
/// started from Lehmer's.
fn spread(seed: u32, words: *[16]u32) void {
    const long_lag = 31;
    const short_lag = 3;
    const discarded = 10 * long_lag;

    var history: [long_lag]u32 = undefined;
    var lehmer: i64 = @as(i32, @bitCast(@max(seed, 1)));
    for (&history) |*entry| {
        entry.* = @truncate(@as(u64, @bitCast(lehmer)));
        lehmer = @mod(lehmer * 16807, (1 << 31) - 1);
    }
    for (0..discarded + words.len) |turn| {
        const entry = &history[(turn + short_lag) % long_lag];
        entry.* +%= history[turn % long_lag];
        if (turn >= discarded) words[turn - discarded] = entry.* >> 1;
    }
}

pub const intrinsics = struct {
    pub fn unpredictableGenerator() Value {
        const state = create();
        random(@ptrCast(&generatorOf(state).words), @sizeOf([16]u32));
        return state;
    }

    /// A class can claim that its instances are numbers.
    pub fn generatorFromNumber(seed: Value) Value {
        const state = create();
        spread(word(arguments.number(seed, "Seed")), &generatorOf(state).words);
        return state;
    }

    /// A short list is repeated.
    pub fn generatorFromList(list: Value) Value {
        const seeds = (list.to(rt.List) orelse arguments.refuse("Seed", "must give a list")).slice();
        if (seeds.len == 0) arguments.refuse("Sequence", "cannot be empty");

        const state = create();
        for (&generatorOf(state).words, 0..) |*bits, index| {
            const seed = seeds[index % seeds.len];
            if (!seed.isFloat()) arguments.refuse("Sequence elements", "must all be numbers");
            bits.* = word(seed.asFloat());
        }
        return state;
    }

    pub fn randomWord(state: Value) Value {
        return Value.float(@floatFromInt(generatorOf(state).next()));
    }

    /// Two words fill the 53 bits of a float below 1.
    pub fn randomFloat(state: Value) Value {
        const high: u64 = generatorOf(state).next();
        const low = generatorOf(state).next() % (1 << 21);
        return Value.float(@as(f64, @floatFromInt(high << 21 | low)) * 0x1p-53);
    }
};
