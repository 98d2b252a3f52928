const mem = @import("../mem.zig");
const Allocator = @import("../mem/Allocator.zig");
const Error = Allocator.Error;

/// Grows by half and a little more, starting from a cache line of items.
pub fn grownCapacity(current: usize, needed: usize, item_size: usize) usize {
    const step = @max(1, 64 / @max(1, item_size));
    var capacity = current;
    while (capacity < needed) capacity +|= capacity / 2 + step;
    return capacity;
}

/// The methods of a `List` that has the fields `items` and `capacity`.
pub fn Methods(comptime List: type, comptime T: type, comptime Slice: type) type {
    return struct {
        pub fn allocatedSlice(list: List) Slice {
            return list.items.ptr[0..list.capacity];
        }

        pub fn unusedCapacitySlice(list: List) []T {
            return list.items.ptr[list.items.len..list.capacity];
        }

        pub fn expandToCapacity(list: *List) void {
            list.items.len = list.capacity;
        }

        fn reallocate(list: *List, allocator: Allocator, capacity: usize) Error!void {
            const memory = try allocator.realloc(allocatedSlice(list.*), capacity);
            list.items.ptr = memory.ptr;
            list.capacity = capacity;
        }

        pub fn ensureTotalCapacityPrecise(list: *List, allocator: Allocator, capacity: usize) Error!void {
            if (capacity > list.capacity) return reallocate(list, allocator, capacity);
        }

        pub fn ensureTotalCapacity(list: *List, allocator: Allocator, capacity: usize) Error!void {
            if (capacity > list.capacity) return reallocate(list, allocator, grownCapacity(list.capacity, capacity, @sizeOf(T)));
        }

        pub fn ensureUnusedCapacity(list: *List, allocator: Allocator, n: usize) Error!void {
            if (n > ~list.items.len) return error.OutOfMemory;
            return ensureTotalCapacity(list, allocator, list.items.len + n);
        }

        pub fn resize(list: *List, allocator: Allocator, len: usize) Error!void {
            try ensureTotalCapacity(list, allocator, len);
            list.items.len = len;
        }

        pub fn shrinkRetainingCapacity(list: *List, len: usize) void {
            list.items = list.items[0..len];
        }

        pub fn shrinkAndFree(list: *List, allocator: Allocator, len: usize) void {
            list.items = list.items[0..len];
            // Without memory for the smaller copy, the larger one serves.
            reallocate(list, allocator, len) catch {};
        }

        pub fn clearRetainingCapacity(list: *List) void {
            list.items.len = 0;
        }

        pub fn clearAndFree(list: *List, allocator: Allocator) void {
            allocator.free(allocatedSlice(list.*));
            list.items.len = 0;
            list.capacity = 0;
        }

        pub fn toOwnedSlice(list: *List, allocator: Allocator) Error!Slice {
            try reallocate(list, allocator, list.items.len);
            const items = list.items;
            list.items = &.{};
            list.capacity = 0;
            return items;
        }

        pub fn toOwnedSliceSentinel(list: *List, allocator: Allocator, comptime sentinel: T) Error![:sentinel]T {
            try ensureTotalCapacityPrecise(list, allocator, list.items.len + 1);
            appendAssumeCapacity(list, sentinel);
            errdefer list.items.len -= 1;

            const items = try toOwnedSlice(list, allocator);
            return items[0 .. items.len - 1 :sentinel];
        }

        pub fn addOneAssumeCapacity(list: *List) *T {
            const len = list.items.len;
            if (len >= list.capacity) unreachable;
            list.items.len = len +% 1;
            return &list.items.ptr[len];
        }

        pub fn addOne(list: *List, allocator: Allocator) Error!*T {
            if (list.items.len == list.capacity) try ensureUnusedCapacity(list, allocator, 1);
            return addOneAssumeCapacity(list);
        }

        pub fn addManyAsSliceAssumeCapacity(list: *List, n: usize) []T {
            const added = unusedCapacitySlice(list.*)[0..n];
            list.items.len += n;
            return added;
        }

        pub fn addManyAsSlice(list: *List, allocator: Allocator, n: usize) Error![]T {
            try ensureUnusedCapacity(list, allocator, n);
            return addManyAsSliceAssumeCapacity(list, n);
        }

        pub fn addManyAsArrayAssumeCapacity(list: *List, comptime n: usize) *[n]T {
            return addManyAsSliceAssumeCapacity(list, n)[0..n];
        }

        pub fn addManyAsArray(list: *List, allocator: Allocator, comptime n: usize) Error!*[n]T {
            return (try addManyAsSlice(list, allocator, n))[0..n];
        }

        pub fn addManyAtAssumeCapacity(list: *List, index: usize, n: usize) []T {
            const tail = list.items[index..];
            _ = addManyAsSliceAssumeCapacity(list, n);
            mem.copyBackwards(T, list.items[index + n ..], tail);
            return list.items[index..][0..n];
        }

        pub fn addManyAt(list: *List, allocator: Allocator, index: usize, n: usize) Error![]T {
            try ensureUnusedCapacity(list, allocator, n);
            return addManyAtAssumeCapacity(list, index, n);
        }

        pub fn appendAssumeCapacity(list: *List, item: T) void {
            addOneAssumeCapacity(list).* = item;
        }

        pub fn appendSliceAssumeCapacity(list: *List, items: []const T) void {
            @memcpy(addManyAsSliceAssumeCapacity(list, items.len), items);
        }

        pub fn appendSlice(list: *List, allocator: Allocator, items: []const T) Error!void {
            @memcpy(try addManyAsSlice(list, allocator, items.len), items);
        }

        pub fn appendNTimesAssumeCapacity(list: *List, item: T, n: usize) void {
            @memset(addManyAsSliceAssumeCapacity(list, n), item);
        }

        pub fn appendNTimes(list: *List, allocator: Allocator, item: T, n: usize) Error!void {
            @memset(try addManyAsSlice(list, allocator, n), item);
        }

        pub fn insertAssumeCapacity(list: *List, index: usize, item: T) void {
            addManyAtAssumeCapacity(list, index, 1)[0] = item;
        }

        pub fn insert(list: *List, allocator: Allocator, index: usize, item: T) Error!void {
            (try addManyAt(list, allocator, index, 1))[0] = item;
        }

        pub fn insertSlice(list: *List, allocator: Allocator, index: usize, items: []const T) Error!void {
            @memcpy(try addManyAt(list, allocator, index, items.len), items);
        }

        pub fn replaceRangeAssumeCapacity(list: *List, start: usize, len: usize, items: []const T) void {
            if (items.len > len) _ = addManyAtAssumeCapacity(list, start + len, items.len - len);
            mem.copyForwards(T, list.items[start..], items);
            if (items.len >= len) return;

            mem.copyForwards(T, list.items[start + items.len ..], list.items[start + len ..]);
            list.items.len -= len - items.len;
        }

        pub fn replaceRange(list: *List, allocator: Allocator, start: usize, len: usize, items: []const T) Error!void {
            try ensureUnusedCapacity(list, allocator, items.len -| len);
            replaceRangeAssumeCapacity(list, start, len, items);
        }

        pub fn orderedRemove(list: *List, index: usize) T {
            const item = list.items[index];
            mem.copyForwards(T, list.items[index..], list.items[index + 1 ..]);
            list.items.len -= 1;
            return item;
        }

        pub fn swapRemove(list: *List, index: usize) T {
            const item = list.items[index];
            list.items[index] = list.items[list.items.len - 1];
            list.items.len -= 1;
            return item;
        }

        pub fn pop(list: *List) ?T {
            if (list.items.len == 0) return null;
            list.items.len -%= 1;
            return list.items.ptr[list.items.len];
        }

        pub fn getLast(list: List) T {
            return list.items[list.items.len - 1];
        }

        pub fn getLastOrNull(list: List) ?T {
            return if (list.items.len == 0) null else getLast(list);
        }
    };
}
