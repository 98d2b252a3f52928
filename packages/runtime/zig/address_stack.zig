const pages = @import("pages.zig");

/// The collector's own lists. They lie outside the heap, in a chain of pages that each start with the one before.
pub const AddressStack = extern struct {
    /// Just past the last item. At the edge of a page it is that page's end, and 0 before the first push.
    top: usize,
    /// A page that has been emptied, kept so that work at an edge does not go to the host each time.
    spare: usize,

    const mask = pages.page_bytes - 1;
    const link_bytes = @sizeOf(usize);

    /// False if there is no memory for it.
    pub inline fn push(self: *AddressStack, address: usize) bool {
        if (self.top & mask == 0 and !self.addPage()) return false;

        word(self.top).* = address;
        self.top += @sizeOf(usize);
        return true;
    }

    /// 0 when it is empty.
    pub inline fn pop(self: *AddressStack) usize {
        if (self.top & mask == link_bytes) self.dropPage();
        if (self.top == 0) return 0;

        self.top -= @sizeOf(usize);
        return word(self.top).*;
    }

    /// Visits what it holds now, and not what `visit` adds.
    pub fn each(self: *const AddressStack, comptime visit: fn (usize) void) void {
        var at = self.top;
        while (at != 0) {
            at -= @sizeOf(usize);
            if (at & mask == 0) at = word(at).* else visit(word(at).*);
        }
    }

    /// Takes its first page while there is still memory.
    pub fn prepare(self: *AddressStack) void {
        if (self.spare == 0) self.spare = pages.allocPages(1);
    }

    noinline fn addPage(self: *AddressStack) bool {
        self.prepare();
        if (self.spare == 0) return false;

        word(self.spare).* = self.top;
        self.top = self.spare + link_bytes;
        self.spare = 0;
        return true;
    }

    noinline fn dropPage(self: *AddressStack) void {
        if (self.spare != 0) pages.freePages(self.spare, 1);
        self.spare = self.top - link_bytes;
        self.top = word(self.spare).*;
    }

    inline fn word(address: usize) *usize {
        return @ptrFromInt(address);
    }
};
