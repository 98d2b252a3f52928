//! Stores a run of function definitions, which rules/definitions.ts has gathered.

const std = @import("std");
const rt = @import("runtime");
const indexing = @import("../indexing.zig");
const mayHandle = @import("../metatables.zig").mayHandle;
const Value = rt.Value;

pub const operations = struct {
    /// `names` has a NUL between each two, and `functions` is a list.
    pub noinline fn define_all(site: *rt.Site, owner: Value, names: Value, functions: Value) Value {
        var rest = names.as(rt.String).slice();
        for (functions.as(rt.List).slice()) |function| {
            const length = std.mem.indexOfScalar(u8, rest, 0) orelse rest.len;
            const name = rt.String.from(rest[0..length]);
            rest = rest[@min(length + 1, rest.len)..];

            const is_plain = owner.is(rt.Table) and !mayHandle(owner.as(rt.Table), .newindex);
            if (is_plain) owner.as(rt.Table).setNamed(name, function) else indexing.set(site, owner, name, function);
        }
        return .nil;
    }
};
