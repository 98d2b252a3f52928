//! Programs run on one thread. What makes sense there is here.

const one_thread = " is not supported: programs run on one thread";
pub const spawn = @compileError("std.Thread.spawn" ++ one_thread);
pub const Pool = @compileError("std.Thread.Pool" ++ one_thread);
pub const WaitGroup = @compileError("std.Thread.WaitGroup" ++ one_thread);
pub const Condition = @compileError("std.Thread.Condition" ++ one_thread);
pub const Semaphore = @compileError("std.Thread.Semaphore" ++ one_thread);

pub const sleep = @import("time.zig").sleep;

pub fn getCpuCount() error{Unsupported}!usize {
    return 1;
}

pub const Mutex = struct {
    is_locked: bool = false,

    pub fn tryLock(self: *Mutex) bool {
        if (self.is_locked) return false;
        self.is_locked = true;
        return true;
    }

    pub fn lock(self: *Mutex) void {
        if (!self.tryLock()) @panic("Deadlock detected");
    }

    pub fn unlock(self: *Mutex) void {
        if (!self.is_locked) unreachable;
        self.is_locked = false;
    }
};
