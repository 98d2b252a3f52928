//! What `@import("builtin")` gives.

const builtin = @import("builtin.zig");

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

pub const cpu: Cpu = .{ .arch = .wasm32 };
pub const os: Os = .{ .tag = .freestanding };
pub const abi: Abi = .none;
pub const target: Target = .{ .cpu = cpu, .os = os, .abi = abi };

const Target = struct {
    cpu: Cpu,
    os: Os,
    abi: Abi,

    pub fn ptrBitWidth(_: Target) u16 {
        return 32;
    }
};

const Abi = enum { none, gnu, musl, msvc, android, eabi };

const Cpu = struct {
    arch: Arch,

    pub const Arch = enum {
        aarch64,
        arm,
        avr,
        loongarch64,
        mips,
        mips64,
        mips64el,
        mipsel,
        powerpc,
        powerpc64,
        powerpc64le,
        riscv32,
        riscv64,
        s390x,
        sparc,
        sparc64,
        thumb,
        wasm32,
        wasm64,
        x86,
        x86_64,
        xtensa,

        pub fn endian(arch: Arch) builtin.Endian {
            return switch (arch) {
                .mips, .mips64, .powerpc, .powerpc64, .s390x, .sparc, .sparc64 => .big,
                else => .little,
            };
        }

        pub inline fn isWasm(arch: Arch) bool {
            return arch == .wasm32 or arch == .wasm64;
        }

        pub inline fn isX86(arch: Arch) bool {
            return arch == .x86 or arch == .x86_64;
        }
    };
};

const Os = struct {
    tag: Tag,

    pub const Tag = enum {
        freestanding,
        other,
        contiki,
        elfiamcu,
        fuchsia,
        hermit,
        aix,
        haiku,
        hurd,
        linux,
        plan9,
        rtems,
        serenity,
        zos,
        dragonfly,
        freebsd,
        netbsd,
        openbsd,
        driverkit,
        ios,
        macos,
        tvos,
        visionos,
        watchos,
        illumos,
        solaris,
        windows,
        uefi,
        ps3,
        ps4,
        ps5,
        emscripten,
        wasi,
        amdhsa,
        amdpal,
        cuda,
        mesa3d,
        nvcl,
        opencl,
        opengl,
        vulkan,

        pub inline fn isDarwin(tag: Tag) bool {
            return switch (tag) {
                .driverkit, .ios, .macos, .tvos, .visionos, .watchos => true,
                else => false,
            };
        }
    };
};
