const Allocator = @import("../mem/Allocator.zig");
const ArenaAllocator = @import("ArenaAllocator.zig");

/// Allocates items of one type from an arena, and reuses those that are destroyed.
pub fn MemoryPool(comptime Item: type) type {
    return struct {
        arena: ArenaAllocator,
        free_list: ?*Link = null,

        const Pool = @This();
        const Link = struct { next: ?*Link };

        pub fn init(allocator: Allocator) Pool {
            return .{ .arena = ArenaAllocator.init(allocator) };
        }

        pub fn initPreheated(allocator: Allocator, count: usize) Allocator.Error!Pool {
            var pool = init(allocator);
            errdefer pool.deinit();
            try pool.preheat(count);
            return pool;
        }

        pub fn deinit(pool: *Pool) void {
            pool.arena.deinit();
        }

        pub fn preheat(pool: *Pool, count: usize) Allocator.Error!void {
            for (0..count) |_| pool.destroy(try pool.createNew());
        }

        pub fn reset(pool: *Pool, mode: ArenaAllocator.ResetMode) bool {
            pool.free_list = null;
            return pool.arena.reset(mode);
        }

        pub fn create(pool: *Pool) Allocator.Error!*Item {
            const link = pool.free_list orelse return pool.createNew();
            pool.free_list = link.next;
            return @ptrCast(@alignCast(link));
        }

        pub fn destroy(pool: *Pool, item: *Item) void {
            const link: *Link = @ptrCast(@alignCast(item));
            link.next = pool.free_list;
            pool.free_list = link;
        }

        fn createNew(pool: *Pool) Allocator.Error!*Item {
            const alignment = @max(@alignOf(Item), @alignOf(Link));
            const bytes = try pool.arena.allocator().alignedAlloc(u8, alignment, @max(@sizeOf(Item), @sizeOf(Link)));
            return @ptrCast(bytes.ptr);
        }
    };
}
