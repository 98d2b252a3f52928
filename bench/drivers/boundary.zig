extern fn hostAdd(a: i32, b: i32) i32;
extern fn calcAdd(a: f64, b: f64) f64;

pub fn add(a: i32, b: i32) i32 {
    return a + b;
}

pub fn length(text: []const u8) i32 {
    return @intCast(text.len);
}

pub fn callHost(count: i32) i32 {
    var total: i32 = 0;
    while (total < count) total = hostAdd(total, 1);
    return total;
}

pub fn callCalc(count: f64) f64 {
    var total: f64 = 0;
    while (total < count) total = calcAdd(total, 1);
    return total;
}
