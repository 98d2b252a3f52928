//! Changing what is constant, and needing at compile time what is not known then.

const Counter = struct {
    count: u32 = 0,

    fn bump(self: *Counter) void {
        self.count += 1;
    }
};

const limit: u32 = 10;

fn runtime(comptime T: type, value: T) T {
    return value;
}

test "a local constant" {
    const count = runtime(u32, 1);
    count += 1; // error: cannot assign to constant
}

test "a global constant" {
    limit = 11; // error: cannot assign to constant
}

test "a parameter" {
    const local = struct {
        fn reset(count: u32) void {
            count = 0; // error: cannot assign to constant
        }
    };
    local.reset(1);
}

test "a field of a constant" {
    const counter = runtime(Counter, .{});
    counter.count = 1; // error: cannot assign to constant
}

test "an element of a constant slice" {
    runtime([]const u8, "abc")[0] = 'x'; // error: cannot assign to constant
}

test "a capture" {
    for ([_]u8{ 1, 2 }) |item| item = 0; // error: cannot assign to constant
}

test "a mutating method of a constant" {
    const counter = runtime(Counter, .{});
    counter.bump(); // error: expected type '*constants.Counter', found '*const constants.Counter'
}

test "a string as a mutable slice" {
    const text: []u8 = "abc"; // error: expected type '[]u8', found '*const [3:0]u8'
    _ = text;
}

test "a pointer capture of an array by value" {
    var items = [_]u8{ 1, 2 };
    _ = &items;
    for (items) |*item| item.* = 0; // error: pointer capture of non pointer type '[2]u8'
}

test "a variable of a literal's type" {
    var count = 0; // error: variable of type 'comptime_int' must be const or comptime
    count += 1;
}

test "literals chosen at run time" {
    const number = if (runtime(bool, true)) 1 else 2; // error: value with comptime-only type 'comptime_int' depends on runtime control flow
    _ = number;
}

test "a run-time array length" {
    const length = runtime(usize, 2);
    _ = [length]u8; // error: unable to resolve comptime value
}

test "a run-time index into a tuple" {
    const pair = .{ 1, true };
    _ = pair[runtime(usize, 0)]; // error: unable to resolve comptime value
}

test "a compile-time variable under a run-time condition" {
    comptime var count = 0;
    if (runtime(bool, true)) count += 1; // error: store to comptime variable depends on runtime condition
}

test "overflow at compile time" {
    _ = limit - 11; // error: overflow of integer type 'u32' with value '-1'
}

test "division by zero" {
    _ = runtime(u32, 1) / 0; // error: division by zero here causes undefined behavior
}

test "an endless loop at compile time" {
    comptime while (true) {}; // error: evaluation exceeded 1000 backwards branches
}

test "unreachable at compile time" {
    comptime unreachable; // error: reached unreachable code
}

test "an error that the program asks for" {
    if (limit > 5) @compileError("the limit is too high"); // error: the limit is too high
}

test "a struct that holds itself" {
    const local = struct {
        const Endless = struct { next: Endless }; // error: struct
    };
    _ = @sizeOf(local.Endless);
}
