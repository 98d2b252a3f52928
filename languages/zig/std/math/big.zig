//! Integers of any size.

pub const Limb = u32;
pub const Rational = @compileError("std.math.big.Rational is not supported");

pub const int = struct {
    pub const Const = @import("big/Const.zig");
    pub const Managed = @import("big/Managed.zig");
    pub const Mutable = @compileError("std.math.big.int.Mutable is not supported: use Managed");
};
