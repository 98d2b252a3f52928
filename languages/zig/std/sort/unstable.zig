//! Sorts that may reorder equal items.

const insertion = @import("stable.zig").insertion;

/// Zig's own sort is stable up to this length too, and small programs come to depend on that.
const short_run = 24;

/// Quicksort, which hands over to heapsort when its pivots keep being poor.
pub fn quick(comptime T: type, items: []T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) void {
    const Context = @TypeOf(context);
    const steps = struct {
        fn divide(all: []T, depth: usize, ctx: Context) void {
            var run = all;
            var allowed = depth;
            while (run.len > short_run) : (allowed -= 1) {
                if (allowed == 0) return heap(T, run, ctx, lessThan);
                const split = partition(run, ctx);
                divide(run[0..split], allowed - 1, ctx);
                run = run[split + 1 ..];
            }
            insertion(T, run, ctx, lessThan);
        }

        fn swap(run: [*]T, a: usize, b: usize) void {
            const held = run[a];
            run[a] = run[b];
            run[b] = held;
        }

        /// Both scans stop at items equal to the pivot, so a run of them is split evenly.
        fn partition(run: []T, ctx: Context) usize {
            const quarter = run.len / 4;
            if (lessThan(ctx, run[2 * quarter], run[quarter])) swap(run.ptr, quarter, 2 * quarter);
            if (lessThan(ctx, run[3 * quarter], run[2 * quarter])) swap(run.ptr, 2 * quarter, 3 * quarter);
            swap(run.ptr, 0, if (lessThan(ctx, run[2 * quarter], run[quarter])) quarter else 2 * quarter);

            const pivot = run[0];
            var low: usize = 1;
            var high = run.len - 1;
            while (true) {
                while (low <= high and lessThan(ctx, run.ptr[low], pivot)) low +%= 1;
                while (low <= high and lessThan(ctx, pivot, run.ptr[high])) high -%= 1;
                if (low >= high) break;
                swap(run.ptr, low, high);
                low +%= 1;
                high -%= 1;
            }
            swap(run.ptr, 0, high);
            return high;
        }
    };
    steps.divide(items, 2 * @as(usize, @bitSizeOf(usize) - @clz(items.len)), context);
}

pub fn heap(comptime T: type, items: []T, context: anytype, comptime lessThan: fn (@TypeOf(context), T, T) bool) void {
    const Positions = struct {
        items: []T,
        context: @TypeOf(context),

        pub fn before(self: @This(), a: usize, b: usize) bool {
            return lessThan(self.context, self.items[a], self.items[b]);
        }

        pub fn swap(self: @This(), a: usize, b: usize) void {
            const held = self.items[a];
            self.items[a] = self.items[b];
            self.items[b] = held;
        }
    };
    @import("by_index.zig").heapBy(0, items.len, Positions{ .items = items, .context = context }, Positions.before);
}
