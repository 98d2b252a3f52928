//! The program's arguments, and its end.

const system = @import("system.zig");
const Allocator = @import("mem/Allocator.zig");

pub const Child = @compileError("std.process.Child is not supported: programs cannot start others");
pub const getEnvMap = @compileError("std.process.getEnvMap is not supported: programs have no access to the environment");
pub const getEnvVarOwned = @compileError("std.process.getEnvVarOwned is not supported: programs have no access to the environment");

pub fn exit(status: u8) noreturn {
    @import("io/console.zig").flush();
    system.exit(status);
}

pub fn abort() noreturn {
    @panic("aborted");
}

pub fn cleanExit() void {
    exit(0);
}

pub fn fatal(comptime format: []const u8, arguments: anytype) noreturn {
    @import("log.zig").err(format, arguments);
    exit(1);
}

fn copyArgument(allocator: Allocator, index: usize) Allocator.Error![:0]u8 {
    var nothing: [1]u8 = undefined;
    const text = try allocator.allocSentinel(u8, system.argument(index, &nothing, 0), 0);
    _ = system.argument(index, text.ptr, text.len);
    return text;
}

pub fn argsAlloc(allocator: Allocator) Allocator.Error![][:0]u8 {
    const all = try allocator.alloc([:0]u8, system.argumentCount());
    errdefer allocator.free(all);

    for (all, 0..) |*text, index| {
        errdefer for (all[0..index]) |earlier| allocator.free(earlier);
        text.* = try copyArgument(allocator, index);
    }
    return all;
}

pub fn argsFree(allocator: Allocator, all: []const [:0]u8) void {
    for (all) |text| allocator.free(text);
    allocator.free(all);
}

/// Fetched once and kept, because what an iterator returns outlives it.
var kept_arguments: ?[]const [:0]u8 = null;

pub const ArgIterator = struct {
    rest: []const [:0]u8,

    pub const InitError = error{OutOfMemory};

    pub fn init() ArgIterator {
        return initWithAllocator(undefined) catch @panic("out of memory for the program's arguments");
    }

    pub fn initWithAllocator(_: Allocator) InitError!ArgIterator {
        if (kept_arguments == null) kept_arguments = try argsAlloc(@import("heap.zig").page_allocator);
        return .{ .rest = kept_arguments.? };
    }

    pub fn deinit(_: *ArgIterator) void {}

    pub fn next(self: *ArgIterator) ?[:0]const u8 {
        if (self.rest.len == 0) return null;
        const text = self.rest[0];
        self.rest = self.rest[1..];
        return text;
    }

    pub fn skip(self: *ArgIterator) bool {
        return self.next() != null;
    }
};

pub const args = ArgIterator.init;
pub const argsWithAllocator = ArgIterator.initWithAllocator;
