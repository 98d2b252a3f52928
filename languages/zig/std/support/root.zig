//! What compiled code calls for operations that are too long to emit in line. The compiler asks for them by name.

const division = @import("division.zig");
const float = @import("float.zig");

pub const quotient128 = division.quotient128;
pub const remainder128 = division.remainder128;
pub const divideLimbs = division.divideLimbs;

pub const floatRemainder = float.remainder;
pub const halfToFloat = float.halfToFloat;
pub const halfFromDouble = float.halfFromDouble;

pub const finishTest = @import("../testing.zig").finishTest;
