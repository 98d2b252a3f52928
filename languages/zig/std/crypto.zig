//! Random bytes from the host, and three common digests.

const Random = @import("Random.zig");

pub const random: Random = .{ .ptr = undefined, .fillFn = fill };

fn fill(_: *anyopaque, buffer: []u8) void {
    @import("system.zig").random(buffer.ptr, buffer.len);
}

pub const hash = struct {
    const digests = @import("crypto/digests.zig");

    pub const Md5 = digests.Md5;
    pub const Sha1 = digests.Sha1;
    pub const sha2 = struct {
        pub const Sha256 = digests.Sha256;
    };
};
