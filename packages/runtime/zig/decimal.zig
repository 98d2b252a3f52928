//! Exact decimal digits of the floats that programs mostly print, without a call to the host.

const rt = @import("runtime.zig");

/// A significand times 10 to this power fits in 128 bits, and the power itself in 64.
const max_places = 19;
const max_digits = 17;

const powers_of_ten = table: {
    var powers: [max_places + 1]u64 = undefined;
    powers[0] = 1;
    for (1..powers.len) |index| powers[index] = powers[index - 1] * 10;
    break :table powers;
};

/// `size` times 10^`places`, rounded with a tie to even, if that can be had in 63 bits.
fn scaled(size: f64, places: u32) ?u64 {
    if (places > max_places or !(size >= 0x1p-64 and size < 0x1p52)) return null;

    const bits: u64 = @bitCast(size);
    const shift: u7 = @intCast(1075 - (bits >> 52));
    const product = @as(u128, bits & (1 << 52) - 1 | 1 << 52) * powers_of_ten[places];
    const halves = product >> (shift - 1);
    if (halves >> 63 != 0) return null;

    const low: u64 = @intCast(halves);
    const is_tie = halves << (shift - 1) == product;
    return (low >> 1) + if (is_tie) low & (low >> 1) & 1 else low & 1;
}

fn addWithPoint(out: *rt.Builder, is_negative: bool, digits: u64, places: u32) void {
    if (is_negative) out.addByte('-');
    rt.numbers.addInteger(out, @intCast(digits / powers_of_ten[places]));
    if (places == 0) return;

    const fraction = out.reserve(places + 1);
    fraction[0] = '.';
    var rest = digits;
    var at = places;
    while (at > 0) : (at -= 1) {
        fraction[at] = @intCast('0' + rest % 10);
        rest /= 10;
    }
    out.length += places + 1;
}

/// As `%.Nf`. False if the number is beyond this file, and then nothing is added.
pub fn addFixed(out: *rt.Builder, number: f64, places: u32) bool {
    if (places > max_places) return false;

    const digits = if (number == 0) 0 else scaled(@abs(number), places) orelse return false;
    addWithPoint(out, @as(i64, @bitCast(number)) < 0, digits, places);
    return true;
}

/// As `%.Ng`, where that has no exponent.
pub fn addGeneral(out: *rt.Builder, number: f64, count: u32) bool {
    const size = @abs(number);
    if (count == 0 or count > max_digits or !(size >= 1e-3 and size < 1e15)) return false;

    var places = count + 2;
    for ([_]f64{ 1e-2, 1e-1, 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14 }) |bound| {
        if (size < bound) break;
        places -%= 1;
    }

    // Rounding up can make one digit more, and so call for an exponent.
    var digits = scaled(size, places) orelse return false;
    if (digits >= powers_of_ten[count]) return false;

    while (places > 0 and digits % 10 == 0) : (places -= 1) digits /= 10;
    addWithPoint(out, number < 0, digits, places);
    return true;
}
