//! Gives the tests a way to work on maps and tables.

const rt = @import("runtime");
const Value = rt.Value;

pub const host = struct {
    pub usingnamespace rt.entries;

    pub fn invoke(callee: Value, count: Value, _: Value) Value {
        return callee.as(rt.Function).forward(rt.Call.gathered(callee.as(rt.Function), callee, count.payload()));
    }

    pub fn get(collection: Value, key: Value, _: Value) Value {
        if (collection.to(rt.Table)) |table| return table.get(key);

        const value = collection.as(rt.Map).get(key);
        return if (value == .absent) .nil else value;
    }

    /// `nil` removes.
    pub fn set(collection: Value, key: Value, value: Value) Value {
        if (collection.to(rt.Table)) |table| {
            table.set(key, value);
        } else if (value == .nil) {
            _ = collection.as(rt.Map).remove(key);
        } else {
            collection.as(rt.Map).put(key, value);
        }
        return .nil;
    }

    pub fn border(table: Value, _: Value, _: Value) Value {
        return Value.int(table.as(rt.Table).border());
    }

    pub fn arrayCapacity(table: Value, _: Value, _: Value) Value {
        return Value.int(table.as(rt.Table).array_capacity);
    }

    /// Pushes `count` items at the back while popping from the front, with at most ten in between.
    pub fn runQueue(table: Value, count: Value, _: Value) Value {
        for (1..count.payload()) |index| {
            table.as(rt.Table).setInt(index, .yes);
            if (index > 10) table.as(rt.Table).setInt(index - 10, .nil);
        }
        return .nil;
    }

    /// The first item of a table's delegate says how weak it is.
    pub fn weaken(table: Value, bits: Value, _: Value) Value {
        const delegate = rt.Table.create();
        delegate.setInt(1, bits);
        table.as(rt.Table).delegate = delegate;
        rt.state.lifetimes.weakness = &weaknessOf;
        return .nil;
    }

    /// Has the object appended to `log` when it dies.
    pub fn logDeath(object: Value, log: Value, _: Value) Value {
        deaths = log.as(rt.List);
        rt.state.lifetimes.finalize = &finalize;
        rt.lifetimes.finalizeLater(object);
        return .nil;
    }

    pub fn runFinalizers(_: Value, _: Value, _: Value) Value {
        rt.lifetimes.runFinalizers();
        return .nil;
    }
};

var deaths: *rt.List = undefined;

fn finalize(object: Value) void {
    deaths.append(object);
}

fn weaknessOf(delegate: *rt.Table) rt.lifetimes.Weakness {
    return @bitCast(@as(u8, @intCast(delegate.find(Value.int(1)).?.payload())));
}
