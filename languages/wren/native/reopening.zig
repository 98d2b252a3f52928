//! What a reload makes of the definition of a class that exists. The class stays the same object.

const rt = @import("runtime");
const Class = rt.Class;
const Value = rt.Value;

pub const intrinsics = struct {
    /// Takes away its methods, for the definition to add again.
    pub noinline fn reopenClass(value: Value, superclass: Value) Value {
        const class = value.as(Class);
        const super = @import("classes.zig").checkSuperclass(class.name, superclass);
        if (super.inherits(class)) rt.fail("Class '{}' cannot inherit from itself.", .{class.name});
        if (super.field_count != class.super.?.field_count) {
            rt.fail("A reload cannot give class '{}' a superclass with another number of fields.", .{class.name});
        }

        class.super = super;
        class.data = .nil;
        class.methods.clear();
        class.meta.?.methods.clear();
        return value;
    }

    /// An instance cannot grow, so a field that is added later is a table from each instance to its value.
    pub noinline fn addedFieldTable(existing: Value) Value {
        return if (existing.is(rt.Table)) existing else Value.of(rt.lifetimes.weaklyKeyedTable());
    }

    pub noinline fn addedField(this: Value, table: Value) Value {
        return table.as(rt.Table).get(this);
    }

    pub noinline fn setAddedField(this: Value, table: Value, value: Value) Value {
        table.as(rt.Table).set(this, value);
        return value;
    }
};
