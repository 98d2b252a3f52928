//! Frees what a collection has not marked. A page that is all dead or all alive is not read at all.

const gc = @import("gc.zig");
const heap = @import("heap.zig");
const pages = @import("pages.zig");
const state = @import("state.zig").state;

/// Returns the bytes that are alive.
pub fn sweep() u32 {
    for (&state.heap.classes) |*class| {
        const keeps_fresh = class.fresh != null and class.fresh.?.live > 0;
        class.* = .{ .cursor = 0, .limit = 0, .gaps = null, .fresh = if (keeps_fresh) class.fresh else null };
    }

    var total: u32 = 0;
    var link = &state.heap.pages;
    while (link.*) |page| {
        if (page.live == 0) {
            link.* = page.next;
            pages.release(page);
            continue;
        }

        const live_bytes = page.live * page.cell_bytes;
        if (live_bytes < page.used - page.start()) sweepPage(page);
        total += live_bytes;
        page.live = 0;
        link = &page.next;
    }
    return total;
}

/// Every dead cell loses its kind, so that a stale word in a frame cannot bring it back.
noinline fn sweepPage(page: *pages.Page) void {
    const size = page.cell_bytes;
    const end = page.used;
    const class = &state.heap.classes[heap.classOf(size)];

    var at = page.start();
    while (at < end) : (at += size) {
        if (gc.isMarked(at)) continue;

        const gap: *heap.Gap = @ptrFromInt(at);
        while (at < end and !gc.isMarked(at)) : (at += size) @as(*u32, @ptrFromInt(at)).* = 0;
        gap.end = at;
        gap.next = class.gaps;
        class.gaps = gap;
    }
}
