const std = @import("std");
const json = std.json;
const allocator = std.testing.allocator;
const expect = std.testing.expect;
const expectError = std.testing.expectError;
const expectFmt = std.testing.expectFmt;

test "values keep their order and their kinds of number" {
    const text =
        \\ { "z": [1, -2.5e1, 12345678901234567890, true, null], "a": { "s": "\u00e9\ud83d\ude00\n" }, "e": [] }
    ;
    const parsed = try json.parseFromSlice(json.Value, allocator, text, .{});
    defer parsed.deinit();

    try expect(parsed.value.object.get("z").?.array.items[0].integer == 1);
    try expectFmt(
        \\{"z":[1,-2.5e1,12345678901234567890,true,null],"a":{"s":"é😀\n"},"e":[]}
    , "{}", .{json.fmt(parsed.value, .{})});
}

const Order = struct {
    id: u64,
    size: enum { small, large },
    note: ?[]const u8 = null,
    spot: struct { f32, bool },
    paid: union(enum) { cash, card: [2]u8 },
    parts: []const Order = &.{},
};

test "typed values go there and back" {
    const text =
        \\{"id": 18446744073709551615, "size": "large", "spot": [0.5, true], "paid": {"card": [1, 200]}}
    ;
    const parsed = try json.parseFromSlice(Order, allocator, text, .{});
    defer parsed.deinit();

    try expectFmt(
        \\{
        \\  "id": 18446744073709551615,
        \\  "size": "large",
        \\  "spot": [
        \\    5e-1,
        \\    true
        \\  ],
        \\  "paid": {
        \\    "card": [
        \\      1,
        \\      200
        \\    ]
        \\  },
        \\  "parts": []
        \\}
    , "{}", .{json.fmt(parsed.value, .{ .whitespace = .indent_2, .emit_null_optional_fields = false })});
}

test "bad input" {
    for ([_][]const u8{ "", "[1,]", "{\"a\" 1}", "01", "1.", "\"\\ud800\"", "tru", "[] x", "\"\xff\"" }) |text| {
        try expect(!try json.validate(allocator, text));
    }

    const Small = struct { n: u8 };
    try expectError(error.MissingField, json.parseFromSlice(Small, allocator, "{}", .{}));
    try expectError(error.UnknownField, json.parseFromSlice(Small, allocator, "{\"n\":1,\"m\":1}", .{}));
    try expectError(error.DuplicateField, json.parseFromSlice(Small, allocator, "{\"n\":1,\"n\":1}", .{}));
    try expectError(error.Overflow, json.parseFromSlice(Small, allocator, "{\"n\":256}", .{}));
    try expectError(error.InvalidNumber, json.parseFromSlice(Small, allocator, "{\"n\":1.5}", .{}));
}
