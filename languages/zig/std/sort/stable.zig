//! Sorts that keep equal items in their order, and allocate nothing.

/// Below this, insertion is faster than merging.
const short_run = 12;
/// The stack space for merging. Longer runs are split by rotation until one side fits.
const buffer_bytes = 8192;

pub fn insertion(comptime T: type, items: []T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) void {
    for (items, 0..) |item, index| {
        const held = item;
        var at = index;
        while (at > 0 and lessThan(context, held, items.ptr[at -% 1])) : (at -%= 1) items.ptr[at] = items.ptr[at -% 1];
        items.ptr[at] = held;
    }
}

pub fn sort(comptime T: type, items: []T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) void {
    const Context = @TypeOf(context);
    const steps = struct {
        fn divide(run: []T, buffer: []T, ctx: Context) void {
            if (run.len <= short_run) return insertion(T, run, ctx, lessThan);
            divide(run[0 .. run.len / 2], buffer, ctx);
            divide(run[run.len / 2 ..], buffer, ctx);
            merge(run, run.len / 2, buffer, ctx);
        }

        fn merge(run: []T, middle: usize, buffer: []T, ctx: Context) void {
            if (middle == 0 or middle == run.len or !lessThan(ctx, run[middle], run[middle - 1])) return;
            if (middle <= buffer.len) return mergeThrough(run, buffer[0..middle], ctx);

            // What belongs before the left side's median changes places with what follows that median.
            const left = middle / 2;
            var right = middle;
            var end = run.len;
            while (right < end) {
                const probe = right + (end - right) / 2;
                if (lessThan(ctx, run[probe], run[left])) right = probe + 1 else end = probe;
            }
            @import("../mem.zig").rotate(T, run[left..right], middle - left);

            const median = left + right - middle;
            merge(run[0..median], left, buffer, ctx);
            merge(run[median + 1 ..], middle - left - 1, buffer, ctx);
        }

        fn mergeThrough(run: []T, left: []T, ctx: Context) void {
            @memcpy(left, run[0..left.len]);
            var taken: usize = 0;
            var right = left.len;
            var out: usize = 0;
            while (taken < left.len and right < run.len) : (out +%= 1) {
                if (lessThan(ctx, run.ptr[right], left.ptr[taken])) {
                    run.ptr[out] = run.ptr[right];
                    right +%= 1;
                } else {
                    run.ptr[out] = left.ptr[taken];
                    taken +%= 1;
                }
            }
            @memcpy(run[out..right], left[taken..]);
        }
    };

    if (items.len <= short_run) return insertion(T, items, context, lessThan);
    var buffer: [buffer_bytes / @max(1, @sizeOf(T))]T = undefined;
    steps.divide(items, &buffer, context);
}
