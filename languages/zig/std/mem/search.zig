//! Finding things in slices.

const eql = @import("../mem.zig").eql;

pub fn indexOfScalar(comptime T: type, items: []const T, value: T) ?usize {
    return indexOfScalarPos(T, items, 0, value);
}

pub fn indexOfScalarPos(comptime T: type, items: []const T, start: usize, value: T) ?usize {
    var at = start;
    while (at < items.len) : (at += 1) {
        if (items[at] == value) return at;
    }
    return null;
}

pub fn lastIndexOfScalar(comptime T: type, items: []const T, value: T) ?usize {
    return lastIndexOfAny(T, items, &.{value});
}

fn firstWhere(comptime T: type, items: []const T, start: usize, set: []const T, member: bool) ?usize {
    var at = start;
    while (at < items.len) : (at += 1) {
        if ((indexOfScalarPos(T, set, 0, items[at]) != null) == member) return at;
    }
    return null;
}

fn lastWhere(comptime T: type, items: []const T, set: []const T, member: bool) ?usize {
    var at = items.len;
    while (at > 0) {
        at -= 1;
        if ((indexOfScalarPos(T, set, 0, items[at]) != null) == member) return at;
    }
    return null;
}

pub fn indexOfAny(comptime T: type, items: []const T, values: []const T) ?usize {
    return firstWhere(T, items, 0, values, true);
}

pub fn indexOfAnyPos(comptime T: type, items: []const T, start: usize, values: []const T) ?usize {
    return firstWhere(T, items, start, values, true);
}

pub fn lastIndexOfAny(comptime T: type, items: []const T, values: []const T) ?usize {
    return lastWhere(T, items, values, true);
}

pub fn indexOfNone(comptime T: type, items: []const T, values: []const T) ?usize {
    return firstWhere(T, items, 0, values, false);
}

pub fn indexOfNonePos(comptime T: type, items: []const T, start: usize, values: []const T) ?usize {
    return firstWhere(T, items, start, values, false);
}

pub fn lastIndexOfNone(comptime T: type, items: []const T, values: []const T) ?usize {
    return lastWhere(T, items, values, false);
}

pub fn indexOf(comptime T: type, haystack: []const T, needle: []const T) ?usize {
    return indexOfPos(T, haystack, 0, needle);
}

pub fn indexOfPos(comptime T: type, haystack: []const T, start: usize, needle: []const T) ?usize {
    if (needle.len > haystack.len) return null;
    if (needle.len == 0) return start;

    const starts = haystack[0 .. haystack.len - needle.len + 1];
    var from = start;
    while (indexOfScalarPos(T, starts, from, needle[0])) |at| : (from = at + 1) {
        if (eql(T, haystack[at..][0..needle.len], needle)) return at;
    }
    return null;
}

pub fn lastIndexOf(comptime T: type, haystack: []const T, needle: []const T) ?usize {
    if (needle.len > haystack.len) return null;

    var at = haystack.len - needle.len;
    while (!eql(T, haystack[at..][0..needle.len], needle)) : (at -= 1) {
        if (at == 0) return null;
    }
    return at;
}

pub fn indexOfDiff(comptime T: type, a: []const T, b: []const T) ?usize {
    const common = @min(a.len, b.len);
    for (0..common) |at| {
        if (a[at] != b[at]) return at;
    }
    return if (a.len == b.len) null else common;
}

pub fn indexOfSentinel(comptime T: type, comptime sentinel: T, items: [*:sentinel]const T) usize {
    return @import("bytes.zig").len(items);
}

/// Counts occurrences that do not overlap.
pub fn count(comptime T: type, haystack: []const T, needle: []const T) usize {
    if (needle.len == 0) unreachable;

    var found: usize = 0;
    var from: usize = 0;
    while (indexOfPos(T, haystack, from, needle)) |at| : (from = at + needle.len) found += 1;
    return found;
}

pub fn containsAtLeast(comptime T: type, haystack: []const T, expected: usize, needle: []const T) bool {
    var from: usize = 0;
    for (0..expected) |_| from = needle.len + (indexOfPos(T, haystack, from, needle) orelse return false);
    return true;
}

pub fn containsAtLeastScalar(comptime T: type, haystack: []const T, expected: usize, needle: T) bool {
    return containsAtLeast(T, haystack, expected, &.{needle});
}

pub fn trimLeft(comptime T: type, items: []const T, strip: []const T) []const T {
    return items[firstWhere(T, items, 0, strip, false) orelse items.len ..];
}

pub fn trimRight(comptime T: type, items: []const T, strip: []const T) []const T {
    return items[0..if (lastWhere(T, items, strip, false)) |last| last + 1 else 0];
}

pub fn trim(comptime T: type, items: []const T, strip: []const T) []const T {
    return trimRight(T, trimLeft(T, items, strip), strip);
}

pub fn indexOfMin(comptime T: type, items: []const T) usize {
    var best: usize = 0;
    for (items[1..], 1..) |item, at| {
        if (item < items[best]) best = at;
    }
    return best;
}

pub fn indexOfMax(comptime T: type, items: []const T) usize {
    var best: usize = 0;
    for (items[1..], 1..) |item, at| {
        if (item > items[best]) best = at;
    }
    return best;
}

pub fn indexOfMinMax(comptime T: type, items: []const T) struct { usize, usize } {
    return .{ indexOfMin(T, items), indexOfMax(T, items) };
}

pub fn min(comptime T: type, items: []const T) T {
    var best = items[0];
    for (items) |item| best = @min(best, item);
    return best;
}

pub fn max(comptime T: type, items: []const T) T {
    var best = items[0];
    for (items) |item| best = @max(best, item);
    return best;
}

pub fn minMax(comptime T: type, items: []const T) struct { T, T } {
    return .{ min(T, items), max(T, items) };
}
