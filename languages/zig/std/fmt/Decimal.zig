//! The shortest decimal that reads back as a given float: `0.digits` times 10 to the `point`.

const Decimal = @This();
const Wide = @import("Wide.zig");

digits: [20]u8 = undefined,
len: usize = 0,
point: i32 = 1,

/// The digit at `index`, with zeros on both sides without end.
pub fn at(self: *const Decimal, index: i32) u8 {
    return if (index >= 0 and index < self.len) self.digits[@intCast(index)] else '0';
}

/// Keeps `count` digits, and rounds halves up.
pub fn round(self: *Decimal, count: i32) void {
    if (count >= self.len) return;

    const up = self.at(count) >= '5';
    self.len = @intCast(@max(count, 0));
    if (!up) return;

    while (self.len > 0 and self.digits[self.len - 1] == '9') self.len -= 1;
    if (self.len > 0) {
        self.digits[self.len - 1] += 1;
    } else {
        self.digits[0] = '1';
        self.len = 1;
        self.point += 1;
    }
}

/// Finds the digits of `mantissa * 2^exponent` by exact long division, stopping as soon as they
/// lie nearer to it than to either neighbour. At a power of two, `uneven`, the lower neighbour is twice as near.
pub fn shortest(mantissa: u64, exponent: i32, uneven: bool) Decimal {
    var result: Decimal = .{};
    if (mantissa == 0) return result;

    // The value is rest / unit, and the midpoints to its neighbours are `above` and `below` from it.
    var rest: Wide = undefined;
    var unit: Wide = undefined;
    var above: Wide = undefined;
    var below: Wide = undefined;
    var sum: Wide = undefined;
    const scaled = [_]*Wide{ &rest, &above, &below };
    rest.set(mantissa * 4);
    unit.set(4);
    above.set(2);
    below.set(if (uneven) 1 else 2);

    // 1233 / 4096 is close to log10(2). The estimate is never too high, and the loop below raises it.
    const top_bit = exponent + 63 - @as(i32, @clz(mantissa));
    result.point = (top_bit * 1233) >> 12;
    for (scaled) |wide| {
        if (exponent > 0) wide.mulPow2(@abs(exponent));
        if (result.point < 0) wide.mulPow10(@abs(result.point));
    }
    if (exponent < 0) unit.mulPow2(@abs(exponent));
    if (result.point > 0) unit.mulPow10(@abs(result.point));

    // A midpoint reads back as the neighbour with the even mantissa.
    const slack: i64 = @intFromBool(mantissa % 2 == 0);
    sum.combine(&rest, 1, &above);
    while (sum.compare(&unit) + slack > 0) : (result.point += 1) unit.mulAdd(10, 0);

    while (true) {
        for (scaled) |wide| wide.mulAdd(10, 0);
        var digit: u8 = '0';
        while (rest.compare(&unit) >= 0) : (digit += 1) rest.combine(&rest, -1, &unit);

        sum.combine(&rest, 1, &above);
        const can_stay = rest.compare(&below) - slack < 0;
        const can_rise = sum.compare(&unit) + slack > 0;
        if (can_rise) {
            sum.combine(&rest, 1, &rest);
            if (!can_stay or sum.compare(&unit) + digit % 2 > 0) digit += 1;
        }

        result.digits[result.len] = digit;
        result.len += 1;
        if (can_stay or can_rise) return result;
    }
}
