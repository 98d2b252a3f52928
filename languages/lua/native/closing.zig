//! To-be-closed variables, and catching errors. A fiber's `spare` is the list of its open variables, newest first.
//! Code closes them itself at a normal exit. Whatever catches an error closes those that it has left.

const std = @import("std");
const rt = @import("runtime");
const calling = @import("calling.zig");
const messages = @import("messages.zig");
const metatables = @import("metatables.zig");
const state = &@import("state.zig").state;
const Call = rt.Call;
const Outcome = rt.errors.Outcome;
const Value = rt.Value;

/// A message handler that fails is given its own error, this many times.
const max_handler_failures = 200;

const Open = extern struct {
    /// `absent` marks where a call from the host began.
    value: Value,
    next: Value,

    inline fn at(link: Value) *Open {
        return @ptrCast(link.as(rt.Values).items());
    }
};

fn push(value: Value) void {
    const link = Value.of(rt.Values.create(2));
    Open.at(link).* = .{ .value = value, .next = rt.fiber.current().spare };
    rt.fiber.current().spare = link;
}

fn pop() Value {
    const open = Open.at(rt.fiber.current().spare);
    rt.fiber.current().spare = open.next;
    return open.value;
}

const Closing = struct {
    value: Value,
    failure: Value,
    handler: Value,

    fn run(self: *const Closing) Value {
        if (self.value == .absent) return .nil;
        return calling.handle(&calling.unnamed_site, .close, metatables.handlerOf(self.value, .close), .{ self.value, self.failure });
    }
};

/// Closes the running fiber's variables down to `mark`. An error in one replaces the outcome that the next is told of.
pub noinline fn closeDownTo(mark: Value, first: Outcome, handler: Value) Outcome {
    var outcome = first;
    while (rt.fiber.current().spare != mark and rt.fiber.current().spare != .nil) {
        const closing = Closing{ .value = pop(), .failure = if (outcome == .raised) outcome.raised else .nil, .handler = handler };
        const result = attempt(&closing, Closing.run);
        if (result == .raised) outcome = result;
    }
    return outcome;
}

/// `context.handler` is a message handler, or `nil`.
inline fn attempt(context: anytype, comptime body: fn (@TypeOf(context)) Value) Outcome {
    const Handling = struct {
        fn run(self: @TypeOf(context), failure: Value) Value {
            return runHandler(self.handler, failure);
        }
    };

    const was_under_native = state.is_under_native;
    defer state.is_under_native = was_under_native;
    return if (context.handler == .nil) rt.errors.catching(context, body) else rt.errors.catchingWith(context, body, Handling.run);
}

const Protected = struct {
    call: Call,
    handler: Value,

    fn run(self: *const Protected) Value {
        return calling.fromNative(self.call);
    }
};

noinline fn runHandler(handler: Value, first: Value) Value {
    var failure = first;
    for (0..max_handler_failures) |_| {
        switch (protectedCall(calling.callWith(handler, .{failure}), .nil)) {
            .returned => |result| return rt.transfer.at(result, 0),
            .raised => |raised| failure = raised,
        }
        if (isStackOverflow(failure)) break;
    }
    return rt.String.from("error in error handling");
}

/// A handler that has filled the stack would fill it again at each try.
fn isStackOverflow(failure: Value) bool {
    return std.mem.startsWith(u8, (failure.to(rt.String) orelse return false).slice(), "stack overflow");
}

/// Calls the receiver. `handler` is a message handler, or `nil`.
pub fn protectedCall(call: Call, handler: Value) Outcome {
    const mark = rt.fiber.current().spare;
    const protected = Protected{ .call = call, .handler = handler };
    const outcome = attempt(&protected, Protected.run);
    return if (outcome == .raised and rt.fiber.current().spare != mark) closeDownTo(mark, outcome, handler) else outcome;
}

/// Calls a value with the first `count` transfer values. No error is caught, so that one keeps its trace.
pub fn callFromHost(callee: Value, count: u32) Value {
    state.is_under_native = false;
    if (rt.fiber.current().spare == .nil) return calling.callGathered(callee, count);

    const mark = rt.fiber.current().spare;
    push(.absent);
    defer rt.fiber.current().spare = mark;
    return calling.callGathered(callee, count);
}

/// Closes what an error has left open in the call from the host that it has ended. Gives the last error.
pub fn closeAfterHostCall(failure: Value) Value {
    state.is_under_native = false;
    var mark = rt.fiber.current().spare;
    while (mark != .nil and Open.at(mark).value != .absent) mark = Open.at(mark).next;
    return closeDownTo(if (mark == .nil) mark else Open.at(mark).next, .{ .raised = failure }, .nil).raised;
}

/// Neither is reached for `nil` or `false`.
pub const intrinsics = struct {
    pub noinline fn markClose(value: Value, name: Value) Value {
        if (metatables.handlerOf(value, .close) == .nil) {
            messages.failAt(&calling.unnamed_site, "variable '{}' got a non-closable value", .{name});
        }
        push(value);
        return value;
    }

    pub noinline fn closeLast() Value {
        if (rt.fiber.current().spare == .nil) return .nil;
        return Closing.run(&.{ .value = pop(), .failure = .nil, .handler = .nil });
    }
};
