//! `require` and the `package` library. A module is looked for among the granted files, and through the host's resolvers.

const std = @import("std");
const rt = @import("runtime");
const loading = @import("loading.zig");
const lua = @import("../lua.zig");
const format = loading.format;
const Call = rt.Call;
const String = rt.String;
const Table = rt.Table;
const Value = rt.Value;

/// Gives the text that the host has for a path and where it is from, or `nil`.
extern "language" fn resolveImport(path: Value, unused: Value, unused_too: Value) Value;
/// Whether the host has loaded more than one module.
extern "language" fn hasSeveralOrigins(unused: Value, unused_too: Value, unused_also: Value) Value;
/// Gives the table of the module that the host has loaded under that name, or of one in another language, or `nil`.
extern "language" fn otherModule(name: Value, unused: Value, unused_too: Value) Value;
/// Gives the table of the module that the host has loaded from that file. With `nil`, it expects `require` to load it.
extern "language" fn claimFile(name: Value, path: Value, unused: Value) Value;
/// Has `resolveImport` serve the code of the frame that was last found.
extern "language" fn noteImporter(unused: Value, unused_too: Value, unused_also: Value) Value;

const no_c_modules = "C modules are not supported";

/// As `LUAI_MAXCCALLS`, which ends a cycle of `require` in Lua itself.
const max_nesting = 200;

/// Loaders that have not returned. It includes those that have failed, so only the stack can say how many are nested.
var unfinished: u32 = 0;

pub fn open() *Table {
    const package = lua.newLibrary(functions);
    const self = [_]Value{Value.of(package)};
    const preload = Value.of(Table.create());
    const searchers = Table.withRoom(rt.state.roots.empty_shape, 0, 3);
    searchers.array[0] = lua.newFunction(&searchPreloaded, &.{preload});
    searchers.array[1] = lua.newFunction(&searchLua, &self);
    searchers.array[2] = lua.newFunction(&searchC, &self);

    lua.setField(package, "searchers", Value.of(searchers));
    lua.setField(package, "preload", preload);
    lua.setField(package, "loaded", Value.of(lua.loaded()));
    lua.setField(package, "path", String.from("./?.lua;./?/init.lua"));
    lua.setField(package, "cpath", String.from("./?.so"));
    lua.setField(package, "config", String.from("/\n;\n?\n!\n-\n"));
    lua.setField(lua.registry(), "_PRELOAD", preload);
    lua.setField(lua.globals(), "require", lua.newFunction(&require, &self));
    return package;
}

const functions = struct {
    pub fn searchpath(call: Call) Value {
        const name = lua.checkString(call, 0);
        const path = lua.checkString(call, 1);
        const separator = if (lua.optString(call, 2)) |given| given.slice() else ".";
        const replacement = if (lua.optString(call, 3)) |given| given.slice() else "/";

        findImporter();
        return switch (search(replaced(name.slice(), separator, replacement), path)) {
            .found => |file| file.path,
            .missing => |tried| rt.transfer.give(.{ Value.nil, tried }),
        };
    }

    pub fn loadlib(call: Call) Value {
        _ = lua.checkString(call, 0);
        _ = lua.checkString(call, 1);
        return rt.transfer.give(.{ Value.nil, String.from(no_c_modules), String.from("absent") });
    }
};

fn require(call: Call) Value {
    const package = call.function().captures()[0];
    const name = Value.of(lua.checkString(call, 0));
    const loaded = Value.of(lua.loaded());
    const known = lua.index(loaded, name);
    if (known.isTruthy()) return known;

    const loader, const data = findLoader(package, name);
    beginLoad(name, data);
    const module = lua.call1(loader, .{ name, data });
    unfinished -|= 1;
    if (module != .nil) lua.setIndex(loaded, name, module);
    if (lua.index(loaded, name) == .nil) lua.setIndex(loaded, name, .yes);

    const result = lua.index(loaded, name);
    return rt.transfer.give(.{ result, data });
}

/// Modules that require each other would be compiled again and again until the stack was full.
fn beginLoad(name: Value, data: Value) void {
    if (unfinished >= max_nesting) {
        unfinished = 0;
        if (rt.frames.depthOf(rt.fiber.current()) >= max_nesting) refuse(name.as(String), data, "C stack overflow");
    }
    unfinished += 1;
}

fn findLoader(package: Value, name: Value) [2]Value {
    const searchers = lua.index(package, String.from("searchers")).to(Table) orelse {
        lua.fail("'package.searchers' must be a table", .{});
    };

    var tried = rt.Builder{};
    var at: i64 = 1;
    while (searchers.getInt(at) != .nil) : (at += 1) {
        const results = lua.call(searchers.getInt(at), .{name});
        const answer = rt.transfer.at(results, 0);
        if (answer.is(rt.Function)) return .{ answer, rt.transfer.at(results, 1) };
        if (answer.is(String)) tried.print("\n\t{}", .{answer});
    }
    lua.fail("module '{}' not found:{}", .{ name, tried.slice() });
}

fn searchPreloaded(call: Call) Value {
    const name = lua.checkString(call, 0);
    const loader = lua.index(call.function().captures()[0], Value.of(name));
    if (loader == .nil) return format("no field package.preload['{}']", .{name});
    return rt.transfer.give(.{ loader, String.from(":preload:") });
}

/// The host's resolvers are first asked for the name as it is.
fn searchLua(call: Call) Value {
    const name = lua.checkString(call, 0);
    const path = pathIn(call, "path");

    findImporter();
    const file = imported(Value.of(name)) orelse switch (search(replaced(name.slice(), ".", "/"), path)) {
        .found => |file| file,
        .missing => |tried| return loaderOf(otherModule(Value.of(name), .nil, .nil)) orelse tried,
    };
    if (loaderOf(claimFile(Value.of(name), file.path, .nil))) |loader| return loader;

    const main = loading.loadContents(file.contents, format("@{}", .{file.path}).as(String), null, Value.of(lua.globals()));
    if (main.is(String)) refuse(name, file.path, main.as(String).slice());
    return rt.transfer.give(.{ main, file.path });
}

fn loaderOf(module: Value) ?Value {
    if (module == .nil) return null;
    return rt.transfer.give(.{ lua.newFunction(&giveCaptured, &.{module}), String.from(":host:") });
}

fn giveCaptured(call: Call) Value {
    return call.function().captures()[0];
}

fn searchC(call: Call) Value {
    const name = lua.checkString(call, 0);
    return switch (search(replaced(name.slice(), ".", "/"), pathIn(call, "cpath"))) {
        .found => |file| refuse(name, file.path, no_c_modules),
        .missing => |tried| tried,
    };
}

fn refuse(name: *String, path: Value, reason: []const u8) noreturn {
    lua.fail("error loading module '{}' from file '{}':\n\t{}", .{ name, path, reason });
}

fn pathIn(call: Call, field: []const u8) *String {
    const path = lua.index(call.function().captures()[0], String.from(field));
    return path.to(String) orelse lua.fail("'package.{}' must be a string", .{field});
}

/// Looking at a frame saves them all, and each function then needs a resumer compiled.
fn findImporter() void {
    if (hasSeveralOrigins(.nil, .nil, .nil) == .nil) return;
    if (rt.frames.caller(0) != null) _ = noteImporter(.nil, .nil, .nil);
}

const File = struct { contents: *String, path: Value };

const Search = union(enum) { found: File, missing: Value };

fn search(name: []const u8, templates: *String) Search {
    var tried = rt.Builder{};
    var rest = replaced(templates.slice(), "?", name);
    while (true) {
        rt.poll();
        const end = std.mem.indexOfScalar(u8, rest, ';') orelse rest.len;
        const path = String.from(rest[0..end]);
        if (loading.readFile(path, .nil, .nil).to(String)) |contents| return .{ .found = .{ .contents = contents, .path = path } };
        if (imported(path)) |file| return .{ .found = file };

        tried.print("no file '{}'", .{path});
        if (end == rest.len) return .{ .missing = tried.finish() };
        tried.add("\n\t");
        rest = rest[end + 1 ..];
    }
}

fn imported(path: Value) ?File {
    const results = resolveImport(path, .nil, .nil);
    return .{ .contents = rt.transfer.at(results, 0).to(String) orelse return null, .path = rt.transfer.at(results, 1) };
}

fn replaced(text: []const u8, old: []const u8, new: []const u8) []const u8 {
    if (old.len == 0) return text;

    var out = rt.Builder{};
    var at: usize = 0;
    while (at < text.len) {
        const matches = std.mem.startsWith(u8, text[at..], old);
        if (matches) out.add(new) else out.addByte(text[at]);
        at += if (matches) old.len else 1;
    }
    return out.slice();
}
