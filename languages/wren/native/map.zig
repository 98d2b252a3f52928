//! The primitives of Map, and map literals. A cursor is an entry's place in the order of insertion, counted from 1.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const Range = @import("range.zig").Range;
const Map = rt.Map;
const Value = rt.Value;

pub inline fn isKey(value: Value) bool {
    return value.is(rt.String) or !value.isObject() or value.is(rt.Class) or Range.from(value) != null;
}

inline fn keyFrom(value: Value) Value {
    if (isKey(value)) return value;
    arguments.refuse("Key", "must be a value type");
}

inline fn orNull(value: Value) Value {
    return if (value == .absent) .nil else value;
}

inline fn entryAt(map: Value, cursor: Value) *Map.Entry {
    const place = arguments.index(cursor, map.as(Map).used + 1, "Iterator");
    if (place == 0 or map.as(Map).entryAt(place - 1).key == .absent) arguments.refuse("Invalid map", "iterator");
    return map.as(Map).entryAt(place - 1);
}

pub const statics = struct {
    pub const @"new()" = Map.create;
};

pub const methods = struct {
    pub const @"clear()" = Map.clear;

    pub fn count(self: *Map) u32 {
        return self.length;
    }

    pub fn @"[_]"(self: *Map, key: Value) Value {
        return orNull(self.get(keyFrom(key)));
    }

    pub fn @"[_]=(_)"(self: *Map, key: Value, value: Value) Value {
        self.put(keyFrom(key), value);
        return value;
    }

    pub fn @"containsKey(_)"(self: *Map, key: Value) bool {
        return self.get(keyFrom(key)) != .absent;
    }

    pub fn @"remove(_)"(self: *Map, key: Value) Value {
        return orNull(self.remove(keyFrom(key)));
    }

    pub fn @"iterate(_)"(self: *Map, cursor: Value) Value {
        if (self.length == 0) return .no;

        const seen = if (cursor == .nil) 0 else arguments.whole(cursor, "Iterator");
        if (seen < 0) return .no;

        const index = self.nextIndex(arguments.saturated(seen)) orelse return .no;
        return Value.float(@floatFromInt(index + 1));
    }
};

noinline fn putArguments(call: rt.Call) Value {
    const values = call.spill();
    for (0..values.len / 2) |index| call.receiver.as(Map).put(keyFrom(values[2 * index]), values[2 * index + 1]);
    return .nil;
}

pub const calls = struct {
    /// A long literal comes in batches, as arguments: keys and values in turn.
    pub fn putAll(call: rt.Call) Value {
        call.site().settle(&putArguments);
        return putArguments(call);
    }
};

pub const intrinsics = struct {
    pub fn newMap() Value {
        return Value.of(Map.create());
    }

    pub noinline fn put(map: Value, key: Value, value: Value) Value {
        return methods.@"[_]=(_)"(map.as(Map), key, value);
    }

    /// The views of a map have public constructors, so `map` may be anything.
    pub fn keyAt(map: Value, cursor: Value) Value {
        if (!map.is(Map)) arguments.refuse("Sequence", "must be of a map");
        return entryAt(map, cursor).key;
    }

    pub fn valueAt(map: Value, cursor: Value) Value {
        if (!map.is(Map)) arguments.refuse("Sequence", "must be of a map");
        return entryAt(map, cursor).value;
    }
};
