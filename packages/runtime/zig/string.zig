//! Immutable strings of bytes. Short ones are interned, in a table that does not keep them alive.

const rt = @import("runtime.zig");
const copyBytes = @import("storage.zig").copyBytes;
const hashing = @import("hashing.zig");
const Value = rt.Value;

const max_interned = rt.layout.MAX_INTERNED_LENGTH;
/// Room for the names of a language's library.
const first_bucket_count = 1024;

pub const State = extern struct {
    buckets: *rt.Bytes,
    mask: u32,
    count: u32,
    /// A collection found the table far too large. It cannot allocate a smaller one itself.
    is_sparse: bool,
    /// The strings of one byte, each made on first need.
    singles: [256]?*String,
};

const table = &rt.state.strings;

pub const String = extern struct {
    pub const kind = rt.Kind.string;

    header: rt.heap.Header,
    length: u32,
    hash: u32,
    next_interned: ?*String,

    pub fn create(text: []const u8) *String {
        if (text.len <= max_interned) return intern(text);

        const self = blank(text.len);
        copyBytes(self.bytes(), text);
        return self;
    }

    /// `create`, as a value.
    pub inline fn from(text: []const u8) Value {
        return Value.of(create(text));
    }

    pub inline fn ofByte(byte: u8) *String {
        return table.singles[byte] orelse firstOfByte(byte);
    }

    /// To be filled through `bytes`, and then given to `finish`.
    pub fn blank(length: u32) *String {
        const self = rt.heap.create(String, rt.heap.bytesFor(length, 1) + 1, 0);
        self.length = length;
        return self;
    }

    /// The string to use in place of a filled blank.
    pub fn finish(self: *String) *String {
        if (self.length > max_interned) return self;

        self.hash = hashing.ofBytes(self.slice());
        return find(self.slice(), self.hash) orelse insert(self);
    }

    pub fn concat(left: []const u8, right: []const u8) *String {
        const self = blank(rt.heap.bytesFor(@as(u64, left.len) + right.len, 1));
        copyBytes(self.bytes(), left);
        copyBytes(self.bytes() + left.len, right);
        return self.finish();
    }

    pub inline fn bytes(self: *const String) [*]u8 {
        return rt.heap.after(u8, self);
    }

    pub inline fn slice(self: *const String) []const u8 {
        return self.bytes()[0..rt.fixed(&self.length)];
    }

    pub inline fn isInterned(self: *const String) bool {
        return rt.fixed(&self.length) <= max_interned;
    }

    pub inline fn hashed(self: *String) u32 {
        return if (self.hash != 0) self.hash else self.firstHash();
    }

    pub inline fn equals(self: *const String, other: *const String) bool {
        return self == other or (!self.isInterned() and self.length == other.length and self.hasAt(0, other.slice()));
    }

    /// Whether `text` is there, at an `index` that is within the string.
    pub noinline fn hasAt(self: *const String, index: u32, text: []const u8) bool {
        return text.len <= self.length - index and hashing.sharedPrefix(self.bytes() + index, text.ptr, text.len) == text.len;
    }

    /// Negative, zero or positive, by unsigned bytes.
    pub fn compare(self: *const String, other: *const String) i32 {
        const shared = @min(self.length, other.length);
        const index = hashing.sharedPrefix(self.bytes(), other.bytes(), shared);
        if (index < shared) return @as(i32, self.bytes()[index]) - other.bytes()[index];
        return @bitCast(self.length -% other.length);
    }

    /// Where `needle` first occurs at or after `first`.
    pub fn indexOf(self: *const String, needle: []const u8, first: u32) ?u32 {
        if (first > self.length or needle.len > self.length - first) return null;
        if (needle.len == 0) return first;

        const end = self.length - needle.len + 1;
        var index = first;
        while (index < end) {
            const begun = index;
            const stop = begun + @min(end - begun, rt.work.piece_bytes);
            index = hashing.findByte(self.bytes(), index, stop, needle[0]);
            rt.work.spendOnItems(index - begun);
            if (index == stop) continue;

            if (hashing.sharedPrefix(self.bytes() + index, needle.ptr, needle.len) == needle.len) return index;
            index += 1;
            rt.poll();
        }
        return null;
    }

    noinline fn firstHash(self: *String) u32 {
        rt.work.spendOnBytes(self.length);
        self.hash = hashing.ofBytes(self.slice());
        return self.hash;
    }
};

pub fn start() void {
    resize(first_bucket_count);
}

noinline fn firstOfByte(byte: u8) *String {
    const string = String.blank(1);
    string.bytes()[0] = byte;
    const interned = string.finish();
    table.singles[byte] = interned;
    return interned;
}

inline fn bucket(hash: u32) *?*String {
    return &rt.heap.after(?*String, table.buckets)[hash & table.mask];
}

fn intern(text: []const u8) *String {
    const hash = hashing.ofBytes(text);
    if (find(text, hash)) |found| return found;

    const string = String.blank(text.len);
    copyBytes(string.bytes(), text);
    string.hash = hash;
    return insert(string);
}

inline fn find(text: []const u8, hash: u32) ?*String {
    var next = bucket(hash).*;
    var passed: u32 = 0;
    while (next) |string| : (next = string.next_interned) {
        if (string.hash == hash and hashing.sameBytes(string.slice(), text)) break;
        passed += 1;
    }
    rt.work.spend(passed);
    return next;
}

fn insert(string: *String) *String {
    if (table.count > table.mask / 2) resize((table.mask + 1) * 4);
    if (table.is_sparse) resize(@max((table.mask + 1) / 16, first_bucket_count));

    link(string);
    table.count += 1;
    return string;
}

inline fn link(string: *String) void {
    const head = bucket(string.hash);
    string.next_interned = head.*;
    head.* = string;
}

noinline fn resize(count: u32) void {
    const buckets = rt.Bytes.create(rt.heap.bytesFor(count, @sizeOf(usize)));
    const old = rt.heap.after(?*String, table.buckets)[0..if (table.mask == 0) 0 else table.mask + 1];
    table.buckets = buckets;
    table.mask = count - 1;
    table.is_sparse = false;

    for (old) |head| {
        var next = head;
        while (next) |string| {
            next = string.next_interned;
            link(string);
        }
    }
}

/// Fits the table to the strings that are left, if it is far too large. Gives whether its old buckets are now garbage.
pub fn shrinkTable() bool {
    if (table.mask < first_bucket_count or table.count >= table.mask / 64) return false;

    var count: u32 = first_bucket_count;
    while (count < 4 * table.count) count *= 4;
    resize(count);
    return true;
}

/// Follows marking.
pub fn forgetDead() void {
    if (table.mask == 0) return;

    table.is_sparse = table.mask >= first_bucket_count and table.count < table.mask / 64;
    rt.gc.markShallow(table.buckets);
    for (&table.singles) |single| rt.gc.markObject(single);
    for (0..table.mask + 1) |index| {
        var list = bucket(index);
        while (list.*) |string| {
            if (rt.gc.isMarked(@intFromPtr(string))) {
                list = &string.next_interned;
            } else {
                list.* = string.next_interned;
                table.count -= 1;
            }
        }
    }
}

comptime {
    @import("compiler.zig").expectLayout(String, rt.layout.Layout.String);
    if (@sizeOf(String) != rt.layout.Layout.String.bytes) @compileError("a string's bytes have moved");
}
