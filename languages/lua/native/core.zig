//! What compiled code calls: the hooks of its sites, and the intrinsics that `prepare` puts in.

pub const start = @import("state.zig").start;
pub const host = @import("entries.zig");

pub const operations = struct {
    pub usingnamespace @import("sites/operators.zig").operations;
    pub usingnamespace @import("sites/comparisons.zig").operations;
    pub usingnamespace @import("sites/get_field.zig").operations;
    pub usingnamespace @import("sites/set_field.zig").operations;
    pub usingnamespace @import("sites/items.zig").operations;
    pub usingnamespace @import("sites/constructors.zig").operations;
    pub usingnamespace @import("sites/definitions.zig").operations;
    pub usingnamespace @import("sites/loops.zig").operations;
};

pub const calls = struct {
    pub usingnamespace @import("sites/calls.zig").calls;
    pub usingnamespace @import("sites/operators.zig").calls;
    pub usingnamespace @import("sites/constructors.zig").calls;
};

pub const intrinsics = struct {
    pub usingnamespace @import("runtime").revision.intrinsics;
    pub usingnamespace @import("sites/calls.zig").intrinsics;
    pub usingnamespace @import("sites/comparisons.zig").intrinsics;
    pub usingnamespace @import("sites/constructors.zig").intrinsics;
    pub usingnamespace @import("closing.zig").intrinsics;
    pub usingnamespace @import("library/collector.zig").intrinsics;
    pub usingnamespace @import("packed_tables.zig").intrinsics;
};
