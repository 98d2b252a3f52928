//! Iterators over the parts of a slice.

const search = @import("search.zig");

pub const DelimiterType = enum { sequence, any, scalar };

fn Delimiter(comptime T: type, comptime kind: DelimiterType) type {
    return struct {
        const Value = if (kind == .scalar) T else []const T;

        fn width(delimiter: Value) usize {
            return if (kind == .sequence) delimiter.len else 1;
        }

        const find = switch (kind) {
            .sequence => search.indexOfPos,
            .any => search.indexOfAnyPos,
            .scalar => search.indexOfScalarPos,
        };

        const findLast = switch (kind) {
            .sequence => search.lastIndexOf,
            .any => search.lastIndexOfAny,
            .scalar => search.lastIndexOfScalar,
        };
    };
}

/// Gives the parts between delimiters that are not empty.
pub fn TokenIterator(comptime T: type, comptime kind: DelimiterType) type {
    return struct {
        buffer: []const T,
        delimiter: delimiters.Value,
        index: usize,

        const Self = @This();
        const delimiters = Delimiter(T, kind);

        pub fn next(self: *Self) ?[]const T {
            const token = self.peek() orelse return null;
            self.index += token.len;
            return token;
        }

        pub fn peek(self: *Self) ?[]const T {
            while (self.index < self.buffer.len) : (self.index += delimiters.width(self.delimiter)) {
                const end = delimiters.find(T, self.buffer, self.index, self.delimiter) orelse self.buffer.len;
                if (end != self.index) return self.buffer[self.index..end];
            }
            return null;
        }

        pub fn rest(self: Self) []const T {
            var ahead = self;
            _ = ahead.peek();
            return self.buffer[ahead.index..];
        }

        pub fn reset(self: *Self) void {
            self.index = 0;
        }
    };
}

/// Gives every part between delimiters, empty or not.
pub fn SplitIterator(comptime T: type, comptime kind: DelimiterType) type {
    return struct {
        buffer: []const T,
        index: ?usize,
        delimiter: delimiters.Value,

        const Self = @This();
        const delimiters = Delimiter(T, kind);

        pub fn first(self: *Self) []const T {
            if (self.index.? != 0) unreachable;
            return self.next().?;
        }

        pub fn next(self: *Self) ?[]const T {
            const start = self.index orelse return null;
            const found = delimiters.find(T, self.buffer, start, self.delimiter);
            self.index = if (found) |end| end + delimiters.width(self.delimiter) else null;
            return self.buffer[start .. found orelse self.buffer.len];
        }

        pub fn peek(self: *Self) ?[]const T {
            var ahead = self.*;
            return ahead.next();
        }

        pub fn rest(self: Self) []const T {
            return self.buffer[self.index orelse self.buffer.len ..];
        }

        pub fn reset(self: *Self) void {
            self.index = 0;
        }
    };
}

pub fn SplitBackwardsIterator(comptime T: type, comptime kind: DelimiterType) type {
    return struct {
        buffer: []const T,
        index: ?usize,
        delimiter: delimiters.Value,

        const Self = @This();
        const delimiters = Delimiter(T, kind);

        pub fn first(self: *Self) []const T {
            if (self.index.? != self.buffer.len) unreachable;
            return self.next().?;
        }

        pub fn next(self: *Self) ?[]const T {
            const remaining = self.buffer[0 .. self.index orelse return null];
            self.index = delimiters.findLast(T, remaining, self.delimiter);
            return if (self.index) |at| remaining[at + delimiters.width(self.delimiter) ..] else remaining;
        }

        pub fn rest(self: Self) []const T {
            return self.buffer[0 .. self.index orelse 0];
        }

        pub fn reset(self: *Self) void {
            self.index = self.buffer.len;
        }
    };
}

pub fn tokenizeAny(comptime T: type, buffer: []const T, delimiters: []const T) TokenIterator(T, .any) {
    return .{ .buffer = buffer, .delimiter = delimiters, .index = 0 };
}

pub fn tokenizeScalar(comptime T: type, buffer: []const T, delimiter: T) TokenIterator(T, .scalar) {
    return .{ .buffer = buffer, .delimiter = delimiter, .index = 0 };
}

pub fn tokenizeSequence(comptime T: type, buffer: []const T, delimiter: []const T) TokenIterator(T, .sequence) {
    if (delimiter.len == 0) unreachable;
    return .{ .buffer = buffer, .delimiter = delimiter, .index = 0 };
}

pub fn splitAny(comptime T: type, buffer: []const T, delimiters: []const T) SplitIterator(T, .any) {
    return .{ .buffer = buffer, .delimiter = delimiters, .index = 0 };
}

pub fn splitScalar(comptime T: type, buffer: []const T, delimiter: T) SplitIterator(T, .scalar) {
    return .{ .buffer = buffer, .delimiter = delimiter, .index = 0 };
}

pub fn splitSequence(comptime T: type, buffer: []const T, delimiter: []const T) SplitIterator(T, .sequence) {
    if (delimiter.len == 0) unreachable;
    return .{ .buffer = buffer, .delimiter = delimiter, .index = 0 };
}

pub fn splitBackwardsAny(comptime T: type, buffer: []const T, delimiters: []const T) SplitBackwardsIterator(T, .any) {
    return .{ .buffer = buffer, .delimiter = delimiters, .index = buffer.len };
}

pub fn splitBackwardsScalar(comptime T: type, buffer: []const T, delimiter: T) SplitBackwardsIterator(T, .scalar) {
    return .{ .buffer = buffer, .delimiter = delimiter, .index = buffer.len };
}

pub fn splitBackwardsSequence(comptime T: type, buffer: []const T, delimiter: []const T) SplitBackwardsIterator(T, .sequence) {
    if (delimiter.len == 0) unreachable;
    return .{ .buffer = buffer, .delimiter = delimiter, .index = buffer.len };
}

pub fn WindowIterator(comptime T: type) type {
    return struct {
        buffer: []const T,
        index: ?usize,
        size: usize,
        advance: usize,

        pub fn first(self: *@This()) []const T {
            if (self.index.? != 0) unreachable;
            return self.next().?;
        }

        pub fn next(self: *@This()) ?[]const T {
            const start = self.index orelse return null;
            const remaining = self.buffer[start..];
            self.index = if (remaining.len > @max(self.size, self.advance)) start + self.advance else null;
            return remaining[0..@min(self.size, remaining.len)];
        }

        pub fn reset(self: *@This()) void {
            self.index = 0;
        }
    };
}

pub fn window(comptime T: type, buffer: []const T, size: usize, advance: usize) WindowIterator(T) {
    if (size == 0 or advance == 0) unreachable;
    return .{ .buffer = buffer, .index = 0, .size = size, .advance = advance };
}

fn ReverseIterator(comptime Slice: type) type {
    const T = @import("../meta.zig").Elem(Slice);
    const is_const = @typeInfo(Slice).pointer.is_const;
    return struct {
        ptr: if (is_const) [*]const T else [*]T,
        index: usize,

        pub fn next(self: *@This()) ?T {
            return (self.nextPtr() orelse return null).*;
        }

        pub fn nextPtr(self: *@This()) ?(if (is_const) *const T else *T) {
            if (self.index == 0) return null;
            self.index -= 1;
            return &self.ptr[self.index];
        }
    };
}

pub fn reverseIterator(items: anytype) ReverseIterator(@TypeOf(items)) {
    return .{ .ptr = items.ptr, .index = items.len };
}
