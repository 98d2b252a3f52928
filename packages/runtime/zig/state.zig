//! What all the images in one runtime share. It starts as zeros.

const layout = @import("layout");
const Value = @import("value.zig").Value;
const storage = @import("storage.zig");

pub const State = extern struct {
    /// The items of a `Values`. See transfer.zig.
    values: [*]Value,
    heap_bytes: u32,
    initial_bytes: u32,
    min_bytes: u32,
    growth_percent: u32,
    is_stressed: u32,

    heap: @import("heap.zig").State,
    gc: @import("gc.zig").State,
    lifetimes: @import("lifetimes.zig").State,
    strings: @import("string.zig").State,
    frames: @import("frames.zig").State,
    shapes_made: u32,
    /// Counts reloads, for whatever remembers a method outside a site.
    revision: u32,
    roots: Roots,
    jobs: @import("jobs.zig").State,
};

/// Objects that are always alive.
pub const Roots = extern struct {
    no_values: *storage.Values,
    /// Never written. A map or a table points to these until it needs its own, so that reading needs no test.
    no_links: *storage.Bytes,
    no_entries: *@import("map.zig").Map,
    no_delegate: *@import("table.zig").Table,
    /// The delegate of `lifetimes.weaklyKeyedTable`.
    weak_keys: ?*@import("table.zig").Table,
    empty_shape: *@import("shape.zig").Shape,
    dictionary_shape: *@import("shape.zig").Shape,
    /// What the host holds. See entries.zig.
    kept: *@import("list.zig").List,
    temporaries: *@import("list.zig").List,
};

pub const state: *State = @ptrFromInt(layout.STATE_ADDRESS);

comptime {
    @import("compiler.zig").expectLayout(State, layout.Layout.State);
    if (layout.STATE_ADDRESS + @sizeOf(State) > layout.Parcel.result) @compileError("the state has outgrown its place");
}
