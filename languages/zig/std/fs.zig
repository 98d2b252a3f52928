//! The standard streams are the only files.

pub const File = @import("fs/File.zig");
pub const path = @import("fs/path.zig");

const no_files = " is not supported: programs have no access to the file system; read standard input or use @embedFile";
pub const cwd = @compileError("std.fs.cwd" ++ no_files);
pub const Dir = @compileError("std.fs.Dir" ++ no_files);
pub const openFileAbsolute = @compileError("std.fs.openFileAbsolute" ++ no_files);
pub const createFileAbsolute = @compileError("std.fs.createFileAbsolute" ++ no_files);
