pub fn once(comptime action: fn () void) Once(action) {
    return .{};
}

pub fn Once(comptime action: fn () void) type {
    return struct {
        done: bool = false,

        pub fn call(self: *@This()) void {
            if (self.done) return;
            action();
            self.done = true;
        }
    };
}
