//! Results that are dropped, errors that are not handled, and cases that are not covered.

const Color = enum { red, green, blue };
const Shape = union(enum) { circle: f32, square: u8 };

fn runtime(comptime T: type, value: T) T {
    return value;
}

fn attempt() error{ Busy, Broken }!u8 {
    return error.Busy;
}

test "an ignored value" {
    runtime(u8, 1); // error: value of type 'u8' ignored
}

test "an ignored error union" {
    attempt(); // error: error union is ignored
}

test "a discarded error union" {
    _ = attempt(); // error: error union is discarded
}

test "an error union used as its payload" {
    const byte: u8 = attempt(); // error: expected type 'u8', found 'error{Busy,Broken}!u8'
    _ = byte;
}

test "try in a function that cannot fail" {
    const local = struct {
        fn cannotFail() void {
            _ = try attempt(); // error: expected type 'void', found 'error{Busy,Broken}'
        }
    };
    local.cannotFail();
}

test "an error outside the set" {
    const local = struct {
        fn onlyBusy() error{Busy}!void {
            return error.Broken; // error: expected type 'error{Busy}', found
        }
    };
    try local.onlyBusy();
}

test "try on a plain value" {
    _ = try runtime(u8, 1); // error: expected error union type, found 'u8'
}

test "catch on an optional" {
    _ = runtime(?u8, 1) catch 0; // error: expected error union type, found '?u8'
}

test "orelse on an error union" {
    _ = attempt() orelse 0; // error: expected optional type, found 'error{Busy,Broken}!u8'
}

test "a missing return" {
    const local = struct {
        fn sign(x: i32) i32 { // error: function with non-void return type 'i32' implicitly returns
            if (x < 0) return -1;
        }
    };
    _ = local.sign(1);
}

test "a value from a void function" {
    const local = struct {
        fn nothing() void {
            return 1; // error: expected type 'void', found 'comptime_int'
        }
    };
    local.nothing();
}

test "a missing tag" {
    switch (runtime(Color, .red)) { // error: switch must handle all possibilities
        .red, .green => {},
    }
}

test "a missing union field" {
    switch (runtime(Shape, .{ .square = 1 })) { // error: switch must handle all possibilities
        .circle => {},
    }
}

test "missing integers" {
    switch (runtime(u8, 1)) { // error: switch must handle all possibilities
        0...254 => {},
    }
}

test "a missing error" {
    _ = attempt() catch |err| switch (err) { // error: switch must handle all possibilities
        error.Busy => 0,
    };
}

test "a repeated case" {
    switch (runtime(u8, 1)) {
        3 => {},
        3 => {}, // error: duplicate switch value
        else => {},
    }
}

test "an else that nothing reaches" {
    switch (runtime(Color, .red)) {
        .red, .green, .blue => {},
        else => {}, // error: unreachable else prong; all cases already handled
    }
}

test "a switch on a string" {
    switch (runtime([]const u8, "a")) {
        "a" => {}, // error: cannot switch on strings
        else => {},
    }
}

test "looping over a number" {
    for (runtime(f32, 3)) |_| {} // error: type 'f32' is not indexable and not a range
}

test "looping over two lengths" {
    for ("ab", "abc") |_, _| {} // error: non-matching for loop lengths
}

test "destructuring too few" {
    const a, const b = .{ 1, 2, 3 }; // error: expected 2 elements for destructure, found 3
    _ = a + b;
}
