//! Instructions that Zig has no words for. The image's build puts each in place of its call.

pub extern "hir" fn @"any.tag"(value: u64) u32;
pub extern "hir" fn @"any.payload"(value: u64) u32;
pub extern "hir" fn @"any.make"(tag_bits: u64, payload: u32) u64;
pub extern "hir" fn @"any.is_truthy"(value: u64) bool;
pub extern "hir" fn @"any.is_int"(value: u64) bool;
pub extern "hir" fn @"any.is_float"(value: u64) bool;
pub extern "hir" fn @"any.to_float"(value: u64) f64;
pub extern "hir" fn @"any.from_float"(number: f64) u64;
pub extern "hir" fn @"any.has_known_integer"(value: u64) bool;
pub extern "hir" fn @"any.known_integer"(value: u64) i64;

extern "hir" fn fixed32(address: usize) u32;
extern "hir" fn fixed64(address: usize) u64;

/// Counts a step against the limits. A loop that can be long, and any recursion, needs one.
pub extern "hir" fn poll() void;

const bytes_per_step = @import("work.zig").bytes_per_step;

/// Counts work on that many bytes, done without a loop that polls.
pub inline fn pollFor(bytes: u32) void {
    if (bytes >= 4 * bytes_per_step) pollTimes(bytes / bytes_per_step);
}

noinline fn pollTimes(count: u32) void {
    for (0..count) |_| poll();
}

/// Specialised code leaves out the path that this is on, until it has been taken.
pub extern "hir" fn rare() void;

/// Reads a field of 4 or 8 bytes that never changes while its object lives. Of a known object, that is a constant.
pub inline fn fixed(field: anytype) @TypeOf(field.*) {
    const T = @TypeOf(field.*);
    const bits = switch (@sizeOf(T)) {
        4 => fixed32(@intFromPtr(field)),
        8 => fixed64(@intFromPtr(field)),
        else => @compileError("a fixed field has 4 or 8 bytes"),
    };
    return switch (@typeInfo(T)) {
        .pointer, .optional => @ptrFromInt(bits),
        .@"enum" => @enumFromInt(bits),
        else => @bitCast(bits),
    };
}

/// Fails to compile unless each of `T`'s fields that `offsets` names, in camel case, is where it says.
pub fn expectLayout(comptime T: type, comptime offsets: type) void {
    for (@typeInfo(T).@"struct".fields) |field| {
        const name = camelCase(field.name);
        if (@hasDecl(offsets, name) and @offsetOf(T, field.name) != @field(offsets, name)) {
            @compileError(@typeName(T) ++ "." ++ field.name ++ " is not where the layout has it");
        }
    }
}

fn camelCase(comptime name: []const u8) []const u8 {
    for (name, 0..) |byte, index| {
        if (byte == '_' and index + 1 < name.len) {
            return name[0..index] ++ [_]u8{name[index + 1] & ~@as(u8, 0x20)} ++ camelCase(name[index + 2 ..]);
        }
    }
    return name;
}
