//! The primitives of List, and list literals.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const areSame = @import("basics.zig").areSame;
const spanOf = @import("range.zig").spanOf;
const List = rt.List;
const Value = rt.Value;

/// A loop that only moves or compares values is counted after each this many.
const values_per_count = 1024;

inline fn countAt(index: usize) void {
    if (index % values_per_count == values_per_count - 1) rt.work.spendOnItems(values_per_count);
}

pub const statics = struct {
    pub fn @"new()"() *List {
        return List.create(0);
    }

    pub fn @"filled(_,_)"(size: Value, value: Value) *List {
        const wanted = arguments.whole(size, "Size");
        if (wanted < 0) arguments.refuse("Size", "cannot be negative");

        const list = List.create(arguments.saturated(wanted));
        list.length = arguments.saturated(wanted);
        var done: u32 = 0;
        while (done < list.length) {
            const end = rt.work.nextPiece(done * @sizeOf(Value), list.length * @sizeOf(Value)) / @sizeOf(Value);
            for (list.slice()[done..end]) |*item| item.* = value;
            done = end;
        }
        return list;
    }
};

noinline fn part(list: *List, range: Value) Value {
    const span = spanOf(range, list.length);
    const result = List.create(span.count);
    result.length = span.count;
    for (result.slice(), 0..) |*item, index| {
        item.* = list.items()[span.at(index)];
        countAt(index);
    }
    return Value.of(result);
}

fn find(list: *List, wanted: Value) ?u32 {
    var index: u32 = 0;
    while (index < list.length) : (index += 1) {
        if (areSame(wanted, list.items()[index])) return index;
        countAt(index);
    }
    return null;
}

pub const methods = struct {
    pub fn count(self: *List) u32 {
        return self.length;
    }

    pub fn isEmpty(self: *List) bool {
        return self.length == 0;
    }

    pub fn toList(self: *List) *List {
        return List.from(self.slice());
    }

    pub fn @"[_]"(self: *List, subscript: Value) Value {
        if (!subscript.isFloat()) return part(self, subscript);
        return self.items()[arguments.index(subscript, self.length, "Subscript")];
    }

    pub fn @"[_]=(_)"(self: *List, subscript: Value, value: Value) Value {
        self.items()[arguments.index(subscript, self.length, "Subscript")] = value;
        return value;
    }

    pub fn @"iterate(_)"(self: *List, cursor: Value) Value {
        return arguments.nextIndex(cursor, self.length);
    }

    pub fn @"iteratorValue(_)"(self: *List, cursor: Value) Value {
        if (arguments.isPlainIndex(cursor, self.length)) return self.items()[arguments.lowBits(cursor.asFloat())];

        rt.rare();
        return self.items()[arguments.index(cursor, self.length, "Iterator")];
    }

    pub fn @"add(_)"(self: *List, value: Value) Value {
        self.append(value);
        return value;
    }

    pub fn @"insert(_,_)"(self: *List, index: Value, value: Value) Value {
        self.insert(arguments.index(index, self.length + 1, "Index"), value);
        return value;
    }

    pub fn @"removeAt(_)"(self: *List, index: Value) Value {
        return self.removeAt(arguments.index(index, self.length, "Index"));
    }

    pub fn @"remove(_)"(self: *List, value: Value) Value {
        return self.removeAt(find(self, value) orelse return .nil);
    }

    pub fn @"clear()"(self: *List) void {
        self.clear();
    }

    pub fn @"indexOf(_)"(self: *List, value: Value) f64 {
        return @floatFromInt(find(self, value) orelse return -1);
    }

    pub fn @"swap(_,_)"(self: *List, first: Value, second: Value) void {
        const a = &self.items()[arguments.index(first, self.length, "Index 0")];
        const b = &self.items()[arguments.index(second, self.length, "Index 1")];
        const held = a.*;
        a.* = b.*;
        b.* = held;
    }

    pub fn @"*(_)"(self: *List, times: Value) *List {
        const total = rt.heap.bytesFor(@as(u64, self.length) * arguments.count(times), 1);
        const result = List.create(total);
        var copies: u32 = 0;
        while (result.length < total) : (copies += 1) {
            result.appendSlice(self.slice());
            countAt(copies);
        }
        return result;
    }
};

noinline fn appendArguments(call: rt.Call) Value {
    call.receiver.as(List).appendSlice(call.spill());
    return .nil;
}

pub const calls = struct {
    /// A long literal comes in batches, as arguments.
    pub fn appendAll(call: rt.Call) Value {
        call.site().settle(&appendArguments);
        return appendArguments(call);
    }
};

pub const intrinsics = struct {
    pub fn shortList(count: Value, a: Value, b: Value, c: Value, d: Value) Value {
        const length = count.payload();
        const list = List.create(length);
        inline for (.{ a, b, c, d }, 0..) |value, index| {
            if (index < length) list.items()[index] = value;
        }
        list.length = length;
        return Value.of(list);
    }

    pub fn newList(capacity: Value) Value {
        return Value.of(List.create(capacity.payload()));
    }

    pub fn checkCount(count: Value) Value {
        _ = arguments.count(count);
        return count;
    }
};
