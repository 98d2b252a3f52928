//! Sorts that see only positions, through a context with `lessThan(a, b)` and `swap(a, b)`.

/// Below this, insertion is faster than merging.
const short_run = 12;

pub fn stable(start: usize, end: usize, context: anytype) void {
    if (end - start > short_run) {
        const middle = start + (end - start) / 2;
        stable(start, middle, context);
        stable(middle, end, context);
        return merge(start, middle, end, context);
    }

    for (start..end) |index| {
        var at = index;
        while (at > start and context.lessThan(at, at - 1)) : (at -= 1) context.swap(at, at - 1);
    }
}

/// Rotates the left side's median into its final place, and merges what lies on each side of it.
fn merge(start: usize, middle: usize, end: usize, context: anytype) void {
    if (start == middle or middle == end or !context.lessThan(middle, middle - 1)) return;

    const left = start + (middle - start) / 2;
    var right = middle;
    var limit = end;
    while (right < limit) {
        const probe = right + (limit - right) / 2;
        if (context.lessThan(probe, left)) right = probe + 1 else limit = probe;
    }
    reverse(left, middle, context);
    reverse(middle, right, context);
    reverse(left, right, context);

    const median = left + right - middle;
    merge(start, left, median, context);
    merge(median + 1, right, end, context);
}

fn reverse(start: usize, end: usize, context: anytype) void {
    for (0..(end - start) / 2) |offset| context.swap(start + offset, end - 1 - offset);
}

pub fn heap(start: usize, end: usize, context: anytype) void {
    const order = struct {
        fn before(ctx: @TypeOf(context), a: usize, b: usize) bool {
            return ctx.lessThan(a, b);
        }
    };
    heapBy(start, end, context, order.before);
}

pub fn heapBy(start: usize, end: usize, context: anytype, comptime before: anytype) void {
    var len = end - start;
    var unheaped = len / 2;
    while (len > 1) {
        if (unheaped > 0) {
            unheaped -= 1;
        } else {
            len -= 1;
            context.swap(start, start + len);
        }

        var parent = unheaped;
        while (parent < len / 2) {
            var child = 2 * parent + 1;
            if (child + 1 < len and before(context, start + child, start + child + 1)) child += 1;
            if (!before(context, start + parent, start + child)) break;
            context.swap(start + parent, start + child);
            parent = child;
        }
    }
}
