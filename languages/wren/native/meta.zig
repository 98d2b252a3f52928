//! The primitives of Meta.

const rt = @import("runtime");
const arguments = @import("arguments.zig");
const Value = rt.Value;

const Purpose = enum(u8) { eval, statements, expression };

extern "language" fn compile(file: Value, source: Value, purpose: Value) Value;
extern "language" fn variableNames(module: Value, unused: Value, also_unused: Value) Value;

/// Gives a function, or `nil`.
fn compileInCaller(source: Value, purpose: Purpose) Value {
    const text = arguments.string(source, "Source code");
    const caller = rt.frames.caller(0) orelse rt.fail("Only Wren code can compile source code.", .{});
    rt.gc.beforeCompiling(text.length);
    return compile(Value.of(caller.file), source, Value.int(@intFromEnum(purpose)));
}

pub const statics = struct {
    pub fn @"eval(_)"(source: Value) void {
        const code = compileInCaller(source, .eval);
        if (code == .nil) rt.fail("Could not compile source code.", .{});
        _ = code.as(rt.Function).invoke(code, .{});
    }

    pub fn @"compile(_)"(source: Value) Value {
        return compileInCaller(source, .statements);
    }

    pub fn @"compileExpression(_)"(source: Value) Value {
        return compileInCaller(source, .expression);
    }

    pub fn @"getModuleVariables(_)"(module: Value) Value {
        _ = arguments.string(module, "Module name");
        const names = variableNames(module, .nil, .nil);
        if (names == .nil) rt.fail("Could not find a module named '{}'.", .{module});
        return names;
    }
};
