//! A module's variables, and imports. The host keeps the modules, and finds their sources.

const rt = @import("runtime");
const classes = @import("classes.zig");
const Value = rt.Value;

/// `Hidden.module` in rules/scopes.ts: the variable that holds a module's own name.
const name_variable = " module";

extern "language" fn openModule(importer: Value, path: Value, unused: Value) Value;
extern "language" fn moduleVariable(importer: Value, path: Value, name: Value) Value;

/// The prelude's variables, which every module gets a copy of.
var core: extern struct { variables: ?*rt.Map = null } = .{};

fn define(variables: *rt.Map, name: Value, value: Value) void {
    rt.Unit.cellIn(variables, name).value = value;
}

pub fn isWrenCode(function: *rt.Function) bool {
    return !function.isNative() and rt.Unit.at(function.anchor).variables.get(rt.String.from(name_variable)) != .absent;
}

pub const host = struct {
    /// Gives the variables for the prelude to run in.
    pub fn start(_: Value, _: Value, _: Value) Value {
        rt.gc.addRoots(&core);
        classes.start();
        @import("system.zig").start();

        const variables = rt.Map.create();
        core.variables = variables;
        const made = &classes.core;
        const roots = [_]*rt.Class{ made.Object, made.Class, made.Object.meta.? };
        for (roots ++ [_]*rt.Class{ made.Bool, made.Fiber, made.Fn, made.Null, made.Num }) |class| {
            define(variables, class.name, Value.of(class));
        }
        return Value.of(variables);
    }

    pub fn newModule(name: Value, _: Value, _: Value) Value {
        const variables = rt.Map.create();
        for (core.variables.?.usedEntries()) |entry| define(variables, entry.key, entry.value.as(rt.Cell).value);
        define(variables, rt.String.from(name_variable), name);
        return rt.entries.hold(Value.of(variables), .nil, .nil);
    }

    pub fn clearCell(cell: Value, _: Value, _: Value) Value {
        cell.as(rt.Cell).value = .nil;
        return .nil;
    }

    pub fn cellOf(variables: Value, name: Value, _: Value) Value {
        return Value.of(rt.Unit.cellIn(variables.as(rt.Map), name));
    }
};

pub const intrinsics = struct {
    pub noinline fn importModule(importer: Value, path: Value) Value {
        const top_level = openModule(importer, path, .nil);
        if (top_level.to(rt.Function)) |function| _ = function.invoke(top_level, .{});
        return .nil;
    }

    pub noinline fn importVariable(importer: Value, path: Value, name: Value) Value {
        _ = importModule(importer, path);
        return moduleVariable(importer, path, name);
    }
};
