//! Lists whose nodes belong to the caller.

pub fn SinglyLinkedList(comptime T: type) type {
    return struct {
        first: ?*Node = null,

        const Self = @This();

        pub const Node = struct {
            next: ?*Node = null,
            data: T,

            pub const Data = T;

            pub fn insertAfter(node: *Node, new: *Node) void {
                new.next = node.next;
                node.next = new;
            }

            pub fn removeNext(node: *Node) ?*Node {
                const removed = node.next orelse return null;
                node.next = removed.next;
                return removed;
            }

            pub fn findLast(node: *Node) *Node {
                var last = node;
                while (last.next) |following| last = following;
                return last;
            }

            pub fn countChildren(node: *const Node) usize {
                return len(.{ .first = node.next });
            }

            pub fn reverse(head: *?*Node) void {
                var rest: Self = .{ .first = head.* };
                var reversed: Self = .{};
                while (rest.popFirst()) |node| reversed.prepend(node);
                head.* = reversed.first;
            }
        };

        pub fn prepend(list: *Self, node: *Node) void {
            node.next = list.first;
            list.first = node;
        }

        pub fn remove(list: *Self, node: *Node) void {
            var link = &list.first;
            while (link.*.? != node) link = &link.*.?.next;
            link.* = node.next;
        }

        pub fn popFirst(list: *Self) ?*Node {
            const node = list.first orelse return null;
            list.first = node.next;
            return node;
        }

        pub fn len(list: Self) usize {
            var count: usize = 0;
            var rest = list.first;
            while (rest) |node| : (rest = node.next) count += 1;
            return count;
        }
    };
}

pub fn DoublyLinkedList(comptime T: type) type {
    return struct {
        first: ?*Node = null,
        last: ?*Node = null,
        len: usize = 0,

        const Self = @This();
        pub const Node = struct { prev: ?*Node = null, next: ?*Node = null, data: T };

        /// Makes neighbours of two nodes. Null stands for an end of the list.
        fn join(list: *Self, left: ?*Node, right: ?*Node) void {
            if (left) |node| node.next = right else list.first = right;
            if (right) |node| node.prev = left else list.last = left;
        }

        fn insertBetween(list: *Self, left: ?*Node, new: *Node, right: ?*Node) void {
            list.join(left, new);
            list.join(new, right);
            list.len += 1;
        }

        pub fn insertAfter(list: *Self, node: *Node, new: *Node) void {
            list.insertBetween(node, new, node.next);
        }

        pub fn insertBefore(list: *Self, node: *Node, new: *Node) void {
            list.insertBetween(node.prev, new, node);
        }

        pub fn append(list: *Self, new: *Node) void {
            list.insertBetween(list.last, new, null);
        }

        pub fn prepend(list: *Self, new: *Node) void {
            list.insertBetween(null, new, list.first);
        }

        pub fn concatByMoving(list: *Self, other: *Self) void {
            list.join(list.last, other.first orelse return);
            list.last = other.last;
            list.len += other.len;
            other.* = .{};
        }

        pub fn remove(list: *Self, node: *Node) void {
            list.join(node.prev, node.next);
            list.len -= 1;
        }

        pub fn pop(list: *Self) ?*Node {
            const node = list.last orelse return null;
            list.remove(node);
            return node;
        }

        pub fn popFirst(list: *Self) ?*Node {
            const node = list.first orelse return null;
            list.remove(node);
            return node;
        }
    };
}
