//! Building slices out of others.

const mem = @import("../mem.zig");
const Allocator = mem.Allocator;

fn joined(comptime T: type, allocator: Allocator, separator: []const T, parts: []const []const T, spare: usize) Allocator.Error![]T {
    var len = spare + separator.len * (parts.len -| 1);
    for (parts) |part| len += part.len;

    const result = try allocator.alloc(T, len);
    var rest = result;
    for (parts, 0..) |part, index| {
        if (index != 0) rest = put(T, rest, separator);
        rest = put(T, rest, part);
    }
    return result;
}

fn put(comptime T: type, dest: []T, items: []const T) []T {
    @memcpy(dest[0..items.len], items);
    return dest[items.len..];
}

pub fn concat(allocator: Allocator, comptime T: type, parts: []const []const T) Allocator.Error![]T {
    return joined(T, allocator, &.{}, parts, 0);
}

pub fn concatWithSentinel(allocator: Allocator, comptime T: type, parts: []const []const T, comptime sentinel: T) Allocator.Error![:sentinel]T {
    const items = try joined(T, allocator, &.{}, parts, 1);
    items[items.len - 1] = sentinel;
    return items[0 .. items.len - 1 :sentinel];
}

/// Shortens each run of `value` to one, in place.
pub fn collapseRepeats(comptime T: type, items: []T, value: T) []T {
    var len: usize = 0;
    for (items) |item| {
        if (item == value and len != 0 and items[len - 1] == value) continue;
        items[len] = item;
        len += 1;
    }
    return items[0..len];
}

pub fn join(allocator: Allocator, separator: []const u8, parts: []const []const u8) Allocator.Error![]u8 {
    return joined(u8, allocator, separator, parts, 0);
}

pub fn joinZ(allocator: Allocator, separator: []const u8, parts: []const []const u8) Allocator.Error![:0]u8 {
    const text = try joined(u8, allocator, separator, parts, 1);
    text[text.len - 1] = 0;
    return text[0 .. text.len - 1 :0];
}

/// Returns the number of replacements.
pub fn replace(comptime T: type, input: []const T, needle: []const T, replacement: []const T, output: []T) usize {
    var parts = mem.splitSequence(T, input, needle);
    var len: usize = 0;
    var replaced: usize = 0;
    while (parts.next()) |part| {
        mem.copyForwards(T, output[len..], part);
        len += part.len;
        if (parts.index == null) break;

        mem.copyForwards(T, output[len..], replacement);
        len += replacement.len;
        replaced += 1;
    }
    return replaced;
}

pub fn replaceScalar(comptime T: type, items: []T, match: T, replacement: T) void {
    for (items) |*item| {
        if (item.* == match) item.* = replacement;
    }
}

pub fn replacementSize(comptime T: type, input: []const T, needle: []const T, replacement: []const T) usize {
    const found = mem.count(T, input, needle);
    return input.len - found * needle.len + found * replacement.len;
}

pub fn replaceOwned(comptime T: type, allocator: Allocator, input: []const T, needle: []const T, replacement: []const T) Allocator.Error![]T {
    const output = try allocator.alloc(T, replacementSize(T, input, needle, replacement));
    _ = replace(T, input, needle, replacement, output);
    return output;
}
