//! Fibers. Each call from the host starts on the root, which stands for the host's own stack. When the root switches to
//! a fiber it calls `schedule`, which runs one fiber after another until one of them switches back. So the root is never
//! unwound by a switch. Nor is a fiber that switches to one whose `caller` it is, as long as that switches straight back.

const rt = @import("runtime.zig");
const engine = @import("engine.zig");
const stacks = @import("stacks.zig");
const gc = rt.gc;
const layout = rt.layout;
const Value = rt.Value;

/// The root is always `running`.
pub const Status = enum(u8) {
    fresh = layout.FiberStatus.fresh,
    suspended = layout.FiberStatus.suspended,
    running = layout.FiberStatus.running,
    done = layout.FiberStatus.done,
    /// By an error, or because a limit or the host cut its call short.
    failed = layout.FiberStatus.failed,
};

/// It gets the value of the first switch to its fiber.
pub const Entry = *const fn (*Fiber, Value) Value;

pub const Fiber = extern struct {
    pub const kind = rt.Kind.fiber;

    /// While it runs, its `count` says how many fibers are nesting under it.
    header: rt.heap.Header,
    status: Status,
    /// Set by the language. If this fiber fails, its caller's switch returns the error, where it would have raised it.
    is_tried: bool,
    /// The language's own.
    state: u8,
    /// It is suspended in `nest`, so only the fibers that run on top of it can switch to it.
    is_nesting: bool,
    /// Set by the language. It gets this fiber's result or error, and is then cleared. With none, the root does.
    caller: ?*Fiber,
    entry: Entry,
    stacks: engine.Stacks,
    /// The error that it failed with, or `nil`.
    failure: Value,
    /// These two are the language's own. `spare` starts as `nil`.
    function: Value,
    spare: Value,

    pub inline fn canResume(self: *const Fiber) bool {
        return @intFromEnum(self.status) <= @intFromEnum(Status.suspended);
    }

    pub inline fn hasEnded(self: *const Fiber) bool {
        return @intFromEnum(self.status) >= @intFromEnum(Status.done);
    }

    inline fn isSaved(self: *const Fiber) bool {
        return self.canResume() and !self.is_nesting;
    }

    pub fn trace(self: *Fiber) void {
        gc.markObject(self.caller);
        gc.mark(self.failure);
        gc.mark(self.function);
        gc.mark(self.spare);
        stacks.markStorage(&self.stacks);
        stacks.markContents(&self.stacks);
    }
};

/// Enough to make the call of `takeTurns` negligible.
const turns_in_a_row = 64;

/// A long chain of calls is cheaper with each fiber's frames in its own memory, and must not fill the native stack.
const max_nesting = 4;

const shared = &rt.state.frames;

pub fn create(entry: Entry, function: Value) *Fiber {
    const fiber = rt.heap.create(Fiber, 0, 0);
    fiber.entry = entry;
    fiber.stacks.stack = stacks.emptyStack(&fiber.stacks);
    fiber.failure = .nil;
    fiber.function = function;
    fiber.spare = .nil;
    return fiber;
}

pub inline fn current() *Fiber {
    return engine.running.* orelse root();
}

/// One object stands for the stack of whichever call from the host is innermost. Its frames end with that call, so a
/// language whose main fiber can outlive one starts on a fiber of its own, and ends the call by switching here.
pub inline fn root() *Fiber {
    return shared.root orelse createRoot();
}

noinline fn createRoot() *Fiber {
    const fiber = create(undefined, .nil);
    fiber.status = .running;
    shared.root = fiber;
    return fiber;
}

/// Suspends the running fiber and gives `value`, which may be `several`, to `target`. Returns what is next given back.
/// `target` is the root, the running fiber, or one that `canResume`.
pub inline fn switchTo(target: *Fiber, value: Value) Value {
    return pass(target, value, false);
}

/// The same, but `failure` is raised in `target`.
pub fn throwTo(target: *Fiber, failure: Value) Value {
    engine.raised_in.* = 0;
    return pass(target, failure, true);
}

/// Ends the running fiber, which is not the root, as if its entry had returned `value` to `target`.
pub fn finish(target: *Fiber, value: Value) noreturn {
    const fiber = current();
    fiber.status = .done;
    fiber.caller = target;
    _ = engine.unwind(.switching, value);
    unreachable;
}

/// Ends a fiber that `canResume` and is nobody's caller, without running it again.
pub fn discard(fiber: *Fiber) void {
    fiber.status = .done;
    fiber.caller = null;
    fiber.stacks.first_segment = .{};
    stacks.dropFrames(&fiber.stacks);
}

/// Makes one that has been discarded fresh again.
pub fn restart(fiber: *Fiber, entry: Entry) void {
    fiber.status = .fresh;
    fiber.entry = entry;
}

inline fn pass(target: *Fiber, value: Value, is_throwing: bool) Value {
    shared.is_throwing = is_throwing;
    const running = engine.running.* orelse return schedule(target, value);
    return if (target.caller == running) nest(running, target, value) else leaveFor(target, value);
}

inline fn leaveFor(target: ?*Fiber, value: Value) Value {
    shared.next = target;
    return engine.unwind(.switching, value);
}

/// One call of this can last as long as the program, and so never gets V8's optimised code. `takeTurns` does.
noinline fn schedule(first: *Fiber, value: Value) Value {
    engine.make_room.* = &stacks.makeRoom;
    engine.add_segment.* = &stacks.addSegment;
    engine.passed.* = value;

    var next: ?*Fiber = first;
    while (next) |fiber| next = takeTurns(fiber);
    return receive(engine.passed.*);
}

noinline fn takeTurns(first: *Fiber) ?*Fiber {
    var fiber = first;
    for (0..turns_in_a_row) |_| {
        if (fiber == shared.root) return null;
        if (!fiber.isSaved()) refuse();
        fiber.header.count = 0;
        fiber = takeTurn(fiber, engine.passed.*) orelse return null;
    }
    return fiber;
}

/// Runs `target` on top of the running fiber's native frames.
noinline fn nest(self: *Fiber, target: *Fiber, value: Value) Value {
    if (!target.isSaved() or self.header.count == max_nesting) return leaveFor(target, value);

    target.header.count = self.header.count + 1;
    self.stacks.stack = engine.stack.*;
    stacks.takeSegmentIfIdle(&self.stacks);
    self.status = .suspended;
    self.is_nesting = true;
    const next = takeTurn(target, value);
    self.is_nesting = false;
    self.status = .running;
    if (next != self) return leaveFor(next, engine.passed.*);

    const passed = engine.passed.*;
    stacks.lendSegment(&self.stacks);
    return receive(passed);
}

inline fn receive(value: Value) Value {
    if (shared.is_throwing) rt.errors.propagate(value);
    return value;
}

/// Runs a fiber until it switches or ends. Returns the next, or null for the root, and leaves its value in `passed`.
inline fn takeTurn(fiber: *Fiber, given: Value) ?*Fiber {
    const action = if (shared.is_throwing) &rethrow else firstAction(fiber);
    stacks.lendSegment(&fiber.stacks);
    fiber.status = .running;

    var signal = engine.runFiber(fiber, action, @intFromPtr(fiber), given);
    if (signal != .none and signal != .switching) signal = recover(fiber, signal);
    if (signal != .switching or fiber.status != .running) return end(fiber, signal == .raising);

    const next = shared.next;
    shared.next = null;
    stacks.takeSegmentIfIdle(&fiber.stacks);
    stacks.keepCaptured(&fiber.stacks);
    fiber.status = .suspended;
    return next;
}

noinline fn refuse() noreturn {
    rt.fail("cannot switch to a fiber that has ended, or that waits for the host", .{});
}

inline fn firstAction(fiber: *Fiber) ?engine.Action {
    if (fiber.status == .fresh) return @ptrCast(fiber.entry);
    return if (fiber.stacks.frame_count > engine.depth_limit.*) &engine.overflow else null;
}

fn rethrow(_: usize, failure: Value) Value {
    rt.errors.propagate(failure);
}

/// Takes errors to the catchers among a fiber's saved frames, until it stops for another reason or one is not caught.
noinline fn recover(fiber: *Fiber, first: engine.Signal) engine.Signal {
    var signal = first;
    while (signal != .none and signal != .switching) {
        stacks.keepCaptured(&fiber.stacks);
        const catcher = stacks.findCatcher(&fiber.stacks) orelse return .raising;

        const handler = if (signal == .handled) null else catcher.handler;
        if (handler == null) {
            stacks.dropFramesAbove(&fiber.stacks, &catcher.frame);
            catcher.frame.point = @intFromEnum(signal);
        }
        signal = engine.runFiber(fiber, handler, catcher.context, engine.passed.*);
    }
    return signal;
}

/// Returns its caller.
inline fn end(fiber: *Fiber, has_failed: bool) ?*Fiber {
    shared.is_throwing = has_failed and !fiber.is_tried;
    stacks.takeSegment(&fiber.stacks);
    if (has_failed) {
        fiber.status = .failed;
        fiber.failure = engine.passed.*;
        if (engine.raised_in.* == 0) engine.raised_in.* = @intFromPtr(fiber);
        if (fiber.is_tried) engine.raised_in.* = 0;
    } else {
        fiber.status = .done;
        stacks.dropFrames(&fiber.stacks);
    }

    const caller = fiber.caller;
    fiber.caller = null;
    return caller;
}

comptime {
    @import("compiler.zig").expectLayout(Fiber, layout.GuestFiberField);
}
