//! Tagged unions, `switch` and error unions: a stack machine that sums greatest common divisors.
const std = @import("std");

const Instruction = union(enum) {
    push: i32,
    load: u8,
    store: u8,
    add,
    remainder,
    less,
    jump: u16,
    jump_if_zero: u16,
    halt,
};

const Fault = error{ Overflow, Underflow, DivisionByZero };

const Machine = struct {
    stack: [16]i32 = undefined,
    depth: usize = 0,
    registers: [8]i32 = [_]i32{0} ** 8,

    fn push(self: *Machine, value: i32) Fault!void {
        if (self.depth == self.stack.len) return error.Overflow;
        self.stack[self.depth] = value;
        self.depth += 1;
    }

    fn pop(self: *Machine) Fault!i32 {
        if (self.depth == 0) return error.Underflow;
        self.depth -= 1;
        return self.stack[self.depth];
    }

    fn run(self: *Machine, code: []const Instruction) Fault!i32 {
        var next: usize = 0;
        while (true) {
            const instruction = code[next];
            next += 1;
            switch (instruction) {
                .push => |value| try self.push(value),
                .load => |register| try self.push(self.registers[register]),
                .store => |register| self.registers[register] = try self.pop(),
                .add => try self.push(try self.pop() + try self.pop()),
                .remainder => {
                    const divisor = try self.pop();
                    if (divisor == 0) return error.DivisionByZero;
                    try self.push(@rem(try self.pop(), divisor));
                },
                .less => {
                    const limit = try self.pop();
                    try self.push(@intFromBool(try self.pop() < limit));
                },
                .jump => |target| next = target,
                .jump_if_zero => |target| {
                    if (try self.pop() == 0) next = target;
                },
                .halt => return self.pop(),
            }
        }
    }
};

// Registers: 0 is n, 1 the counter, 2 the sum, and 3 and 4 are Euclid's pair.
const program = [_]Instruction{
    .{ .load = 1 },  .{ .load = 0 },          .less,           .{ .jump_if_zero = 26 },
    .{ .load = 0 },  .{ .store = 3 },         .{ .load = 1 },  .{ .store = 4 },
    .{ .load = 4 },  .{ .jump_if_zero = 17 }, .{ .load = 3 },  .{ .load = 4 },
    .remainder,      .{ .load = 4 },          .{ .store = 3 }, .{ .store = 4 },
    .{ .jump = 8 },  .{ .load = 2 },          .{ .load = 3 },  .add,
    .{ .store = 2 }, .{ .load = 1 },          .{ .push = 1 },  .add,
    .{ .store = 1 }, .{ .jump = 0 },          .{ .load = 2 },  .halt,
};

pub fn main() !void {
    var total: i64 = 0;
    for (10_000..10_150) |n| {
        var machine = Machine{};
        machine.registers[0] = @intCast(n);
        total += try machine.run(&program);
    }
    std.debug.print("total {d}\n", .{total});
}
