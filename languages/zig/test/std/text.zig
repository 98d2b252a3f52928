const std = @import("std");
const allocator = std.testing.allocator;
const expect = std.testing.expect;
const expectEqual = std.testing.expectEqual;
const expectError = std.testing.expectError;
const expectEqualStrings = std.testing.expectEqualStrings;

test "ascii" {
    const ascii = std.ascii;
    var counts = [_]u8{0} ** 5;
    for (0..256) |code| {
        inline for (.{ ascii.isAlphabetic, ascii.isHex, ascii.isWhitespace, ascii.isPrint, ascii.isControl }, 0..) |is, at| {
            counts[at] += @intFromBool(is(@intCast(code)));
        }
    }
    try expectEqual([_]u8{ 52, 22, 6, 95, 33 }, counts);
    try expectEqual(2, ascii.indexOfIgnoreCase("a Zig", "zIG"));
}

test "unicode" {
    var code_points = (try std.unicode.Utf8View.init("aé⚡😀")).iterator();
    try expectEqualStrings("aé", code_points.peek(2));
    for ([_]?u21{ 'a', 'é', '⚡', '😀', null }) |expected| try expectEqual(expected, code_points.nextCodepoint());
    for ([_][]const u8{ "\xc0\x80", "\xed\xa0\x80", "\xe2\x9a", "\x80" }) |text| try expect(!std.unicode.utf8ValidateSlice(text));

    const units = try std.unicode.utf8ToUtf16LeAlloc(allocator, "é😀");
    defer allocator.free(units);
    const back = try std.unicode.utf16LeToUtf8Alloc(allocator, units);
    defer allocator.free(back);
    try expectEqualStrings("é😀", back);
}

test "base64" {
    const codec = std.base64.standard;
    var text: [8]u8 = undefined;
    var bytes: [6]u8 = undefined;
    for ([_][]const u8{ "", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==" }, 0..) |expected, len| {
        try expectEqualStrings(expected, codec.Encoder.encode(&text, "foob"[0..len]));
        try codec.Decoder.decode(&bytes, expected);
        try expectEqualStrings("foob"[0..len], bytes[0..try codec.Decoder.calcSizeForSlice(expected)]);
    }
    try expectError(error.InvalidCharacter, codec.Decoder.decode(&bytes, "Z.9v"));
}

test "hashes of every length" {
    const text = "0123456789abcdefghijklmnopqrstuvwxyz" ** 4;
    var digest: u64 = 0;
    for (0..text.len) |len| {
        var pieces = std.hash.Wyhash.init(len);
        pieces.update(text[0 .. len / 3]);
        pieces.update(text[len / 3 .. len]);
        try expectEqual(std.hash.Wyhash.hash(len, text[0..len]), pieces.final());

        digest = digest *% 31 +% pieces.final() +% std.hash.Crc32.hash(text[0..len]) +% std.hash.Adler32.hash(text[0..len]);
        inline for (.{ std.crypto.hash.Md5, std.crypto.hash.Sha1, std.crypto.hash.sha2.Sha256 }) |Hash| {
            var out: [Hash.digest_length]u8 = undefined;
            Hash.hash(text[0..len], &out, .{});
            digest +%= std.hash.Fnv1a_64.hash(&out);
        }
    }
    try expectEqual(2481644489589401695, digest);
}

test "readers" {
    var stream = std.io.fixedBufferStream("one\ntwo\n\x01\x02too long\nend");
    var buffered = std.io.bufferedReader(stream.reader());
    const reader = buffered.reader();
    var line: [4]u8 = undefined;
    try expectEqualStrings("one", (try reader.readUntilDelimiterOrEof(&line, '\n')).?);

    const second = try reader.readUntilDelimiterAlloc(allocator, '\n', 100);
    defer allocator.free(second);
    try expectEqualStrings("two", second);
    try expectEqual(0x0102, try reader.any().readInt(u16, .big));
    try expectError(error.StreamTooLong, reader.readUntilDelimiter(&line, '\n'));
    try reader.skipUntilDelimiterOrEof('\n');

    const rest = try reader.readAllAlloc(allocator, 100);
    defer allocator.free(rest);
    try expectEqualStrings("end", rest);
    try expectError(error.EndOfStream, reader.readByte());
}

test "writers" {
    var buffer: [8]u8 = undefined;
    var stream = std.io.fixedBufferStream(&buffer);
    var buffered = std.io.bufferedWriter(stream.writer());
    var counting = std.io.countingWriter(buffered.writer());
    try counting.writer().writeByteNTimes('-', 3);
    try counting.writer().print("{d}", .{42});
    try expect(counting.bytes_written == 5 and stream.pos == 0);

    try buffered.flush();
    try expectEqualStrings("---42", stream.getWritten());
    try expectError(error.NoSpaceLeft, stream.writer().print("{s}", .{"more"}));
}

test "dates, clocks and arguments" {
    const moment: std.time.epoch.EpochSeconds = .{ .secs = 951_825_600 };
    const date = moment.getEpochDay().calculateYearDay();
    try expect(date.year == 2000 and date.calculateMonthDay().month == .feb and date.calculateMonthDay().day_index == 28);
    try expect(std.time.timestamp() > moment.secs);

    const arguments = try std.process.argsAlloc(allocator);
    defer std.process.argsFree(allocator, arguments);
    var each = std.process.args();
    for (arguments) |argument| try expectEqualStrings(argument, each.next().?);
    try expect(!each.skip());
}

test "surrogates and sequences of known length" {
    try expectEqual(0x1f600, try std.unicode.utf16DecodeSurrogatePair(&.{ 0xd83d, 0xde00 }));
    try expect(std.unicode.utf16IsHighSurrogate(0xdbff) and !std.unicode.utf16IsHighSurrogate(0xdc00));
    try expectEqual('é', try std.unicode.utf8Decode2("é".*));
}

test "escapes of Zig source" {
    const text = std.zig.fmtEscapes("a'\"\n\xff");
    try std.testing.expectFmt("a'\\\"\\n\\xff a\\'\"\\n\\xff", "{} {'}", .{ text, text });
}

test "paths" {
    const path = std.fs.path;
    try expectEqualStrings("b.tar", path.stem("/a/b.tar.gz/"));
    try expectEqualStrings("", path.extension("a/.profile"));
    try expectEqualStrings("/", path.dirname("/a").?);
    try expectEqual(null, path.dirname("a/"));

    const joined = try path.join(allocator, &.{ "a", "", "b/", "/c" });
    defer allocator.free(joined);
    try expectEqualStrings("a/b/c", joined);
}

test "versions" {
    const parse = std.SemanticVersion.parse;
    const rising = [_][]const u8{ "0.9.0", "1.0.0-2", "1.0.0-10", "1.0.0-a", "1.0.0-a.1+x-y", "1.0.0", "1.0.10" };
    for (rising[0 .. rising.len - 1], rising[1..]) |lower, higher| {
        try expectEqual(.lt, (try parse(lower)).order(try parse(higher)));
        try std.testing.expectFmt(lower, "{}", .{try parse(lower)});
    }
    for ([_][]const u8{ "1.2", "1.02.3", "1.2.3-", "1.2.3.4" }) |text| try expectError(error.InvalidVersion, parse(text));
}

test "lone surrogates, and UTF-16 with a sentinel" {
    var bytes: [3]u8 = undefined;
    _ = try std.unicode.wtf8Encode(0xd83d, &bytes);
    try expectEqualStrings("\xed\xa0\xbd", &bytes);
    try expectEqual(0xd83d, try std.unicode.wtf8Decode(&bytes));

    const units = try std.unicode.utf8ToUtf16LeAllocZ(allocator, "aé");
    defer allocator.free(units);
    try std.testing.expectEqualSentinel(u16, 0, &.{ 'a', 'é' }, units);
}

test "the line and column of an offset" {
    const found = std.zig.findLineColumn("a\nbcd\ne", 4);
    try std.testing.expectFmt("1:2 bcd", "{}:{} {s}", .{ found.line, found.column, found.source_line });
}
