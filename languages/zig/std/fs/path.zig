//! Paths as text, with POSIX's separator.

const mem = @import("../mem.zig");

pub const sep = '/';
pub const sep_str = "/";
pub const delimiter = ':';

pub fn isSep(byte: u8) bool {
    return byte == sep;
}

pub fn isAbsolute(path: []const u8) bool {
    return mem.startsWith(u8, path, sep_str);
}

pub fn basename(path: []const u8) []const u8 {
    const trimmed = mem.trimRight(u8, path, sep_str);
    const last = mem.lastIndexOfScalar(u8, trimmed, sep) orelse return trimmed;
    return trimmed[last + 1 ..];
}

pub fn dirname(path: []const u8) ?[]const u8 {
    const last = mem.lastIndexOfScalar(u8, mem.trimRight(u8, path, sep_str), sep) orelse return null;
    return path[0..@max(last, 1)];
}

/// With its dot. A name's leading dot does not start one.
pub fn extension(path: []const u8) []const u8 {
    const name = basename(path);
    const dot = mem.lastIndexOfScalar(u8, name, '.') orelse 0;
    return name[if (dot == 0) name.len else dot..];
}

pub fn stem(path: []const u8) []const u8 {
    const name = basename(path);
    return name[0 .. name.len - extension(name).len];
}

pub fn join(allocator: mem.Allocator, parts: []const []const u8) mem.Allocator.Error![]u8 {
    var joined = @import("../array_list.zig").ArrayList(u8).init(allocator);
    defer joined.deinit();

    for (parts) |part| {
        if (part.len == 0) continue;
        const previous = joined.getLastOrNull();
        if (previous != null and previous != sep and part[0] != sep) try joined.append(sep);
        try joined.appendSlice(part[@intFromBool(previous == sep and part[0] == sep)..]);
    }
    return joined.toOwnedSlice();
}
