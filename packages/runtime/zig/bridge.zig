//! Calls between two dynamic languages that have different numbers or collections. Values are converted as they are for
//! the host: collections are copied, functions get bridges of their own, and the rest is shared.

const rt = @import("runtime.zig");
const Value = rt.Value;

/// As `dialectOf` in packages/embed/dynamic/bridges.ts makes it, in an integer.
const Dialect = packed struct(u32) {
    has_integers: bool,
    has_tables: bool,
    unused: u30,

    inline fn of(value: Value) Dialect {
        return @bitCast(value.payload());
    }
};

/// The captures of a bridge.
const Bridge = extern struct { target: Value, inner: Value, outer: Value };

/// 2^53, up to which a float holds every integer.
const exact_limit: f64 = 1 << 53;

/// Makes a function of the dialect `inner` fit to be called in `outer`.
pub fn newBridge(function: Value, inner: Value, outer: Value) Value {
    return rt.entries.hold(bridged(function, inner, outer), .nil, .nil);
}

fn bridged(function: Value, inner: Value, outer: Value) Value {
    if (function.as(rt.Function).code == &callAcross) {
        const known: *Bridge = @ptrCast(function.as(rt.Function).captures());
        if (known.inner == outer) return known.target;
    }
    return Value.of(rt.Function.native(&callAcross, &.{ function, inner, outer }));
}

fn callAcross(call: rt.Call) Value {
    const self: *Bridge = @ptrCast(call.function().captures());
    _ = call.spill();
    convertTransfer(call.count, self.outer, self.inner);

    const target = self.target.as(rt.Function);
    const count = rt.transfer.shift(target.forward(rt.Call.gathered(target, self.target, call.count)), 0);
    convertTransfer(count, self.inner, self.outer);
    return rt.transfer.gathered(count);
}

fn convertTransfer(count: u32, from: Value, to: Value) void {
    for (rt.transfer.values()[0..count]) |*value| {
        if (value.isObject() and !value.is(rt.String)) return copyTransfer(count, from, to);
        value.* = number(value.*, from, to);
    }
}

/// Gives any other value as it is. Converting twice changes nothing.
inline fn number(value: Value, from: Value, to: Value) Value {
    if (!Dialect.of(to).has_integers) {
        return if (rt.Integer.holds(value)) exactFloat(rt.Integer.unbox(value)) else value;
    }
    if (Dialect.of(from).has_integers or !value.isFloat()) return value;

    const float = value.asFloat();
    const is_negative_zero = @as(u64, @bitCast(float)) == 1 << 63;
    const is_whole = @abs(float) < exact_limit and float == @trunc(float) and !is_negative_zero;
    return if (is_whole) rt.Integer.box(@intFromFloat(float)) else value;
}

inline fn exactFloat(integer: i64) Value {
    const size = @abs(integer);
    if (size > 1 << 53 and @as(u32, @clz(size)) + @ctz(size) < 64 - 53) refuseInexact(integer);
    return Value.float(@floatFromInt(integer));
}

noinline fn refuseInexact(integer: i64) noreturn {
    var message = rt.Builder{};
    message.add("a language without integers cannot hold ");
    rt.numbers.addInteger(&message, integer);
    rt.errors.raise(message.finish());
}

/// Copying polls, and a finaliser that runs then may overwrite the transfer values.
noinline fn copyTransfer(count: u32, from: Value, to: Value) void {
    const values = rt.List.from(rt.transfer.values()[0..count]).slice();
    var copy = Copy{ .from = from, .to = to, .copies = rt.Map.create() };
    for (values) |*value| value.* = copy.shallow(value.*);

    var next: u32 = 0;
    while (next < copy.copies.used) : (next += 1) {
        const entry = copy.copies.entryAt(next).*;
        copy.fill(entry.key, entry.value);
        rt.poll();
    }
    _ = rt.transfer.giveAll(values);
}

/// It keeps shared and cyclic structure, and needs no stack for depth.
const Copy = struct {
    from: Value,
    to: Value,
    /// In the order found, which is the order in which they are filled.
    copies: *rt.Map,

    fn shallow(self: *Copy, value: Value) Value {
        if (value.is(rt.Function)) return bridged(value, self.from, self.to);

        const is_foreign = if (Dialect.of(self.to).has_tables)
            value.is(rt.List) or value.is(rt.Map)
        else
            value.is(rt.Table) and !value.as(rt.Table).hasDelegate();
        if (!is_foreign) return number(value, self.from, self.to);

        const known = self.copies.get(value);
        if (known != .absent) return known;

        const table = value.to(rt.Table);
        const made = if (table == null) Value.of(rt.Table.create()) else if (isSequence(table.?)) Value.of(rt.List.create(0)) else Value.of(rt.Map.create());
        self.copies.put(value, made);
        return made;
    }

    fn fill(self: *Copy, source: Value, copy: Value) void {
        if (source.to(rt.List)) |list| {
            for (list.slice(), 1..) |item, index| copy.as(rt.Table).setInt(index, self.shallow(item));
        } else if (source.to(rt.Map)) |map| {
            for (map.usedEntries()) |entry| if (entry.key != .absent) self.put(copy.as(rt.Table), entry.key, entry.value);
        } else if (copy.to(rt.List)) |list| {
            while (true) list.append(self.shallow(nonNil(source.as(rt.Table).getInt(list.length + 1)) orelse return));
        } else {
            var position: u32 = 0;
            while (source.as(rt.Table).nextFrom(position)) |entry| : (position = entry.next) {
                copy.as(rt.Map).put(self.shallow(entry.key), self.shallow(entry.value));
            }
        }
    }

    fn put(self: *Copy, table: *rt.Table, key: Value, value: Value) void {
        if (key == .nil or (key.isFloat() and key.asFloat() != key.asFloat())) rt.fail("a table cannot have a null or NaN key", .{});
        table.set(self.shallow(key), self.shallow(value));
    }
};

inline fn nonNil(value: Value) ?Value {
    return if (value == .nil) null else value;
}

/// Whether its keys are 1 to n, for an n that is not 0.
fn isSequence(table: *rt.Table) bool {
    var count: i64 = 0;
    var largest: i64 = 0;
    var position: u32 = 0;
    while (table.nextFrom(position)) |entry| : (position = entry.next) {
        if (!entry.key.isInt() or entry.key.asInt() < 1) return false;
        count += 1;
        largest = @max(largest, entry.key.asInt());
    }
    return count > 0 and largest == count;
}
