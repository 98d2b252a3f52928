const builtins = @import("builtins");

pub fn factorial(n: i32) i32 {
    return if (n <= 1) 1 else n * factorial(n - 1);
}

pub fn announce() void {
    builtins.print("math is loaded");
}
