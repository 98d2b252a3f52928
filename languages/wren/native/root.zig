//! The root of Wren's image.

const rt = @import("runtime");

pub const services = rt.services;
pub const operations = @import("operators.zig").operations;

pub const calls = struct {
    pub usingnamespace @import("sends.zig").calls;
    pub usingnamespace @import("list.zig").calls;
    pub usingnamespace @import("map.zig").calls;
};

pub const intrinsics = struct {
    pub usingnamespace @import("accessors.zig").intrinsics;
    pub usingnamespace @import("classes.zig").intrinsics;
    pub usingnamespace @import("foreign.zig").intrinsics;
    pub usingnamespace @import("modules.zig").intrinsics;
    pub usingnamespace @import("reopening.zig").intrinsics;
    pub usingnamespace rt.revision.intrinsics;
    pub usingnamespace @import("string.zig").intrinsics;
    pub usingnamespace @import("list.zig").intrinsics;
    pub usingnamespace @import("map.zig").intrinsics;
    pub usingnamespace @import("range.zig").intrinsics;
    pub usingnamespace @import("system.zig").intrinsics;
    pub usingnamespace @import("random.zig").intrinsics;
};

pub const host = struct {
    pub usingnamespace rt.entries;
    pub usingnamespace @import("foreign.zig").host;
    pub usingnamespace @import("slots.zig").host;
    pub usingnamespace @import("modules.zig").host;
    pub usingnamespace @import("host_calls.zig").host;
    pub usingnamespace @import("host_types.zig").host;
};
