//! What `@import("builtin")` gives.

const builtin = @import("builtin.zig");
const Target = @import("Machine.zig");

pub const is_test = @isTest();
pub const mode: builtin.OptimizeMode = .ReleaseSafe;
pub const output_mode: builtin.OutputMode = .Exe;
pub const single_threaded = true;
pub const link_libc = false;
pub const link_libcpp = false;
pub const strip_debug_info = false;
pub const have_error_return_tracing = false;
pub const valgrind_support = false;
pub const sanitize_thread = false;
pub const fuzz = false;
pub const zig_backend: builtin.CompilerBackend = .other;
pub const zig_version_string = "0.14.0";
pub const zig_version: @import("SemanticVersion.zig") = .{ .major = 0, .minor = 14, .patch = 0 };

pub const cpu: Target.Cpu = .{ .arch = .wasm32 };
pub const os: Target.Os = .{ .tag = .freestanding };
pub const abi: Target.Abi = .none;
pub const target: Target = .{ .cpu = cpu, .os = os, .abi = abi };
