//! Programs that raise, catch and switch, for control.test.ts. Each takes an integer and gives one.

const rt = @import("runtime");
const errors = rt.errors;
const fiber = rt.fiber;
const Fiber = rt.Fiber;
const Value = rt.Value;

extern "test" fn ask(question: i64) i64;

/// Any of these programs, or guest code.
const Program = *const fn (i64) i64;

var kept: extern struct { fiber: ?*Fiber = null, caller: ?*Fiber = null } = .{};

fn int(number: i64) Value {
    return Value.int(number);
}

fn boxed(number: i64) Value {
    return Value.of(rt.Cell.create(int(number)));
}

fn unboxed(value: Value) i64 {
    return value.as(rt.Cell).value.asInt();
}

fn call(target: *Fiber, value: Value) Value {
    target.caller = fiber.current();
    return fiber.switchTo(target, value);
}

fn yield(value: Value) Value {
    const self = fiber.current();
    const caller = self.caller.?;
    self.caller = null;
    return fiber.switchTo(caller, value);
}

fn runProgram(self: *Fiber, argument: Value) Value {
    const program: Program = @ptrFromInt(self.function.payload());
    return boxed(program(argument.asInt()));
}

fn fiberFor(program: Program) *Fiber {
    return fiber.create(&runProgram, int(@intFromPtr(program)));
}

const Application = struct {
    program: Program,
    argument: i64,

    fn run(self: Application) Value {
        return boxed(self.program(self.argument));
    }

    fn noteLine(_: Application, raised: Value) Value {
        return boxed(unboxed(raised) * 1000 + if (rt.frames.caller(0)) |frame| frame.line else 0);
    }

    fn raiseAgain(_: Application, raised: Value) Value {
        errors.raise(boxed(unboxed(raised) + 1));
    }
};

/// An error comes out negative.
fn outcome(result: errors.Outcome) i64 {
    return switch (result) {
        .returned => |value| unboxed(value),
        .raised => |value| -unboxed(value),
    };
}

/// Keeps an object in a slot, and nowhere else, across a call.
noinline fn holding(cells: *[40]Value, program: Program, argument: i64) i64 {
    cells[39] = boxed(argument);
    const result = program(argument);
    return result + unboxed(cells[39]) - argument;
}

noinline fn holdInSlot(cell: *volatile i64) Value {
    _ = yield(.nil);
    return int(cell.*);
}

noinline fn fill(cell: *volatile i64) void {
    cell.* = 1000;
}

noinline fn scribble() void {
    var cell: i64 = 0;
    fill(&cell);
}

fn holdAcrossYield(_: *Fiber, value: Value) Value {
    var cell = value.asInt();
    return holdInSlot(&cell);
}

fn link(self: *Fiber, left: Value) Value {
    if (left.asInt() == 0) return int(0);

    self.spare = boxed(left.asInt());
    return int(call(fiber.create(&link, .nil), int(left.asInt() - 1)).asInt() + unboxed(self.spare));
}

pub const host = struct {
    pub const startRuntime = rt.entries.startRuntime;

    pub fn prepare() void {
        rt.gc.addRoots(&kept);
    }

    pub fn box(number: i64) Value {
        return boxed(number);
    }

    pub fn inFiber(program: Program, argument: i64) i64 {
        kept.fiber = fiberFor(program);
        return unboxed(call(kept.fiber.?, int(argument)));
    }

    pub fn tried(program: Program, argument: i64) i64 {
        const target = fiberFor(program);
        target.is_tried = true;
        const result = unboxed(call(target, int(argument)));
        return if (target.status == .failed) -result else result;
    }

    /// The sum of all that it yields and returns. Each yield is answered with 1.
    pub fn drained(program: Program, argument: i64) i64 {
        const target = fiberFor(program);
        var sum = unboxed(call(target, int(argument)));
        while (!target.hasEnded()) sum += unboxed(call(target, boxed(1)));
        return sum;
    }

    pub fn caught(program: Program, argument: i64) i64 {
        return outcome(errors.catching(Application{ .program = program, .argument = argument }, Application.run));
    }

    /// This catcher takes no slot.
    pub fn caughtInPlace(program: Program, _: i64) i64 {
        const Body = struct {
            fn run(address: *const anyopaque) Value {
                return boxed(@as(Program, @ptrFromInt(@intFromPtr(address)))(5));
            }
        };
        return outcome(errors.catching(@as(*const anyopaque, @ptrFromInt(@intFromPtr(program))), Body.run));
    }

    /// Goes on in a fiber that has no caller, which ends by switching back.
    pub fn transferred(program: Program, argument: i64) i64 {
        const Body = struct {
            fn run(self: *Fiber, value: Value) Value {
                const result = runProgram(self, value);
                fiber.finish(self.spare.as(Fiber), result);
            }
        };
        const target = fiber.create(&Body.run, int(@intFromPtr(program)));
        target.spare = Value.of(fiber.current());
        return unboxed(fiber.switchTo(target, int(argument)));
    }

    /// Another fiber takes the spare segment, and keeps it.
    pub fn afterParking(program: Program, argument: i64) i64 {
        const parked = fiber.create(&holdAcrossYield, .nil);
        _ = call(parked, int(argument));
        const result = program(argument);
        return result + call(parked, .nil).asInt() - argument;
    }

    pub fn handled(program: Program, argument: i64) i64 {
        const application = Application{ .program = program, .argument = argument };
        return outcome(errors.catchingWith(application, Application.run, Application.noteLine));
    }

    pub fn mishandled(program: Program, argument: i64) i64 {
        const application = Application{ .program = program, .argument = argument };
        return outcome(errors.catchingWith(application, Application.run, Application.raiseAgain));
    }

    pub fn withSlots(program: Program, argument: i64) i64 {
        var cells: [40]Value = undefined;
        return holding(&cells, program, argument);
    }

    pub fn afterCollecting(program: Program, argument: i64) i64 {
        rt.gc.collect();
        return program(argument);
    }

    pub fn afterYielding(program: Program, argument: i64) i64 {
        return program(argument + unboxed(yield(boxed(0))) - 1);
    }

    /// Uses a slot after `program` has returned, while another fiber has one in use.
    pub fn thenUsingSlots(program: Program, argument: i64) i64 {
        const result = program(argument);
        const other = fiber.create(&holdAcrossYield, .nil);
        _ = call(other, int(1));
        scribble();
        return result * call(other, .nil).asInt();
    }

    pub fn same(number: i64) i64 {
        return number;
    }

    pub fn raise(number: i64) i64 {
        errors.raise(boxed(number));
    }

    pub fn askHost(number: i64) i64 {
        return ask(number);
    }

    pub fn countTo(last: i64) i64 {
        var number: i64 = 1;
        while (number <= last) : (rt.poll()) number += unboxed(yield(boxed(number)));
        return 0;
    }

    pub fn yieldOnce(number: i64) i64 {
        return unboxed(yield(boxed(number)));
    }

    pub fn chain(length: i64) i64 {
        return call(fiber.create(&link, .nil), int(length)).asInt();
    }

    pub fn abandonMany(count: i64) i64 {
        for (0..@intCast(count)) |_| _ = call(fiberFor(&yieldWithSlots), int(0));
        return count;
    }

    fn yieldWithSlots(number: i64) i64 {
        return withSlots(&yieldOnce, number);
    }

    /// Ends the call from the host, and leaves this fiber and its callers suspended.
    pub fn leave(number: i64) i64 {
        kept.caller = fiber.current();
        return unboxed(fiber.switchTo(fiber.root(), boxed(number)));
    }

    pub fn comeBack(number: i64) i64 {
        return unboxed(fiber.switchTo(kept.caller.?, boxed(number)));
    }

    pub fn throwBack(number: i64) i64 {
        return unboxed(fiber.throwTo(kept.caller.?, boxed(number)));
    }

    pub fn finishEarly(number: i64) i64 {
        fiber.finish(fiber.current().caller.?, boxed(number));
    }

    pub fn lineAt(level: i64) i64 {
        const frame = rt.frames.caller(@intCast(level)) orelse return 0;
        return if (frame.file.length > 0 and frame.function.length > 0) frame.line else -1;
    }

    pub fn keptDepth(_: i64) i64 {
        return rt.frames.depthOf(kept.fiber.?);
    }

    pub fn keptStatus(_: i64) i64 {
        return @intFromEnum(kept.fiber.?.status);
    }

    pub fn hiddenBy(_: i64) i64 {
        return rt.frames.hiddenBy();
    }
};
