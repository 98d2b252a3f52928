//! `std.Target`: what code is compiled for. Only `wasm32` is ever the answer, but programs ask about the others.

const Endian = @import("builtin.zig").Endian;

cpu: Cpu,
os: Os,
abi: Abi,

pub fn ptrBitWidth(_: @This()) u16 {
    return 32;
}

pub const Abi = enum { none, gnu, musl, msvc, android, eabi };

pub const Cpu = struct {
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

        pub fn endian(arch: Arch) Endian {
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

pub const Os = struct {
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
