//! A small image, with one use of each thing that the build and the loader have to handle.
const layout = @import("layout");
const other = @import("other.zig");

const Value = enum(u64) { nil = layout.NIL, _ };
const Hook = *const fn (u32, Value, Value, Value) Value;

extern "hir" fn @"any.is_int"(value: Value) bool;
extern "hir" fn fixed32(address: *const u32) u32;
extern "hir" fn poll() void;
extern "hir" fn rare() void;
extern "host" fn twice(number: i32) i32;
extern "host" fn neverLinked() void;

pub const operations = struct {
    pub fn @".."(site: u32, a: Value, b: Value, c: Value) Value {
        if (@"any.is_int"(a)) return @enumFromInt(@intFromEnum(a) + fixed32(&host.step));
        rare();
        return giveUp(site, a, b, c);
    }

    pub fn countDown(site: u32, a: Value, b: Value, c: Value) Value {
        return if (site == 0) a else chain(site - 1, a, b, c);
    }
};

var chain: Hook = &operations.countDown;

noinline fn giveUp(_: u32, _: Value, _: Value, _: Value) Value {
    return .nil;
}

const names = [_][]const u8{ "zero", "one", "two" };
var zeros = [_]u32{0} ** 1000;

pub const host = struct {
    pub usingnamespace other;

    pub var step: u32 = 5;

    pub fn initial(index: u32) u32 {
        return names[index][0] + zeros[index];
    }

    pub fn viaHost(number: i32) i32 {
        return twice(number) + 1;
    }

    pub fn unlinked() void {
        neverLinked();
    }

    pub fn add(a: u32, b: u32) u32 {
        return a + b;
    }

    pub fn panics() void {
        @panic("broken");
    }

    pub fn depth(levels: u32) u32 {
        if (levels == 0) return 0;
        poll();
        return depth(levels - 1) + 1;
    }

    pub fn spin(turns: u32, polls: bool) u32 {
        var state: u32 = 1;
        for (0..turns) |_| {
            if (polls) poll();
            state = state *% 31 +% 7;
        }
        return state;
    }

    pub fn constants(which: u32) f64 {
        return if (which == 0) -0.0 else @bitCast(@as(u64, 0xfff0_0000_0000_0000));
    }
};
