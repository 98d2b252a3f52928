//! What both priority queues can do. A queue keeps its `count()` items at the start of `items`.

const Error = @import("mem/Allocator.zig").Error;

pub fn Methods(comptime Queue: type, comptime T: type) type {
    return struct {
        pub const Iterator = struct {
            queue: *Queue,
            count: usize = 0,

            pub fn next(self: *Iterator) ?T {
                if (self.count >= self.queue.count()) return null;
                self.count += 1;
                return self.queue.items[self.count - 1];
            }

            pub fn reset(self: *Iterator) void {
                self.count = 0;
            }
        };

        pub fn iterator(self: *Queue) Iterator {
            return .{ .queue = self };
        }

        pub fn ensureUnusedCapacity(self: *Queue, more: usize) Error!void {
            return self.ensureTotalCapacity(self.count() +| more);
        }

        pub fn addSlice(self: *Queue, items: []const T) Error!void {
            try ensureUnusedCapacity(self, items.len);
            for (items) |item| try self.add(item);
        }
    };
}
