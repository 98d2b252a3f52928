//! Calls from the host that can be suspended. While one is, others run, so it has its own copy of whatever the runtime
//! or a language keeps about the call that is under way.

const rt = @import("runtime.zig");
const Value = rt.Value;

/// Enough for a few variables of every language at once.
const max_variables = 16;

const Variable = extern struct { bytes: [*]u8, size: u32 };
const Copy = [8]u8;

pub const State = extern struct {
    count: u32,
    variables: [max_variables]Variable,
};

/// The items of a `Values`. While the job runs, `root` and `copies` hold what it has displaced.
const Job = extern struct {
    root: Value,
    copies: Value,
    /// Its transfer values while it is paused, or else `nil`.
    transfer: Value,

    inline fn of(value: Value) *Job {
        return @ptrCast(value.as(rt.Values).items());
    }
};

const self = &rt.state.jobs;

/// Gives each job its own copy of a static variable, which starts as zeros and keeps nothing alive.
pub fn addVariable(variable: anytype) void {
    const size = @sizeOf(@TypeOf(variable.*));
    if (size > @sizeOf(Copy)) @compileError("a job's variable has at most 8 bytes");
    if (self.count == max_variables) rt.host.outOfMemory();

    self.variables[self.count] = .{ .bytes = @ptrCast(variable), .size = size };
    self.count += 1;
}

pub const entries = struct {
    pub fn newJob(_: Value, _: Value, _: Value) Value {
        const copies = Value.of(rt.Bytes.create(max_variables * @sizeOf(Copy)));
        @memset(copies.as(rt.Bytes).slice(), 0);

        const job = Value.of(rt.Values.create(3));
        Job.of(job).* = .{ .root = .nil, .copies = copies, .transfer = .nil };
        return rt.entries.hold(job, .nil, .nil);
    }

    /// It neither allocates nor polls, and so cannot fail.
    pub fn swapJob(value: Value, _: Value, _: Value) Value {
        const job = Job.of(value);
        const root = rt.state.frames.root;
        rt.state.frames.root = job.root.to(rt.Fiber);
        job.root = if (root) |fiber| Value.of(fiber) else .nil;

        const copies = job.copies.as(rt.Bytes).as([max_variables]Copy);
        for (0..self.count) |index| {
            const variable = self.variables[index];
            for (0..variable.size) |at| {
                const byte = variable.bytes[at];
                variable.bytes[at] = copies[index][at];
                copies[index][at] = byte;
            }
        }
        return .nil;
    }

    pub fn saveTransfer(job: Value, _: Value, _: Value) Value {
        Job.of(job).transfer = Value.of(rt.transfer.setAside().?);
        return .nil;
    }

    pub fn restoreTransfer(value: Value, _: Value, _: Value) Value {
        const job = Job.of(value);
        if (job.transfer.to(rt.Values)) |values| rt.transfer.restore(values);
        job.transfer = .nil;
        return .nil;
    }
};
