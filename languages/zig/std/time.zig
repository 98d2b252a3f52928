const system = @import("system.zig");

pub const ns_per_us = 1000;
pub const ns_per_ms = 1000 * ns_per_us;
pub const ns_per_s = 1000 * ns_per_ms;
pub const ns_per_min = ns_per_s * s_per_min;
pub const ns_per_hour = ns_per_s * s_per_hour;
pub const ns_per_day = ns_per_s * s_per_day;
pub const ns_per_week = ns_per_s * s_per_week;
pub const us_per_ms = 1000;
pub const us_per_s = 1000 * us_per_ms;
pub const us_per_min = us_per_s * s_per_min;
pub const us_per_hour = us_per_s * s_per_hour;
pub const us_per_day = us_per_s * s_per_day;
pub const us_per_week = us_per_s * s_per_week;
pub const ms_per_s = 1000;
pub const ms_per_min = ms_per_s * s_per_min;
pub const ms_per_hour = ms_per_s * s_per_hour;
pub const ms_per_day = ms_per_s * s_per_day;
pub const ms_per_week = ms_per_s * s_per_week;
pub const s_per_min = 60;
pub const s_per_hour = 60 * s_per_min;
pub const s_per_day = 24 * s_per_hour;
pub const s_per_week = 7 * s_per_day;

pub const epoch = @import("time/epoch.zig");

pub fn sleep(nanoseconds: u64) void {
    system.sleep(@as(f64, @floatFromInt(nanoseconds)) / ns_per_ms);
}

pub fn timestamp() i64 {
    return @divFloor(milliTimestamp(), ms_per_s);
}

pub fn milliTimestamp() i64 {
    return @intFromFloat(system.now());
}

pub fn microTimestamp() i64 {
    return @intFromFloat(system.now() * us_per_ms);
}

pub fn nanoTimestamp() i128 {
    return microTimestamp() * ns_per_us;
}

pub const Instant = struct {
    timestamp: u64,

    pub fn now() error{Unsupported}!Instant {
        return .{ .timestamp = monotonicNanoseconds() };
    }

    pub fn order(self: Instant, other: Instant) @import("math.zig").Order {
        return @import("math.zig").order(self.timestamp, other.timestamp);
    }

    pub fn since(self: Instant, earlier: Instant) u64 {
        return self.timestamp - earlier.timestamp;
    }
};

pub const Timer = struct {
    started: u64,

    pub const Error = error{TimerUnsupported};

    pub fn start() Error!Timer {
        return .{ .started = monotonicNanoseconds() };
    }

    pub fn read(self: *Timer) u64 {
        return monotonicNanoseconds() - self.started;
    }

    pub fn reset(self: *Timer) void {
        self.started = monotonicNanoseconds();
    }

    pub fn lap(self: *Timer) u64 {
        const elapsed = self.read();
        self.started += elapsed;
        return elapsed;
    }
};

fn monotonicNanoseconds() u64 {
    return @intFromFloat(system.monotonic() * ns_per_ms);
}
