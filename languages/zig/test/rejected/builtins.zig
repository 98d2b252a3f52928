//! Builtins that are given what they cannot take.

const Color = enum { red, green, blue };

fn runtime(comptime T: type, value: T) T {
    return value;
}

test "a cast with no result type" {
    _ = @intCast(runtime(u32, 1)); // error: @intCast must have a known result type
}

test "a known value that a cast loses" {
    _ = @as(u8, @intCast(300)); // error: type 'u8' cannot represent integer value '300'
}

test "an integer cast of a float" {
    _ = @as(u8, @intFromFloat(runtime(u32, 1))); // error: expected float type, found 'u32'
}

test "truncating across signs" {
    _ = @as(u8, @truncate(runtime(i32, 1))); // error: expected unsigned integer type, found 'i32'
}

test "bits of another width" {
    _ = @as(u16, @bitCast(runtime(f32, 1))); // error: @bitCast size mismatch: destination type 'u16' has 16 bits but source type 'f32' has 32 bits
}

test "a pointer cast that drops const" {
    _ = @as(*i8, @ptrCast(runtime(*const u8, &1))); // error: @ptrCast discards const qualifier
}

test "a pointer cast that raises the alignment" {
    _ = @as(*const u32, @ptrCast(runtime(*const u8, &1))); // error: @ptrCast increases pointer alignment
}

test "a number that is no tag" {
    _ = @as(Color, @enumFromInt(3)); // error: enum 'builtins.Color' has no tag with value '3'
}

test "the square root of an integer" {
    _ = @sqrt(runtime(u32, 4)); // error: expected
}

test "copying into a constant" {
    @memcpy(runtime([]const u8, "ab"), "cd"); // error: cannot memcpy to constant pointer
}

test "copying between two lengths" {
    var buffer: [2]u8 = undefined;
    @memcpy(&buffer, "abc"); // error: non-matching @memcpy lengths
}

test "an unknown module" {
    _ = @import("nowhere"); // error: no module named 'nowhere'
}
