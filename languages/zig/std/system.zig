//! Everything that the library asks of the host.

pub extern "system" fn write(fd: i32, ptr: [*]const u8, len: usize) void;
/// Returns the number of bytes read, which is 0 at the end of the input.
pub extern "system" fn read(fd: i32, ptr: [*]u8, len: usize) usize;

/// Returns the address of `count` pages of 64 KiB, or 0 when there is no room.
pub extern "system" fn allocPages(count: usize) usize;
pub extern "system" fn freePages(address: usize, count: usize) void;

/// Milliseconds since the Unix epoch.
pub extern "system" fn now() f64;
/// Milliseconds since an arbitrary moment. Never goes back.
pub extern "system" fn monotonic() f64;
pub extern "system" fn sleep(ms: f64) void;

pub extern "system" fn random(ptr: [*]u8, len: usize) void;

pub extern "system" fn argumentCount() usize;
/// Copies at most `capacity` bytes of an argument, and returns its full length.
pub extern "system" fn argument(index: usize, ptr: [*]u8, capacity: usize) usize;
pub extern "system" fn exit(status: u8) noreturn;

pub extern "system" fn sin(x: f64) f64;
pub extern "system" fn cos(x: f64) f64;
pub extern "system" fn tan(x: f64) f64;
pub extern "system" fn asin(x: f64) f64;
pub extern "system" fn acos(x: f64) f64;
pub extern "system" fn atan(x: f64) f64;
pub extern "system" fn atan2(y: f64, x: f64) f64;
pub extern "system" fn sinh(x: f64) f64;
pub extern "system" fn cosh(x: f64) f64;
pub extern "system" fn tanh(x: f64) f64;
pub extern "system" fn exp2(x: f64) f64;
pub extern "system" fn expm1(x: f64) f64;
pub extern "system" fn log1p(x: f64) f64;
pub extern "system" fn cbrt(x: f64) f64;
pub extern "system" fn fmod(x: f64, y: f64) f64;
