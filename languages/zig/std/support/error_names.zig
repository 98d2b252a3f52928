//! The names of errors at run time. The host has them, and each is copied here when it is first asked for.

const system = struct {
    /// Copies at most `capacity` bytes of the name, and returns its full length: 0 if no error has the code.
    extern "system" fn errorName(code: u16, ptr: [*]u8, capacity: usize) usize;
    extern "system" fn allocPages(count: usize) usize;
};

const page_size = 65536;

/// The name and a zero follow it in memory.
const Entry = struct { previous: ?*Entry, code: u16, name: [:0]const u8 };

var last: ?*Entry = null;
var next_address: usize = 0;
var end_address: usize = 0;

pub fn errorName(code: u16) [:0]const u8 {
    var known = last;
    while (known) |entry| : (known = entry.previous) {
        if (entry.code == code) return entry.name;
    }

    const length = nameLength(code);
    const address = reserve(@sizeOf(Entry) + length + 1);
    const bytes: [*]u8 = @ptrFromInt(address + @sizeOf(Entry));
    _ = system.errorName(code, bytes, length);
    bytes[length] = 0;

    const entry: *Entry = @ptrFromInt(address);
    entry.* = .{ .previous = last, .code = code, .name = bytes[0..length :0] };
    last = entry;
    return entry.name;
}

/// Whether some error has the code.
pub fn isError(code: u16) bool {
    return nameLength(code) != 0;
}

fn nameLength(code: u16) usize {
    var nowhere: [1]u8 = undefined;
    return system.errorName(code, &nowhere, 0);
}

fn reserve(size: usize) usize {
    if (end_address - next_address < size) {
        const pages = size / page_size + 1;
        const address = system.allocPages(pages);
        if (address == 0) @panic("out of memory for the name of an error");
        next_address = address;
        end_address = address + pages * page_size;
    }
    defer next_address += (size + @alignOf(Entry) - 1) / @alignOf(Entry) * @alignOf(Entry);
    return next_address;
}
