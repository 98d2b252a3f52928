//! Parts of the real library that are not here, each with its reason.

pub const Build = @compileError("std.Build is not supported: run a source file directly");
pub const c = @compileError("std.c is not supported: there is no C library; declare host functions with 'extern fn'");
pub const compress = @compileError("std.compress is not supported");
pub const http = @compileError("std.http is not supported: programs have no access to the network");
pub const net = @compileError("std.net is not supported: programs have no access to the network");
pub const os = @compileError("std.os is not supported: programs have no access to the operating system");
