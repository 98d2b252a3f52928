//! What the host calls to run a function from one yield to the next. It is a fiber like those that a guest makes, whose
//! `caller` is set from its resumption until it yields, so a language's own yield works in it.

const root = @import("root");
const rt = @import("runtime.zig");
const Fiber = rt.Fiber;
const Value = rt.Value;

/// The arguments are the first `count` transfer values.
pub fn newCoroutine(callee: Value, count: Value, _: Value) Value {
    const call = rt.List.from(rt.transfer.values()[0..count.payload()]);
    call.append(callee);
    return rt.entries.hold(Value.of(rt.fiber.create(&begin, Value.of(call))), .nil, .nil);
}

fn begin(fiber: *Fiber, _: Value) Value {
    const call = fiber.function.as(rt.List).slice();
    const count = call.len - 1;
    const function = call[count].as(rt.Function);
    fiber.function = .nil;

    _ = rt.transfer.giveAll(call[0..count]);
    return function.forward(rt.Call.gathered(function, call[count], count));
}

/// A function that gives its one argument to the fiber, and returns what that yields or returns.
pub fn resumerOf(fiber: Value, _: Value, _: Value) Value {
    return rt.entries.hold(Value.of(rt.Function.native(&resumeCaptured, &.{fiber})), .nil, .nil);
}

fn resumeCaptured(call: rt.Call) Value {
    const fiber = call.function().captures()[0].as(Fiber);
    if (!fiber.canResume()) rt.fail("the coroutine has been resumed or ended by the guest", .{});

    fiber.caller = rt.fiber.current();
    fiber.is_tried = false;
    return rt.fiber.switchTo(fiber, call.a);
}

/// A language that has something to do then has `closeFiber` in its root.
pub fn closeCoroutine(value: Value, _: Value, _: Value) Value {
    const fiber = value.as(Fiber);
    if (@hasDecl(root, "closeFiber") and fiber.canResume() and fiber.caller == null) root.closeFiber(fiber);
    return .nil;
}
