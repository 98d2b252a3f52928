//! `load`, `loadfile` and `dofile`. The host compiles.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("../lua.zig");
const Call = rt.Call;
const String = rt.String;
const Value = rt.Value;

/// Gives the main function, or else the message of a syntax error.
extern "language" fn compile(text: Value, name: Value, env: Value) Value;
/// Gives what the file holds, or `nil` and the reason. Without a path it reads standard input.
pub extern "language" fn readFile(path: Value, unused: Value, unused_too: Value) Value;

/// The first byte of a binary chunk.
const escape = 0x1b;
const byte_order_mark = "\xef\xbb\xbf";

pub const functions = struct {
    pub fn load(call: Call) Value {
        const name = lua.optString(call, 1);
        const mode = lua.optString(call, 2);
        const env = if (call.count > 3) call.d else Value.of(lua.globals());
        if (call.a.is(String) or lua.isNumber(call.a)) {
            const text = lua.checkString(call, 0);
            return asResults(loadText(text, name orelse text, mode, env));
        }

        return asResults(switch (rt.errors.catching(lua.checkFunction(call, 0), readAll)) {
            .returned => |text| loadText(text.as(String), name orelse String.create("=(load)"), mode, env),
            .raised => |failure| return rt.transfer.give(.{ Value.nil, failure }),
        });
    }

    pub fn loadfile(call: Call) Value {
        const env = if (call.count > 2) call.c else Value.of(lua.globals());
        return asResults(loadFile(lua.optString(call, 0), lua.optString(call, 1), env));
    }

    pub fn dofile(call: Call) Value {
        const main = loadFile(lua.optString(call, 0), null, Value.of(lua.globals()));
        if (main.is(String)) rt.errors.raise(main);
        return lua.call(main, .{});
    }
};

fn asResults(loaded: Value) Value {
    return if (loaded.is(String)) rt.transfer.give(.{ Value.nil, loaded }) else loaded;
}

fn readAll(reader: *rt.Function) Value {
    var text = rt.Builder{};
    while (true) {
        rt.poll();
        const piece = lua.call1(Value.of(reader), .{});
        if (piece == .nil) return text.finish();
        if (!piece.is(String) and !lua.isNumber(piece)) lua.fail("reader function must return a string", .{});

        const bytes = lua.toText(piece).slice();
        if (bytes.len == 0) return text.finish();
        text.add(bytes);
    }
}

/// This and the next two give the main function, or else a message.
fn loadText(text: *String, name: *String, mode: ?*String, env: Value) Value {
    if (mode) |given| rt.work.spendOnItems(given.length);

    const is_binary = text.slice().len > 0 and text.slice()[0] == escape;
    const kind: []const u8 = if (is_binary) "binary" else "text";
    if (mode != null and std.mem.indexOfScalar(u8, mode.?.slice(), kind[0]) == null) {
        return format("attempt to load a {} chunk (mode is '{}')", .{ kind, mode.? });
    }
    if (is_binary) return String.from("attempt to load a binary chunk: binary chunks are not supported");

    rt.gc.beforeCompiling(text.length);
    return compile(Value.of(text), Value.of(name), env);
}

fn loadFile(path: ?*String, mode: ?*String, env: Value) Value {
    const read = readFile(if (path) |given| Value.of(given) else .nil, .nil, .nil);
    const contents = read.to(String) orelse return format("cannot open {}: {}", .{ path.?, rt.transfer.at(read, 1) });
    return loadContents(contents, if (path) |given| format("@{}", .{given}).as(String) else String.create("=stdin"), mode, env);
}

/// A first line that starts with `#` is left empty, so that the others keep their numbers.
pub fn loadContents(contents: *String, name: *String, mode: ?*String, env: Value) Value {
    var code = contents.slice();
    if (std.mem.startsWith(u8, code, byte_order_mark)) code = code[byte_order_mark.len..];
    if (code.len > 0 and code[0] == '#') code = code[std.mem.indexOfScalar(u8, code, '\n') orelse code.len ..];
    return loadText(if (code.len == contents.slice().len) contents else String.create(code), name, mode, env);
}

pub fn format(comptime pattern: []const u8, args: anytype) Value {
    var text = rt.Builder{};
    text.print(pattern, args);
    return text.finish();
}
