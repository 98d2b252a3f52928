//! The fast part: a simulation, in Zig.

/// The host supplies this.
extern fn report(label: []const u8, value: f64) void;

/// Drops a ball through air, and returns the seconds until it lands.
pub fn fallTime(height: f64, drag: f64) f64 {
    const gravity = 9.81;
    const step = 1e-6;

    var y = height;
    var speed: f64 = 0;
    var steps: u32 = 0;
    while (y > 0) : (steps += 1) {
        speed += (gravity - drag * speed * speed) * step;
        y -= speed * step;
    }

    report("speed at the ground, m/s", speed);
    return @as(f64, @floatFromInt(steps)) * step;
}
