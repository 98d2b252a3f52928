//! The `coroutine` library. A coroutine is a fiber, whose `caller` is set from its resumption until it yields or ends.
//! Its `state` counts the coroutines that wait under it, and the root is the main one.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const calling = @import("../calling.zig");
const closing = @import("../closing.zig");
const messages = @import("../messages.zig");
const state = &@import("../state.zig").state;
const Call = rt.Call;
const Fiber = rt.Fiber;
const Outcome = rt.errors.Outcome;
const Value = rt.Value;

/// As in the reference implementation. Endless nesting would otherwise end only with the memory, and not be caught.
const max_nesting = 196;

const Status = enum { running, suspended, normal, dead };

pub fn open() *rt.Table {
    return lua.newLibrary(functions);
}

fn statusOf(fiber: *Fiber) Status {
    if (fiber == rt.fiber.current()) return .running;
    if (fiber.hasEnded()) return .dead;
    return if (isSuspended(fiber)) .suspended else .normal;
}

inline fn isSuspended(fiber: *Fiber) bool {
    return fiber.canResume() and fiber.caller == null;
}

inline fn canYield(fiber: *Fiber) bool {
    return fiber != rt.fiber.root() and fiber != state.unyielding;
}

inline fn checkCoroutine(call: Call, index: u32) *Fiber {
    if (!call.arg(index).is(Fiber)) lua.typeError(call, index, "thread");
    return call.arg(index).as(Fiber);
}

/// The arguments, in the form of a call's results.
inline fn asResults(call: Call) Value {
    if (call.count == 1) return call.a;
    if (call.count > 0) _ = call.spill();
    return Value.make(.several, call.count);
}

fn runBody(fiber: *Fiber, arguments: Value) Value {
    const body = fiber.function;
    fiber.function = .nil;
    return lua.callGathered(body, rt.transfer.shift(arguments, 0));
}

/// For one that is suspended.
inline fn enter(fiber: *Fiber, arguments: Value) Outcome {
    const was_under_native = state.is_under_native;
    state.is_under_native = false;
    fiber.caller = rt.fiber.current();
    fiber.state = rt.fiber.current().state +| 1;
    fiber.is_tried = true;

    const result = rt.fiber.switchTo(fiber, arguments);
    state.is_under_native = was_under_native;
    return if (fiber.status == .failed) .{ .raised = result } else .{ .returned = result };
}

inline fn mayEnter(fiber: *Fiber) bool {
    return isSuspended(fiber) and rt.fiber.current().state < max_nesting;
}

noinline fn whyNot(fiber: *Fiber) Value {
    if (isSuspended(fiber)) return rt.String.from("C stack overflow");
    return rt.String.from(if (fiber.hasEnded()) "cannot resume dead coroutine" else "cannot resume non-suspended coroutine");
}

/// Ends one that is suspended or dead. It runs once more if it has variables to close.
noinline fn finish(fiber: *Fiber) Outcome {
    const has_failed = fiber.status == .failed;
    const failure = fiber.failure;
    rt.fiber.discard(fiber);
    fiber.function = .nil;
    fiber.failure = .nil;
    if (fiber.spare == .nil) return if (has_failed) .{ .raised = failure } else .{ .returned = .nil };
    if (rt.fiber.current().state >= max_nesting) return .{ .raised = rt.String.from("C stack overflow") };

    const outer = state.unyielding;
    state.unyielding = fiber;
    defer state.unyielding = outer;

    rt.fiber.restart(fiber, &closeVariables);
    const outcome = enter(fiber, if (has_failed) failure else .absent);
    rt.fiber.discard(fiber);
    fiber.failure = .nil;
    return outcome;
}

/// For the host, which has stopped resuming one.
pub fn closeFiber(fiber: *Fiber) void {
    const outcome = finish(fiber);
    if (outcome == .raised) rt.errors.raise(outcome.raised);
}

fn closeVariables(_: *Fiber, failure: Value) Value {
    const outcome = closing.closeDownTo(.nil, if (failure == .absent) .{ .returned = .nil } else .{ .raised = failure }, .nil);
    return if (outcome == .raised) rt.errors.raise(outcome.raised) else .nil;
}

fn resumeWrapped(call: Call) Value {
    const fiber = rt.fixed(&call.function().captures()[0]).as(Fiber);
    if (!mayEnter(fiber)) raiseWrapped(call.receiver, whyNot(fiber));

    return switch (enter(fiber, asResults(call))) {
        .returned => |results| results,
        .raised => raiseWrapped(call.receiver, finish(fiber).raised),
    };
}

noinline fn raiseWrapped(receiver: Value, failure: Value) noreturn {
    const text = failure.to(rt.String) orelse rt.errors.raise(failure);
    messages.raise(calling.originOf(receiver), text.slice());
}

/// `true` and the results, or `false` and the error.
pub inline fn report(outcome: Outcome) Value {
    if (outcome == .raised) return rt.transfer.give(.{ Value.no, outcome.raised });
    if (!outcome.returned.hasKind(.several)) return rt.transfer.give(.{ Value.yes, outcome.returned });

    const count = rt.transfer.shift(outcome.returned, 1);
    rt.transfer.values()[0] = .yes;
    return rt.transfer.gathered(count);
}

const functions = struct {
    pub fn create(call: Call) Value {
        const body = lua.checkFunction(call, 0);
        rt.lifetimes.safePoint();
        return Value.of(rt.fiber.create(&runBody, Value.of(body)));
    }

    pub fn wrap(call: Call) Value {
        return lua.newFunction(&resumeWrapped, &.{create(call)});
    }

    pub fn @"resume"(call: Call) Value {
        const fiber = checkCoroutine(call, 0);
        if (!mayEnter(fiber)) return rt.transfer.give(.{ Value.no, whyNot(fiber) });
        return report(enter(fiber, asResults(calling.ofFirst(call))));
    }

    pub fn yield(call: Call) Value {
        const fiber = rt.fiber.current();
        if (!canYield(fiber)) {
            rt.rare();
            refuseYield(fiber);
        }

        const caller = fiber.caller orelse rt.fiber.root();
        fiber.caller = null;
        return rt.fiber.switchTo(caller, asResults(call));
    }

    pub fn close(call: Call) Value {
        const fiber = checkCoroutine(call, 0);
        const now = statusOf(fiber);
        if (now == .running or now == .normal) lua.fail("cannot close a {} coroutine", .{@tagName(now)});

        const outcome = finish(fiber);
        return if (outcome == .raised) report(outcome) else .yes;
    }

    pub fn status(call: Call) Value {
        return rt.String.from(@tagName(statusOf(checkCoroutine(call, 0))));
    }

    pub fn running(_: Call) Value {
        const fiber = rt.fiber.current();
        return rt.transfer.give(.{ Value.of(fiber), Value.boolean(fiber == rt.fiber.root()) });
    }

    pub fn isyieldable(call: Call) Value {
        return Value.boolean(canYield(if (call.count == 0) rt.fiber.current() else checkCoroutine(call, 0)));
    }
};

noinline fn refuseYield(fiber: *Fiber) noreturn {
    const is_main = fiber == rt.fiber.root();
    messages.raise(null, if (is_main) "attempt to yield from outside a coroutine" else "attempt to yield across a C-call boundary");
}
