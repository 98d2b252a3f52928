//! Floats: planets round a star, with vectors as structs that are passed by value.
const std = @import("std");

const Vec = struct {
    x: f64 = 0,
    y: f64 = 0,
    z: f64 = 0,

    fn add(a: Vec, b: Vec) Vec {
        return .{ .x = a.x + b.x, .y = a.y + b.y, .z = a.z + b.z };
    }

    fn sub(a: Vec, b: Vec) Vec {
        return .{ .x = a.x - b.x, .y = a.y - b.y, .z = a.z - b.z };
    }

    fn scale(a: Vec, factor: f64) Vec {
        return .{ .x = a.x * factor, .y = a.y * factor, .z = a.z * factor };
    }

    fn dot(a: Vec, b: Vec) f64 {
        return a.x * b.x + a.y * b.y + a.z * b.z;
    }
};

const Body = struct { position: Vec, velocity: Vec, mass: f64 };

fn advance(bodies: []Body, dt: f64) void {
    for (bodies, 0..) |*a, i| {
        for (bodies[i + 1 ..]) |*b| {
            const offset = a.position.sub(b.position);
            const squared = offset.dot(offset);
            const pull = dt / (squared * @sqrt(squared));
            a.velocity = a.velocity.sub(offset.scale(b.mass * pull));
            b.velocity = b.velocity.add(offset.scale(a.mass * pull));
        }
    }
    for (bodies) |*body| body.position = body.position.add(body.velocity.scale(dt));
}

fn energy(bodies: []const Body) f64 {
    var total: f64 = 0;
    for (bodies, 0..) |a, i| {
        total += 0.5 * a.mass * a.velocity.dot(a.velocity);
        for (bodies[i + 1 ..]) |b| {
            const offset = a.position.sub(b.position);
            total -= a.mass * b.mass / @sqrt(offset.dot(offset));
        }
    }
    return total;
}

pub fn main() void {
    var bodies: [8]Body = undefined;
    bodies[0] = .{ .position = .{}, .velocity = .{}, .mass = 1000 };
    for (bodies[1..], 1..) |*body, i| {
        const radius: f64 = @floatFromInt(i * i + 3);
        body.* = .{
            .position = .{ .x = radius, .z = radius / 50 },
            .velocity = .{ .y = @sqrt(1000 / radius) },
            .mass = 0.01 * radius,
        };
    }

    std.debug.print("before {d:.9}\n", .{energy(&bodies)});
    for (0..2_500_000) |_| advance(&bodies, 0.001);
    std.debug.print("after {d:.9}\n", .{energy(&bodies)});
}
