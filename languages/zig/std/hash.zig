//! Hash functions that are not cryptographic.

const checksums = @import("hash/checksums.zig");

pub const Wyhash = @import("hash/Wyhash.zig");
pub const Strategy = @import("hash/auto_hash.zig").Strategy;
pub const autoHash = @import("hash/auto_hash.zig").autoHash;
pub const autoHashStrat = @import("hash/auto_hash.zig").autoHashStrat;
pub const Fnv1a_32 = checksums.Fnv1a(u32, 0x811c9dc5, 0x01000193);
pub const Fnv1a_64 = checksums.Fnv1a(u64, 0xcbf29ce484222325, 0x100000001b3);
pub const Fnv1a_128 = checksums.Fnv1a(u128, 0x6c62272e07bb014262b821756295c58d, (1 << 88) + 0x13b);
pub const Crc32 = checksums.Crc32;
pub const Adler32 = checksums.Adler32;

pub const crc = struct {
    pub const Crc32 = checksums.Crc32;
    pub const Crc32IsoHdlc = checksums.Crc32;
};
