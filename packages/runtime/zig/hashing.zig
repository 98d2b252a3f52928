//! Hashes and equality for keys. Nothing is seeded, so a program uses the same fuel and order in every run.

const rt = @import("runtime.zig");
const Value = rt.Value;

const multiplier = 0x9e37_79b9_7f4a_7c15;

inline fn mix(bits: u64) u32 {
    return @truncate(((bits ^ (bits >> 32)) *% multiplier) >> 32);
}

pub inline fn wordAt(bytes: [*]const u8, index: usize) u64 {
    return @as(*align(1) const u64, @ptrCast(bytes + index)).*;
}

inline fn halfAt(bytes: [*]const u8, index: usize) u32 {
    return @as(*align(1) const u32, @ptrCast(bytes + index)).*;
}

/// The last eight bytes, or one word that has each of fewer. Its reads overlap, which spares a loop.
inline fn lastWord(bytes: []const u8) u64 {
    const length = bytes.len;
    if (length >= 8) return wordAt(bytes.ptr, length - 8);
    if (length >= 4) return @as(u64, halfAt(bytes.ptr, length - 4)) << 32 | halfAt(bytes.ptr, 0);
    return if (length == 0) 0 else @as(u32, bytes[0]) << 16 | @as(u32, bytes[length / 2]) << 8 | bytes[length - 1];
}

inline fn absorb(hash: u64, word: u64) u64 {
    const product = (hash ^ word) *% multiplier;
    return product ^ product >> 32;
}

/// Never 0, which in a string means that it has not been worked out.
pub inline fn ofBytes(bytes: []const u8) u32 {
    var hash = @as(u64, bytes.len) << 56;
    var index: usize = 0;
    while (index + 8 < bytes.len) : (index += 8) hash = absorb(hash, wordAt(bytes.ptr, index));
    return @as(u32, @truncate(absorb(hash, lastWord(bytes)) *% multiplier >> 32)) | 1 << 31;
}

/// Neighbouring numbers get neighbouring buckets, which keeps a run of them in the cache.
inline fn ofCounter(number: u32) u32 {
    return number +% mix(number >> 8);
}

pub inline fn of(key: Value) u32 {
    if (key.is(rt.String)) return key.as(rt.String).hashed();
    if (key.isInt()) return ofCounter(key.payload() +% key.tag() *% 31);
    if (!key.isFloat()) return ofOther(key);

    const number = key.asFloat();
    if (!(@abs(number) < 1 << 31) or number != @trunc(number)) return mix(key.bits());
    return ofCounter(@bitCast(@as(i32, @intFromFloat(number))));
}

noinline fn ofOther(key: Value) u32 {
    if (key.to(rt.Integer)) |integer| return mix(@bitCast(integer.value));
    if (!comparesByFields(key)) return mix(key.payload());

    var hash: u32 = 0;
    for (key.as(rt.Record).slice()) |field| hash = hash *% 31 +% mix(field.bits());
    return hash;
}

fn comparesByFields(value: Value) bool {
    return value.is(rt.Record) and value.as(rt.Record).class.compares_by_fields;
}

/// Whether only the very same bits are equal to it.
pub inline fn isUnique(key: Value) bool {
    if (key.is(rt.String)) return key.as(rt.String).isInterned();
    return !key.is(rt.Integer) and !key.is(rt.Record);
}

/// For two values with the same tag and different bits.
pub inline fn sameContents(a: Value, b: Value) bool {
    return !isUnique(a) and compareContents(a, b);
}

noinline fn compareContents(a: Value, b: Value) bool {
    if (a.to(rt.String)) |string| return string.equals(b.as(rt.String));
    if (a.to(rt.Integer)) |integer| return integer.value == b.as(rt.Integer).value;
    if (!comparesByFields(a) or a.as(rt.Record).class != b.as(rt.Record).class) return false;

    for (a.as(rt.Record).slice(), b.as(rt.Record).slice()) |left, right| {
        if (left != right) return false;
    }
    return true;
}

/// For short text: it counts no work.
pub inline fn sameBytes(a: []const u8, b: []const u8) bool {
    if (a.len != b.len) return false;

    var index: usize = 0;
    while (index + 8 < a.len) : (index += 8) {
        if (wordAt(a.ptr, index) != wordAt(b.ptr, index)) return false;
    }
    return lastWord(a) == lastWord(b.ptr[0..a.len]);
}

/// Where `byte` first is, from `start` on, or else `end`. It counts no work.
pub inline fn findByte(bytes: [*]const u8, start: u32, end: u32, byte: u8) u32 {
    const ones = 0x0101_0101_0101_0101;
    var index = start;
    while (index + 8 <= end) : (index += 8) {
        const differences = wordAt(bytes, index) ^ @as(u64, byte) *% ones;
        const zeros = (differences -% ones) & ~differences & ones << 7;
        if (zeros != 0) return index + @ctz(zeros) / 8;
    }
    while (index < end and bytes[index] != byte) index += 1;
    return index;
}

/// How many bytes the two have in common at the start, out of `length`. Only those are counted as work.
pub inline fn sharedPrefix(a: [*]const u8, b: [*]const u8, length: u32) u32 {
    return if (length < rt.work.free_bytes) mismatchBetween(a, b, 0, length) else sharedLongPrefix(a, b, length);
}

noinline fn sharedLongPrefix(a: [*]const u8, b: [*]const u8, length: u32) u32 {
    var done: u32 = 0;
    while (true) {
        const end = done + @min(length - done, rt.work.piece_bytes);
        const reached = mismatchBetween(a, b, done, end);
        rt.work.spendOnBytes(reached - done);
        if (reached < end or end == length) return reached;
        done = end;
    }
}

inline fn mismatchBetween(a: [*]const u8, b: [*]const u8, start: u32, end: u32) u32 {
    var index = start;
    while (index + 8 <= end) : (index += 8) {
        const differences = wordAt(a, index) ^ wordAt(b, index);
        if (differences != 0) return index + @ctz(differences) / 8;
    }
    while (index < end and a[index] == b[index]) index += 1;
    return index;
}
