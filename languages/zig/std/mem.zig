//! Slices and raw memory.

const Order = @import("math.zig").Order;
const alignments = @import("mem/alignment.zig");
const bytes = @import("mem/bytes.zig");
const joining = @import("mem/joining.zig");
const search = @import("mem/search.zig");
const splitting = @import("mem/splitting.zig");

pub const Allocator = @import("mem/Allocator.zig");
pub const page_size = 65536;
pub const byte_size_in_bits = 8;

pub const Alignment = alignments.Alignment;
pub const alignForward = alignments.alignForward;
pub const alignBackward = alignments.alignBackward;
pub const isAligned = alignments.isAligned;

pub const asBytes = bytes.asBytes;
pub const toBytes = bytes.toBytes;
pub const bytesAsValue = bytes.bytesAsValue;
pub const bytesToValue = bytes.bytesToValue;
pub const bytesAsSlice = bytes.bytesAsSlice;
pub const sliceAsBytes = bytes.sliceAsBytes;
pub const readInt = bytes.readInt;
pub const readVarInt = bytes.readVarInt;
pub const writeInt = bytes.writeInt;
pub const nativeTo = bytes.nativeTo;
pub const toNative = bytes.nativeTo;
pub const nativeToBig = bytes.nativeToBig;
pub const bigToNative = bytes.nativeToBig;
pub const nativeToLittle = bytes.nativeToLittle;
pub const littleToNative = bytes.nativeToLittle;
pub const byteSwapAllFields = bytes.byteSwapAllFields;
pub const zeroes = bytes.zeroes;
pub const zeroInit = bytes.zeroInit;
pub const len = bytes.len;
pub const span = bytes.span;
pub const sliceTo = bytes.sliceTo;

pub const concat = joining.concat;
pub const concatWithSentinel = joining.concatWithSentinel;
pub const collapseRepeats = joining.collapseRepeats;
pub const join = joining.join;
pub const joinZ = joining.joinZ;
pub const replace = joining.replace;
pub const replaceScalar = joining.replaceScalar;
pub const replacementSize = joining.replacementSize;
pub const replaceOwned = joining.replaceOwned;

pub const indexOf = search.indexOf;
pub const indexOfPos = search.indexOfPos;
pub const indexOfPosLinear = search.indexOfPos;
pub const lastIndexOf = search.lastIndexOf;
pub const lastIndexOfLinear = search.lastIndexOf;
pub const indexOfScalar = search.indexOfScalar;
pub const indexOfScalarPos = search.indexOfScalarPos;
pub const lastIndexOfScalar = search.lastIndexOfScalar;
pub const indexOfAny = search.indexOfAny;
pub const indexOfAnyPos = search.indexOfAnyPos;
pub const lastIndexOfAny = search.lastIndexOfAny;
pub const indexOfNone = search.indexOfNone;
pub const indexOfNonePos = search.indexOfNonePos;
pub const lastIndexOfNone = search.lastIndexOfNone;
pub const indexOfDiff = search.indexOfDiff;
pub const indexOfSentinel = search.indexOfSentinel;
pub const indexOfMin = search.indexOfMin;
pub const indexOfMax = search.indexOfMax;
pub const indexOfMinMax = search.indexOfMinMax;
pub const min = search.min;
pub const max = search.max;
pub const minMax = search.minMax;
pub const count = search.count;
pub const containsAtLeast = search.containsAtLeast;
pub const containsAtLeastScalar = search.containsAtLeastScalar;
pub const trim = search.trim;
pub const trimLeft = search.trimLeft;
pub const trimRight = search.trimRight;

pub const DelimiterType = splitting.DelimiterType;
pub const TokenIterator = splitting.TokenIterator;
pub const tokenizeAny = splitting.tokenizeAny;
pub const tokenizeScalar = splitting.tokenizeScalar;
pub const tokenizeSequence = splitting.tokenizeSequence;
pub const tokenize = tokenizeAny;
pub const SplitIterator = splitting.SplitIterator;
pub const splitAny = splitting.splitAny;
pub const splitScalar = splitting.splitScalar;
pub const splitSequence = splitting.splitSequence;
pub const split = splitSequence;
pub const SplitBackwardsIterator = splitting.SplitBackwardsIterator;
pub const splitBackwardsAny = splitting.splitBackwardsAny;
pub const splitBackwardsScalar = splitting.splitBackwardsScalar;
pub const splitBackwardsSequence = splitting.splitBackwardsSequence;
pub const WindowIterator = splitting.WindowIterator;
pub const window = splitting.window;
pub const reverseIterator = splitting.reverseIterator;

pub const sort = @import("sort.zig").block;
pub const sortUnstable = @import("sort.zig").pdq;
pub const sortContext = @import("sort.zig").insertionContext;
pub const sortUnstableContext = @import("sort.zig").pdqContext;

pub fn eql(comptime T: type, a: []const T, b: []const T) bool {
    if (a.len != b.len) return false;

    var at: usize = 0;
    if (T == u8 and !@inComptime()) {
        while (a.len - at >= 8) : (at += 8) {
            const left: *align(1) const u64 = @ptrCast(a.ptr + at);
            const right: *align(1) const u64 = @ptrCast(b.ptr + at);
            if (left.* != right.*) return false;
        }
    }

    while (at < a.len) : (at += 1) {
        if (a[at] != b[at]) return false;
    }
    return true;
}

pub fn allEqual(comptime T: type, items: []const T, value: T) bool {
    for (items) |item| {
        if (item != value) return false;
    }
    return true;
}

pub fn order(comptime T: type, a: []const T, b: []const T) Order {
    const common = @min(a.len, b.len);
    for (a[0..common], b[0..common]) |left, right| {
        if (left != right) return if (left < right) .lt else .gt;
    }
    return if (a.len == b.len) .eq else if (a.len < b.len) .lt else .gt;
}

pub fn orderZ(comptime T: type, a: [*:0]const T, b: [*:0]const T) Order {
    return order(T, span(a), span(b));
}

pub fn lessThan(comptime T: type, a: []const T, b: []const T) bool {
    return order(T, a, b) == .lt;
}

pub fn startsWith(comptime T: type, haystack: []const T, needle: []const T) bool {
    return needle.len <= haystack.len and eql(T, haystack[0..needle.len], needle);
}

pub fn endsWith(comptime T: type, haystack: []const T, needle: []const T) bool {
    return needle.len <= haystack.len and eql(T, haystack[haystack.len - needle.len ..], needle);
}

pub fn copyForwards(comptime T: type, dest: []T, source: []const T) void {
    for (dest[0..source.len], source) |*to, from| to.* = from;
}

pub fn copyBackwards(comptime T: type, dest: []T, source: []const T) void {
    var at = source.len;
    while (at > 0) {
        at -= 1;
        dest[at] = source[at];
    }
}

pub fn swap(comptime T: type, a: *T, b: *T) void {
    const held = a.*;
    a.* = b.*;
    b.* = held;
}

pub fn reverse(comptime T: type, items: []T) void {
    for (0..items.len / 2) |at| swap(T, &items[at], &items[items.len - 1 - at]);
}

/// Moves the first `amount` items to the end.
pub fn rotate(comptime T: type, items: []T, amount: usize) void {
    reverse(T, items[0..amount]);
    reverse(T, items[amount..]);
    reverse(T, items);
}

/// Keeps the work that made `value`, by storing it where the optimiser must assume that it is read.
pub fn doNotOptimizeAway(value: anytype) void {
    const T = @TypeOf(value);
    if (T == comptime_int or T == comptime_float or T == @TypeOf(null) or @inComptime()) return;

    const sink = struct {
        var kept: T = undefined;
    };
    @as(*volatile T, &sink.kept).* = value;
}
