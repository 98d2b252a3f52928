//! What the host calls, in every language's image.

const rt = @import("runtime.zig");

/// Once in a runtime, whichever language comes first. The host has set the heap's options.
pub fn startRuntime() void {
    const roots = &rt.state.roots;
    rt.gc.start();

    roots.no_values = rt.Values.create(0);
    roots.no_links = rt.Bytes.create(@sizeOf(u32));
    roots.no_entries = rt.Map.create();
    roots.empty_shape = rt.Shape.createEmpty();
    roots.dictionary_shape = rt.Shape.createEmpty();
    roots.no_delegate = rt.Table.withRoom(rt.Shape.createEmpty(), 0, 0);
    roots.no_delegate.delegate = roots.no_delegate;
    roots.handles = rt.List.create(0);
    _ = rt.transfer.setAside();
    @import("string.zig").start();
}
