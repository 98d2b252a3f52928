//! Makes the tables that rules/packed-tables.ts has written as strings. That file has the format.

const rt = @import("runtime");
const Table = rt.Table;
const Value = rt.Value;

const Tag = enum(u8) { nil, no, yes, integer, float, string, table };

/// A table with more fields than this is not a record, and gets its room as it grows.
const max_reserved_slots = 32;

const Reader = struct {
    rest: []const u8,

    inline fn number(self: *Reader, comptime T: type) T {
        const found = @as(*align(1) const T, @ptrCast(self.rest.ptr)).*;
        self.rest = self.rest[@sizeOf(T)..];
        return found;
    }

    fn value(self: *Reader) Value {
        return switch (@as(Tag, @enumFromInt(self.number(u8)))) {
            .nil => .nil,
            .no => .no,
            .yes => .yes,
            .integer => rt.Integer.box(self.number(i64)),
            .float => Value.float(self.number(f64)),
            .string => self.string(),
            .table => self.table(),
        };
    }

    fn string(self: *Reader) Value {
        const length = self.number(u32);
        const bytes = self.rest[0..length];
        self.rest = self.rest[length..];
        return rt.String.from(bytes);
    }

    noinline fn table(self: *Reader) Value {
        rt.poll();
        const item_count = self.number(u32);
        const field_count = self.number(u32);
        const made = Table.withRoom(rt.state.roots.empty_shape, @min(field_count, max_reserved_slots), item_count);

        for (0..item_count) |index| {
            const item = self.value();
            made.array[index] = item;
        }
        for (0..field_count) |_| {
            const key = self.value();
            made.setNamed(key, self.value());
        }
        return Value.of(made);
    }
};

pub const intrinsics = struct {
    pub noinline fn unpackTable(text: Value) Value {
        var reader = Reader{ .rest = text.as(rt.String).slice() };
        return reader.value();
    }
};
