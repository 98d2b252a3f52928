//! What the VM interface does to the values in its slots, where reading and writing memory is not enough.
//! The host has checked each type, index and key.

const rt = @import("runtime");
const Value = rt.Value;

pub const host = struct {
    pub fn classNameOf(value: Value, _: Value, _: Value) Value {
        return @import("classes.zig").of(value).name;
    }

    pub fn insertInList(list: Value, index: Value, element: Value) Value {
        list.as(rt.List).insert(index.payload(), element);
        return .nil;
    }

    pub fn isMapKey(value: Value, _: Value, _: Value) Value {
        return Value.boolean(@import("map.zig").isKey(value));
    }

    /// This and `removeMapValue` give `absent` for a key that is not there.
    pub fn getMapValue(map: Value, key: Value, _: Value) Value {
        return map.as(rt.Map).get(key);
    }

    pub fn removeMapValue(map: Value, key: Value, _: Value) Value {
        return map.as(rt.Map).remove(key);
    }

    pub fn setMapValue(map: Value, key: Value, value: Value) Value {
        map.as(rt.Map).put(key, value);
        return .nil;
    }
};
