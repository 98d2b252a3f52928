//! The library `io`, and the methods of files.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("../lua.zig");
const arguments = @import("arguments.zig");
const addDigits = @import("conversions.zig").addDigits;
const readAll = @import("reading.zig").readAll;
const streams = @import("stream.zig");
const files = rt.files;
const outcome = streams.outcome;
const Call = rt.Call;
const Stream = streams.Stream;
const String = rt.String;
const Value = rt.Value;

const max_line_formats = 250;

const Default = enum { input, output };

/// A root: the two default files, and then the metatable of files.
var held: *rt.Values = undefined;
const metatable_index = 2;

pub fn open() *rt.Table {
    const metatable = lua.newLibrary(metamethods);
    lua.setField(metatable, "__name", String.from("FILE*"));
    lua.setField(metatable, "__index", Value.of(lua.newLibrary(methods)));
    lua.setField(lua.registry(), "FILE*", Value.of(metatable));

    held = rt.Values.create(metatable_index + 1);
    rt.gc.addRoots(&held);
    held.items()[metatable_index] = Value.of(metatable);
    defaultFile(.input).* = newFile(files.standard_input, true);
    defaultFile(.output).* = newFile(files.standard_output, false);

    const library = lua.newLibrary(functions);
    lua.setField(library, "stdin", defaultFile(.input).*);
    lua.setField(library, "stdout", defaultFile(.output).*);
    lua.setField(library, "stderr", newFile(files.standard_error, false));
    return library;
}

inline fn defaultFile(which: Default) *Value {
    return &held.items()[@intFromEnum(which)];
}

fn newFile(handle: i32, is_readable: bool) Value {
    return lua.newUserdata(held.items()[metatable_index].as(rt.Table), Value.of(Stream.create(handle, is_readable)));
}

/// Files are the only userdata that hold a `Bytes`.
fn streamOf(value: Value) ?*Stream {
    const bytes = (lua.payloadOf(value) orelse return null).to(rt.Bytes) orelse return null;
    return bytes.as(Stream);
}

fn checkFile(call: Call) *Stream {
    return streamOf(call.a) orelse lua.typeError(call, 0, "FILE*");
}

fn expectOpen(stream: *Stream) *Stream {
    if (stream.isClosed()) lua.fail("attempt to use a closed file", .{});
    return stream;
}

fn checkOpenFile(call: Call) *Stream {
    return expectOpen(checkFile(call));
}

fn defaultStream(which: Default) *Stream {
    const stream = streamOf(defaultFile(which).*).?;
    if (stream.isClosed()) lua.fail("default {} file is closed", .{@as([]const u8, if (which == .input) "input" else "output")});
    return stream;
}

/// As C's `fopen` takes it: `r`, `w` or `a`, then perhaps `+`, then any number of `b`.
fn modeOf(text: []const u8) ?files.Mode {
    var mode: files.Mode = switch (text.ptr[0]) {
        'r' => .{ .reads = true },
        'w' => .{ .writes = true, .creates = true, .truncates = true },
        'a' => .{ .writes = true, .creates = true, .appends = true },
        else => return null,
    };

    const is_for_update = text.ptr[1] == '+';
    mode.reads = mode.reads or is_for_update;
    mode.writes = mode.writes or is_for_update;
    for (text[1 + @as(u32, @intFromBool(is_for_update)) ..]) |byte| {
        if (byte != 'b') return null;
    }
    return mode;
}

fn openOrFail(path: *String, mode: files.Mode) Value {
    const handle = files.open(path.slice(), mode);
    if (handle < 0) lua.fail("cannot open file '{}' ({})", .{ path, streams.reason(handle) });
    return newFile(handle, mode.reads);
}

fn closeStream(stream: *Stream) Value {
    if (stream.isStandard()) return rt.transfer.give(.{ Value.nil, String.from("cannot close standard file") });
    return outcome(stream.close(), null);
}

fn chooseDefault(call: Call, which: Default) Value {
    if (call.a.is(String) or lua.toNumber(call.a) != null) {
        defaultFile(which).* = openOrFail(lua.checkString(call, 0), modeOf(if (which == .input) "r" else "w").?);
    } else if (call.a != .nil) {
        _ = checkOpenFile(call);
        defaultFile(which).* = call.a;
    }
    return defaultFile(which).*;
}

/// The pieces go to the host together, unless they are long.
fn writeAll(stream: *Stream, file: Value, call: Call, first: u32) Value {
    var buffer: [512]u8 = undefined;
    var out = rt.Builder{ .bytes = &buffer, .capacity = buffer.len };
    var result: files.Result = 0;
    var work: u32 = 0;

    for (first..call.count) |index| {
        const value = call.arg(index);
        const text = value.to(String);
        const is_number = value.isFloat() or rt.Integer.holds(value);
        const length = if (text) |given| given.length else if (is_number) 32 else buffer.len + 1;
        work +|= length + @sizeOf(Value);

        if (out.length != 0 and out.length + length > buffer.len) {
            result = @min(result, stream.write(out.slice()));
            out.length = 0;
        }
        if (is_number) {
            addNumber(&out, value);
        } else if (length <= buffer.len) {
            out.add(text.?.slice());
        } else {
            result = @min(result, stream.write(lua.checkString(call, index).slice()));
        }
    }

    if (out.length != 0) result = @min(result, stream.write(out.slice()));
    rt.pollFor(work);
    return if (result == 0) file else outcome(result, null);
}

/// Unlike `tostring`, `write` adds no ".0" to a whole float.
fn addNumber(out: *rt.Builder, number: Value) void {
    lua.addNumber(out, number);
    if (number.isFloat() and std.mem.endsWith(u8, out.slice(), ".0")) out.length -= 2;
}

/// The iterator captures the file, whether to close it at the end, and the formats.
fn linesOf(file: Value, closes: bool, call: Call, formats: *rt.Values) Value {
    if (formats.length > max_line_formats) lua.argError(call, max_line_formats + 1, "too many arguments", .{});
    return Value.of(rt.Function.native(&nextLine, &.{ file, Value.boolean(closes), Value.of(formats) }));
}

noinline fn nextLine(call: Call) Value {
    const file, const closes, const formats = call.function().captures()[0..3].*;
    const stream = streamOf(file).?;
    if (stream.isClosed()) lua.fail("file is already closed", .{});

    const results = readAll(stream, formats.as(rt.Values).slice(), call, 1);
    if (stream.failure != 0) lua.fail("{}", .{streams.reason(stream.failure)});
    if (rt.transfer.at(results, 0) != .nil) return results;

    if (closes == .yes) _ = stream.close();
    return rt.transfer.none;
}

const functions = struct {
    pub noinline fn open(call: Call) Value {
        const path = lua.checkString(call, 0);
        const mode = modeOf(if (lua.optString(call, 1)) |given| given.slice() else "r") orelse lua.argError(call, 1, "invalid mode", .{});

        const handle = files.open(path.slice(), mode);
        return if (handle < 0) outcome(handle, path) else newFile(handle, mode.reads);
    }

    /// The file has lost its name before the guest sees it.
    pub noinline fn tmpfile(_: Call) Value {
        var path = rt.Builder{};
        const made = files.createTemporary(&path);
        if (made < 0) return outcome(made, null);

        const handle = files.open(path.slice(), .{ .reads = true, .writes = true });
        _ = files.remove(path.slice());
        return if (handle < 0) outcome(handle, null) else newFile(handle, true);
    }

    pub noinline fn popen(_: Call) Value {
        lua.fail("'popen' not supported (a script cannot start processes)", .{});
    }

    pub noinline fn close(call: Call) Value {
        return closeStream(if (call.count == 0) expectOpen(streamOf(defaultFile(.output).*).?) else checkOpenFile(call));
    }

    pub noinline fn input(call: Call) Value {
        return chooseDefault(call, .input);
    }

    pub noinline fn output(call: Call) Value {
        return chooseDefault(call, .output);
    }

    pub noinline fn read(call: Call) Value {
        return readAll(defaultStream(.input), call.rest(0).slice(), call, 0);
    }

    pub noinline fn write(call: Call) Value {
        return writeAll(defaultStream(.output), defaultFile(.output).*, call, 0);
    }

    pub noinline fn flush(_: Call) Value {
        return outcome(files.flush(defaultStream(.output).handle), null);
    }

    /// A file that it opens is also the loop's closing value.
    pub noinline fn lines(call: Call) Value {
        const formats = call.rest(1);
        if (call.a == .nil) {
            _ = expectOpen(streamOf(defaultFile(.input).*).?);
            return linesOf(defaultFile(.input).*, false, call, formats);
        }

        const file = openOrFail(lua.checkString(call, 0), .{ .reads = true });
        return rt.transfer.give(.{ linesOf(file, true, call, formats), Value.nil, Value.nil, file });
    }

    pub noinline fn @"type"(call: Call) Value {
        const stream = streamOf(lua.checkAny(call, 0)) orelse return .nil;
        return String.from(if (stream.isClosed()) "closed file" else "file");
    }
};

const methods = struct {
    pub noinline fn close(call: Call) Value {
        return closeStream(checkOpenFile(call));
    }

    pub noinline fn read(call: Call) Value {
        return readAll(checkOpenFile(call), call.rest(1).slice(), call, 1);
    }

    pub noinline fn write(call: Call) Value {
        return writeAll(checkOpenFile(call), call.a, call, 1);
    }

    pub noinline fn flush(call: Call) Value {
        return outcome(files.flush(checkOpenFile(call).handle), null);
    }

    pub noinline fn lines(call: Call) Value {
        _ = checkOpenFile(call);
        return linesOf(call.a, false, call, call.rest(1));
    }

    pub noinline fn seek(call: Call) Value {
        const stream = checkOpenFile(call);
        const origin = arguments.checkOption(call, 1, @intFromEnum(files.Origin.current), &.{ "set", "cur", "end" });

        const position = stream.seek(@enumFromInt(origin), lua.optInteger(call, 2, 0));
        return if (position < 0) outcome(@intCast(position), null) else rt.Integer.box(position);
    }

    /// The size is only a hint, as in C.
    pub noinline fn setvbuf(call: Call) Value {
        const stream = checkOpenFile(call);
        const buffering = arguments.checkOption(call, 1, null, &.{ "no", "line", "full" });
        _ = lua.optInteger(call, 2, 0);
        return outcome(files.setBuffering(stream.handle, @enumFromInt(buffering)), null);
    }
};

const metamethods = struct {
    pub const __close = __gc;

    pub noinline fn __gc(call: Call) Value {
        const stream = checkFile(call);
        if (!stream.isClosed() and !stream.isStandard()) _ = stream.close();
        return rt.transfer.none;
    }

    pub noinline fn __tostring(call: Call) Value {
        if (checkFile(call).isClosed()) return String.from("file (closed)");

        var out = rt.Builder{};
        out.add("file (0x");
        addDigits(&out, call.a.payload(), 16, 8);
        out.addByte(')');
        return out.finish();
    }
};
