//! Allocation. Objects never move. Each size class bumps a cursor through a run of zeroed cells.

const layout = @import("layout");
const Kind = @import("value.zig").Kind;
const gc = @import("gc.zig");
const host = @import("host.zig");
const pages = @import("pages.zig");
const Page = pages.Page;
const state = @import("state.zig").state;

pub const Header = extern struct {
    kind: Kind,
    mark: u8,
    /// Each kind has its own use for it.
    count: u16,
};

/// Sizes go up by 8 from 16 to 128, and then by four steps to each doubling, while two cells fit in a page.
const linear_classes = layout.INLINE_SIZE_CLASSES;
const linear_bytes = (linear_classes + 1) * 8;
pub const max_small_bytes = 28 * 1024;
const class_count = classOf(max_small_bytes) + 1;

/// Sizes and lengths stay clear of the sign bit.
pub const max_object_bytes = 0x7ff0_0000;

/// A run is zeroed just before it is used, in pieces that stay in the processor's first cache.
const run_bytes = 8 * 1024;

/// Dead cells between live ones. The record lies in the first of them.
pub const Gap = extern struct { header: u32, end: usize, next: ?*Gap };

pub const SizeClass = extern struct {
    cursor: usize,
    limit: usize,
    gaps: ?*Gap,
    /// The one page of this class that may have cells beyond `used`.
    fresh: ?*Page,
};

pub const State = extern struct {
    classes: [class_count]SizeClass,
    pages: ?*Page,
    spare: ?*Page,
    spare_count: u32,
};

pub inline fn classOf(bytes: u32) u32 {
    if (bytes <= linear_bytes) return (@max(bytes, 16) + 7) / 8 - 2;

    const power: u5 = @intCast(31 - @clz(bytes - 1));
    return linear_classes + (@as(u32, power) - 7) * 4 + (((bytes - 1) >> (power - 2)) & 3);
}

inline fn cellBytes(class: u32) u32 {
    if (class < linear_classes) return (class + 2) * 8;

    const step = class - linear_classes;
    return (5 + step % 4) << @intCast(5 + step / 4);
}

/// What an allocation of that size really gets.
pub fn roundUp(bytes: u32) u32 {
    return if (bytes > max_small_bytes) bytes else cellBytes(classOf(bytes));
}

/// A zeroed `T`, but for its header, with `extra` bytes after it. It may collect.
pub inline fn create(comptime T: type, extra: u32, count: u16) *T {
    const bytes = @sizeOf(T) + extra;
    const address = if (bytes <= linear_bytes) takeCell(classOf(bytes)) else allocate(bytes);
    @as(*u32, @ptrFromInt(address)).* = @intFromEnum(T.kind) | @as(u32, count) << 16;
    return @ptrFromInt(address);
}

/// The bytes of `count` items, or the end of the run if no memory could hold them.
pub inline fn bytesFor(count: u64, comptime item_bytes: u32) u32 {
    if (count > max_object_bytes / item_bytes) host.outOfMemory();
    return @as(u32, @intCast(count)) * item_bytes;
}

inline fn takeCell(class: u32) usize {
    const size_class = &state.heap.classes[class];
    const address = size_class.cursor;
    if (address == size_class.limit) return refill(class);

    size_class.cursor = address + cellBytes(class);
    return address;
}

pub noinline fn allocate(bytes: u32) usize {
    if (bytes <= max_small_bytes) return takeCell(classOf(bytes));

    const size = (bytes + 7) & ~@as(u32, 7);
    const span = (size + @sizeOf(Page) + pages.page_bytes - 1) / pages.page_bytes;
    gc.collectIfDue();
    const page = pages.take(span, size) orelse blk: {
        gc.collect();
        break :blk pages.take(span, size) orelse host.outOfMemory();
    };

    gc.charge(span * pages.page_bytes);
    page.used += size;
    if (span == 1) zero(page.start(), page.used);
    return page.start();
}

/// Starts a new run, and gives its first cell.
pub noinline fn refill(class: u32) usize {
    gc.collectIfDue();
    return startRun(class) orelse {
        gc.collect();
        return startRun(class) orelse host.outOfMemory();
    };
}

fn startRun(class: u32) ?usize {
    const size_class = &state.heap.classes[class];
    const size = cellBytes(class);
    const most = if (state.is_stressed != 0) size else @max(run_bytes / size, 1) * size;

    var start: usize = undefined;
    var end: usize = undefined;
    if (size_class.gaps) |gap| {
        start = @intFromPtr(gap);
        end = @min(gap.end, start + most);
        size_class.gaps = if (end == gap.end) gap.next else rest: {
            const rest: *Gap = @ptrFromInt(end);
            rest.* = gap.*;
            break :rest rest;
        };
    } else {
        const page = size_class.fresh orelse pages.take(1, size) orelse return null;
        start = page.used;
        end = start + @min(most, (page.end() - start) / size * size);
        page.used = end;
        size_class.fresh = if (end + size <= page.end()) page else null;
    }

    zero(start, end);
    gc.charge(end - start);
    size_class.cursor = start + size;
    size_class.limit = end;
    return start;
}

/// A bulk fill is a call into the engine, which a short run does not repay.
fn zero(start: usize, end: usize) void {
    if (end - start > 256) return @memset(@as([*]u8, @ptrFromInt(start))[0 .. end - start], 0);

    var at = start;
    while (at < end) : (at += 8) @as(*u64, @ptrFromInt(at)).* = 0;
}

/// What follows an object's struct.
pub inline fn after(comptime Item: type, object: anytype) [*]Item {
    return @ptrFromInt(@intFromPtr(object) + @sizeOf(@TypeOf(object.*)));
}

comptime {
    @import("compiler.zig").expectLayout(Header, layout.Layout.Header);
    @import("compiler.zig").expectLayout(SizeClass, layout.Layout.SizeClass);
}
