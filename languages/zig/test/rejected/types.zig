//! Values of the wrong type. Each test is one mistake.

const Point = struct { x: i32, y: i32 = 0 };
const Color = enum { red, green, blue };
const Shape = union(enum) { circle: f32, none };

fn runtime(comptime T: type, value: T) T {
    return value;
}

fn twice(x: i32) i32 {
    return x * 2;
}

test "a string for an integer" {
    const count: i32 = "three"; // error: expected type 'i32', found '*const [5:0]u8'
    _ = count;
}

test "narrowing" {
    const wide = runtime(u32, 1);
    const narrow: u8 = wide; // error: expected type 'u8', found 'u32'
    _ = narrow;
}

test "signed to unsigned" {
    const size: u64 = runtime(i32, 1); // error: expected type 'u64', found 'i32'
    _ = size;
}

test "a literal that does not fit" {
    const byte: u8 = 256; // error: type 'u8' cannot represent integer value '256'
    _ = byte;
}

test "a run-time integer for a float" {
    const ratio: f64 = runtime(i32, 1); // error: expected type 'f64', found 'i32'
    _ = ratio;
}

test "a fraction for an integer" {
    const whole: i32 = 1.5; // error: fractional component prevents float value '1.5' from coercion to type 'i32'
    _ = whole;
}

test "an integer as a condition" {
    if (runtime(u8, 1)) {} // error: expected type 'bool', found 'u8'
}

test "mixed signs" {
    _ = runtime(i32, 1) + runtime(u32, 1); // error: incompatible types: 'i32' and 'u32'
}

test "a float plus an integer" {
    _ = runtime(f32, 1) + runtime(i32, 1); // error: incompatible types: 'f32' and 'i32'
}

test "signed division" {
    _ = runtime(i32, 1) / runtime(i32, 2); // error: division with 'i32' and 'i32': signed integers must use @divTrunc, @divFloor, or @divExact
}

test "signed remainder" {
    _ = runtime(i32, 1) % runtime(i32, 2); // error: remainder division with 'i32' and 'i32': signed integers and floats must use @rem or @mod
}

test "negating an unsigned integer" {
    _ = -runtime(u8, 1); // error: negation of type 'u8'
}

test "a shift count that is too wide" {
    _ = runtime(u32, 1) << runtime(u32, 1); // error: expected type 'u5', found 'u32'
}

test "shifting a literal by a run-time count" {
    _ = 1 << runtime(u3, 1); // error: LHS of shift must be a fixed-width integer type, or RHS must be comptime-known
}

test "comparing strings" {
    _ = runtime([]const u8, "a") == runtime([]const u8, "a"); // error: operator == not allowed for type '[]const u8'
}

test "ordering enums" {
    _ = runtime(Color, .red) < Color.blue; // error: operator < not allowed for type 'types.Color'
}

test "an optional used as its payload" {
    _ = twice(runtime(?i32, 1)); // error: expected type 'i32', found '?i32'
}

test "null for a plain type" {
    const number: i32 = null; // error: expected type 'i32', found '@TypeOf(null)'
    _ = number;
}

test "unwrapping what is not optional" {
    _ = runtime(i32, 1).?; // error: expected optional type, found 'i32'
}

test "capturing from a bool" {
    if (runtime(bool, true)) |_| {} // error: expected optional type, found 'bool'
}

test "too few arguments" {
    _ = twice(); // error: expected 1 argument(s), found 0
}

test "a wrong argument on a line of its own" {
    _ = twice(
        true, // error: expected type 'i32', found 'bool'
    );
}

test "calling a number" {
    _ = runtime(i32, 1)(); // error: type 'i32' not a function
}

test "a missing field" {
    _ = Point{ .y = 1 }; // error: missing struct field: x
}

test "an unknown field in an initialiser" {
    _ = Point{
        .x = 1,
        .z = 2, // error: no field named 'z' in struct 'types.Point'
    };
}

test "an unknown field" {
    _ = runtime(Point, .{ .x = 1 }).z; // error: no field named 'z' in struct 'types.Point'
}

test "an unknown method" {
    runtime(Point, .{ .x = 1 }).move(); // error: no field or member function named 'move' in 'types.Point'
}

test "an unknown declaration" {
    _ = Point.origin; // error: struct 'types.Point' has no member named 'origin'
}

test "an unknown tag" {
    _ = Color.black; // error: enum 'types.Color' has no member named 'black'
}

test "an integer for an enum" {
    const color: Color = 1; // error: expected type 'types.Color', found 'comptime_int'
    _ = color;
}

test "the wrong field of a known union" {
    const shape: Shape = .none;
    _ = shape.circle; // error: access of union field 'circle' while field 'none' is active
}

test "too few elements" {
    _ = [3]u8{ 1, 2 }; // error: expected 3 array elements; found 2
}

test "an array for a slice" {
    const slice: []const u8 = runtime([2]u8, .{ 1, 2 }); // error: array literal requires address-of operator (&) to coerce to slice type '[]const u8'
    _ = slice;
}

test "a known index out of bounds" {
    _ = runtime([2]u8, .{ 1, 2 })[2]; // error: index 2 outside array of length 2
}

test "a signed index" {
    _ = "abc"[runtime(i32, 1)]; // error: expected type 'usize', found 'i32'
}

test "indexing a number" {
    _ = runtime(u8, 1)[0]; // error: type 'u8' does not support indexing
}

test "dereferencing a number" {
    _ = runtime(u8, 1).*; // error: cannot dereference non-pointer type 'u8'
}

test "branches of different types" {
    const one = if (runtime(bool, true)) runtime(u8, 1) else "one"; // error: incompatible types: 'u8' and '*const [3:0]u8'
    _ = one;
}

test "an enum member whose value is undefined" {
    _ = (enum(u8) { one = undefined, two }).two; // error: use of undefined value here causes undefined behavior
}
