//! Messages with a level and a scope. The root file may declare `pub const std_options: std.Options`.

const root = @import("root");
const options: Options = if (@hasDecl(root, "std_options")) root.std_options else .{};
const Scope = @TypeOf(.default);

pub const Options = struct {
    log_level: Level = default_level,
    log_scope_levels: []const ScopeLevel = &.{},
    logFn: fn (comptime Level, comptime Scope, comptime []const u8, anytype) void = defaultLog,
};

pub const Level = enum {
    err,
    warn,
    info,
    debug,

    pub fn asText(comptime self: Level) []const u8 {
        return switch (self) {
            .err => "error",
            .warn => "warning",
            .info => "info",
            .debug => "debug",
        };
    }
};

pub const ScopeLevel = struct { scope: Scope, level: Level };

/// As in ReleaseSafe.
pub const default_level: Level = .info;
pub const default_log_scope = .default;

pub fn logEnabled(comptime level: Level, comptime scope: Scope) bool {
    inline for (options.log_scope_levels) |entry| {
        if (entry.scope == scope) return @intFromEnum(level) <= @intFromEnum(entry.level);
    }
    return @intFromEnum(level) <= @intFromEnum(options.log_level);
}

pub fn defaultLog(comptime level: Level, comptime scope: Scope, comptime format: []const u8, args: anytype) void {
    if (@import("target.zig").is_test and @intFromEnum(level) > @intFromEnum(@import("testing.zig").log_level)) return;

    const origin = if (scope == .default) "" else "(" ++ @tagName(scope) ++ ")";
    @import("debug.zig").print(comptime level.asText() ++ origin ++ ": " ++ format ++ "\n", args);
}

pub fn scoped(comptime scope: Scope) type {
    return struct {
        pub fn err(comptime format: []const u8, args: anytype) void {
            if (comptime logEnabled(.err, scope)) options.logFn(.err, scope, format, args);
        }

        pub fn warn(comptime format: []const u8, args: anytype) void {
            if (comptime logEnabled(.warn, scope)) options.logFn(.warn, scope, format, args);
        }

        pub fn info(comptime format: []const u8, args: anytype) void {
            if (comptime logEnabled(.info, scope)) options.logFn(.info, scope, format, args);
        }

        pub fn debug(comptime format: []const u8, args: anytype) void {
            if (comptime logEnabled(.debug, scope)) options.logFn(.debug, scope, format, args);
        }
    };
}

pub const default = scoped(default_log_scope);
pub const err = default.err;
pub const warn = default.warn;
pub const info = default.info;
pub const debug = default.debug;
