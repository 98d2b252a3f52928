//! Streams.

const File = @import("fs/File.zig");
const buffered = @import("io/buffered.zig");
const fixed = @import("io/fixed_buffer_stream.zig");

pub const AnyWriter = @import("io/AnyWriter.zig");
pub const GenericWriter = @import("io/writer.zig").GenericWriter;
pub const Writer = GenericWriter;
pub const AnyReader = @import("io/reader.zig").AnyReader;
pub const GenericReader = @import("io/reader.zig").GenericReader;
pub const Reader = GenericReader;

pub const BufferedWriter = buffered.BufferedWriter;
pub const bufferedWriter = buffered.bufferedWriter;
pub const BufferedReader = buffered.BufferedReader;
pub const bufferedReader = buffered.bufferedReader;
pub const bufferedReaderSize = buffered.bufferedReaderSize;
pub const FixedBufferStream = fixed.FixedBufferStream;
pub const fixedBufferStream = fixed.fixedBufferStream;
pub const CountingWriter = @import("io/counting_writer.zig").CountingWriter;
pub const countingWriter = @import("io/counting_writer.zig").countingWriter;
pub const CountingReader = @import("io/metered.zig").CountingReader;
pub const countingReader = @import("io/metered.zig").countingReader;
pub const LimitedReader = @import("io/metered.zig").LimitedReader;
pub const limitedReader = @import("io/metered.zig").limitedReader;
pub const BitReader = @import("io/bits.zig").BitReader;
pub const bitReader = @import("io/bits.zig").bitReader;
pub const BitWriter = @import("io/bits.zig").BitWriter;
pub const bitWriter = @import("io/bits.zig").bitWriter;
pub const StreamSource = @import("io/stream_source.zig").StreamSource;

pub fn getStdIn() File {
    return .{ .handle = 0 };
}

pub fn getStdOut() File {
    return .{ .handle = 1 };
}

pub fn getStdErr() File {
    return .{ .handle = 2 };
}

pub const NullWriter = GenericWriter(void, error{}, discard);
pub const null_writer: NullWriter = .{ .context = {} };

fn discard(_: void, bytes: []const u8) error{}!usize {
    return bytes.len;
}
