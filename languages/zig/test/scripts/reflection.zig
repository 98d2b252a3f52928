//! Types as values: looking into them, and making them.

const print = @import("std").debug.print;

/// Hides a value from the compiler.
fn runtime(comptime T: type, value: T) T {
    return value;
}

const Type = @import("std").builtin.Type;

const Player = struct {
    name: []const u8,
    health: u8 = 100,

    pub const limit = 4;

    pub fn heal(self: *Player, amount: u8) void {
        self.health += amount;
    }
};

const Shape = union(enum) { circle: f32, square: u8, none };

fn Optionals(comptime T: type) type {
    const given = @typeInfo(T).@"struct".fields;
    var fields: [given.len]Type.StructField = given[0..given.len].*;
    for (&fields) |*field| {
        field.type = ?field.type;
        field.default_value_ptr = &@as(field.type, null);
        field.alignment = @alignOf(field.type);
    }
    return @Type(.{ .@"struct" = .{ .layout = .auto, .fields = &fields, .decls = &.{}, .is_tuple = false } });
}

fn Unsigned(comptime T: type) type {
    return @Type(.{ .int = .{ .signedness = .unsigned, .bits = @bitSizeOf(T) } });
}

fn Stack(comptime T: type, comptime capacity: usize) type {
    return struct {
        items: [capacity]T = undefined,
        len: usize = 0,

        const empty: @This() = .{};

        fn push(self: *@This(), item: T) void {
            self.items[self.len] = item;
            self.len += 1;
        }
    };
}

inline fn nextTicket() u32 {
    const state = struct {
        var last: u32 = 0;
    };
    state.last += 1;
    return state.last;
}

const primes = sieve: {
    @setEvalBranchQuota(5000);
    var found: []const u8 = &.{};
    next: for (2..30) |candidate| {
        for (found) |prime| if (candidate % prime == 0) continue :next;
        found = found ++ .{candidate};
    }
    break :sieve found;
};

pub fn main() void {
    var player = Player{ .name = "Ann" };
    inline for (@typeInfo(Player).@"struct".fields) |field| print("{s}: {}; ", .{ field.name, field.type });
    print("{s}\n", .{@typeInfo(Player).@"struct".decls[1].name}); // expect: name: []const u8; health: u8; heal
    print("{} {} {}\n", .{ @hasField(Player, "name"), @hasDecl(Player, "name"), @FieldType(Player, "health") }); // expect: true false u8

    @field(player, "hea" ++ "lth") -= 30;
    @call(.auto, @field(Player, "heal"), .{ &player, 5 });
    print("{}\n", .{player.health}); // expect: 75

    const patch: Optionals(Player) = .{ .health = 1 };
    print("{?s} {?} {}\n", .{ patch.name, patch.health, Unsigned(i12) }); // expect: null 1 u12

    inline for (.{ ?u8, [3:0]u8, []align(8) const u16, error{A}!void, @Vector(2, f32), fn (u8) bool }) |T| {
        print("{}", .{@intFromBool(@Type(@typeInfo(T)) == T)});
    }
    print("\n", .{}); // expect: 111111

    switch (@unionInit(Shape, "square", runtime(u8, 3))) {
        inline else => |size, tag| print("{s} {}\n", .{ @tagName(tag), @TypeOf(size) }), // expect: square u8
    }

    var stack: Stack(u8, 4) = .empty;
    stack.push(7);
    print("{} {} {}\n", .{ @TypeOf(stack), Stack(u8, 4) == Stack(u8, 2 + 2), @sizeOf(Stack(u8, 4)) }); // expect: reflection.Stack(u8,4) true 8
    print("{} {} {any}\n", .{ nextTicket(), nextTicket(), primes }); // expect: 1 2 { 2, 3, 5, 7, 11, 13, 17, 19, 23, 29 }
    print("{s} {} {}\n", .{ @src().fn_name, @inComptime(), comptime runtime(bool, @TypeOf(1, 2.5) == comptime_float) }); // expect: main false true
}
