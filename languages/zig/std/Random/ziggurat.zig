//! Marsaglia and Tsang's ziggurat: a density is covered by 256 layers of equal area, and nearly every
//! point drawn in a layer lies under the curve.

const Random = @import("../Random.zig");

pub const normal = Ziggurat(true, 3.6541528853610088, 0.00492867323399);
pub const exponential = Ziggurat(false, 7.69711747013104972, 0.0039496598225815571993);

fn Ziggurat(comptime is_normal: bool, comptime tail_start: f64, comptime area: f64) type {
    return struct {
        /// The right edge of each layer, from the bottom up. Filled in at first use.
        var edges = [_]f64{0} ** 257;

        fn density(x: f64) f64 {
            return @exp(if (is_normal) -x * x / 2 else -x);
        }

        fn build() void {
            edges[0] = area / density(tail_start);
            edges[1] = tail_start;
            for (edges[2..256], edges[1..255]) |*edge, *below| {
                const depth = -@log(area / below.* + density(below.*));
                edge.* = if (is_normal) @sqrt(2 * depth) else depth;
            }
        }

        pub fn sample(random: Random) f64 {
            if (edges[0] == 0) build();

            while (true) {
                const draw = random.int(u64);
                const layer: usize = @intCast(draw & 0xff);
                const one_to_two: f64 = @bitCast(0x3ff << 52 | draw >> 12);
                const x = edges[layer] * if (is_normal) 2 * one_to_two - 3 else one_to_two - (1.0 - 0x1p-53);
                if (@abs(x) < edges[layer + 1]) return x;
                if (layer == 0) return if (x < 0) -tail(random) else tail(random);

                const top = density(edges[layer + 1]);
                if (top + (density(edges[layer]) - top) * random.float(f64) < density(x)) return x;
            }
        }

        fn tail(random: Random) f64 {
            while (true) {
                const beyond = -@log(random.float(f64)) / if (is_normal) tail_start else 1;
                if (!is_normal or -2 * @log(random.float(f64)) >= beyond * beyond) return tail_start + beyond;
            }
        }
    };
}
