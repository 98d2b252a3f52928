//! The heap's pages. One holds cells of one size, and a large object has several to itself.

const state = @import("state.zig").state;

pub extern "system" fn allocPages(count: usize) usize;
pub extern "system" fn freePages(address: usize, count: usize) void;

pub const page_bytes = 1 << 16;

pub const Page = extern struct {
    next: ?*Page,
    /// How many pages it spans.
    span: u32,
    cell_bytes: u32,
    /// Cells from this address on have never been handed out, and hold rubbish.
    used: usize,
    /// How many of its cells the present collection has marked.
    live: u32,
    padding: [3]u32,

    pub inline fn of(address: usize) *Page {
        return @ptrFromInt(address & ~@as(usize, page_bytes - 1));
    }

    pub inline fn start(self: *const Page) usize {
        return @intFromPtr(self) + @sizeOf(Page);
    }

    pub inline fn end(self: *const Page) usize {
        return @intFromPtr(self) + self.span * page_bytes;
    }
};

/// Only a page that comes from the host is zeroed, and a span of several always does.
pub fn take(span: u32, cell_bytes: u32) ?*Page {
    const heap = &state.heap;
    const page = (if (span == 1) takeSpare() else null) orelse fromHost(span) orelse return null;

    page.* = .{
        .next = heap.pages,
        .span = span,
        .cell_bytes = cell_bytes,
        .used = page.start(),
        .live = 0,
        .padding = .{ 0, 0, 0 },
    };
    heap.pages = page;
    return page;
}

/// The caller has taken it off the list of pages.
pub fn release(page: *Page) void {
    if (page.span > 1) return freePages(@intFromPtr(page), page.span);

    page.next = state.heap.spare;
    state.heap.spare = page;
    state.heap.spare_count += 1;
}

/// Gives the host all but `kept` of the spare pages.
pub fn trim(kept: u32) void {
    while (state.heap.spare_count > kept) freePages(@intFromPtr(takeSpare().?), 1);
}

fn takeSpare() ?*Page {
    const page = state.heap.spare orelse return null;
    state.heap.spare = page.next;
    state.heap.spare_count -= 1;
    return page;
}

fn fromHost(span: u32) ?*Page {
    const address = allocPages(span);
    if (address != 0 or state.heap.spare_count == 0) return @ptrFromInt(address);

    trim(0);
    return @ptrFromInt(allocPages(span));
}
