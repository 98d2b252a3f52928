//! Raising and catching. A raise unwinds frames like any other suspension, and the nearest catcher drops them.

const engine = @import("engine.zig");
const Value = @import("value.zig").Value;

pub const Outcome = union(enum) { returned: Value, raised: Value };

/// With no catcher on its fiber, the error fails that fiber. On the root, it ends the call from the host.
pub noinline fn raise(value: Value) noreturn {
    engine.raised_in.* = 0;
    propagate(value);
}

/// Raises an error that has failed another fiber, and whose trace starts there.
pub inline fn propagate(value: Value) noreturn {
    _ = engine.unwind(.raising, value);
    unreachable;
}

/// Fibers may switch inside `body`. It also catches a typed function's failure, a host function's exception and a stack
/// overflow, but no other limit. A `context` that is a pointer costs least.
pub inline fn catching(context: anytype, comptime body: fn (@TypeOf(context)) Value) Outcome {
    return protect(context, body, null);
}

/// `handler` runs on top of the frames that raised, and its result replaces the error, as does whatever it raises.
/// After a stack overflow those frames are already gone.
pub inline fn catchingWith(
    context: anytype,
    comptime body: fn (@TypeOf(context)) Value,
    comptime handler: fn (@TypeOf(context), Value) Value,
) Outcome {
    const Context = @TypeOf(context);
    const Handling = struct {
        context: Context,
        raised: Value,

        fn run(address: usize, raised: Value) Value {
            const replacement = switch (catching(@This(){ .context = contextAt(Context, address), .raised = raised }, handle)) {
                .returned, .raised => |value| value,
            };
            return engine.unwind(.handled, replacement);
        }

        fn handle(self: @This()) Value {
            return handler(self.context, self.raised);
        }
    };
    return protect(context, body, &Handling.run);
}

inline fn protect(context: anytype, comptime body: fn (@TypeOf(context)) Value, handler: ?engine.Action) Outcome {
    const Context = @TypeOf(context);
    const Body = struct {
        fn run(address: usize, _: Value) Value {
            return body(contextAt(Context, address));
        }
    };

    var copy = context;
    const result = engine.protect(&Body.run, @intFromPtr(if (comptime isPointer(Context)) context else &copy), handler);
    if (result != engine.caught) return .{ .returned = result };

    engine.raised_in.* = 0;
    return .{ .raised = engine.passed.* };
}

inline fn contextAt(comptime Context: type, address: usize) Context {
    return if (comptime isPointer(Context)) @ptrFromInt(address) else @as(*const Context, @ptrFromInt(address)).*;
}

fn isPointer(comptime T: type) bool {
    return @typeInfo(T) == .pointer and @typeInfo(T).pointer.size == .one;
}
