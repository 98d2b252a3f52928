//! Errors, in Lua's words. An operation's site says what its operands are called. Where a native performs the
//! operation there is no site, and then the message has no place either.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("state.zig");
const metatables = @import("metatables.zig");
const unnamed_site = &@import("calling.zig").unnamed_site;
const Value = rt.Value;

pub const Origin = ?*const rt.Site;

/// Between the parts of a note, of which each operand has one.
const note_separator = 1;

/// Adds "file:line: " for a frame, where 0 is the innermost.
pub fn addPlace(out: *rt.Builder, level: u32) void {
    addFrame(out, rt.frames.caller(level));
}

/// The same for the innermost frame, which is at that site.
pub fn addPlaceOf(out: *rt.Builder, site: *const rt.Site) void {
    addFrame(out, if (site == unnamed_site) rt.frames.caller(0) else rt.frames.callerAt(site));
}

pub fn addFrame(out: *rt.Builder, found: ?rt.frames.Frame) void {
    const frame = found orelse return;
    out.print("{}:{}: ", .{ frame.file, frame.line });
}

/// For a native. The message starts with the place of its call.
pub noinline fn fail(comptime format: []const u8, args: anytype) noreturn {
    var message = rt.Builder{};
    message.print(format, args);
    raise(if (lua.state.is_under_native) null else unnamed_site, message.slice());
}

pub noinline fn failAt(origin: Origin, comptime format: []const u8, args: anytype) noreturn {
    var message = rt.Builder{};
    message.print(format, args);
    raise(origin, message.slice());
}

pub noinline fn raise(origin: Origin, text: []const u8) noreturn {
    var message = rt.Builder{};
    if (origin) |site| addPlaceOf(&message, site);
    message.add(text);
    rt.errors.raise(message.finish());
}

/// As `type` gives it.
pub fn typeName(value: Value) []const u8 {
    return lua.nameOfType(lua.typeOf(value)).as(rt.String).slice();
}

/// The same, unless its metatable has a `__name`.
pub fn kindName(value: Value) []const u8 {
    const name = metatables.handlerOf(value, .name).to(rt.String) orelse return typeName(value);
    return name.slice();
}

/// Such as `local 'x'`, or empty.
pub fn noteOn(origin: Origin, operand: u32) []const u8 {
    const site = origin orelse return "";
    var at = site.note orelse return "";
    var skipped: u32 = 0;
    while (skipped < operand) : (at += 1) {
        if (at[0] == 0) return "";
        if (at[0] == note_separator) skipped += 1;
    }

    var length: usize = 0;
    while (at[length] != 0 and at[length] != note_separator) length += 1;
    return at[0..length];
}

/// "attempt to VERB a nil value (local 'x')"
pub noinline fn refuse(origin: Origin, verb: []const u8, value: Value, note: []const u8) noreturn {
    if (note.len == 0) failAt(origin, "attempt to {} a {} value", .{ verb, kindName(value) });
    failAt(origin, "attempt to {} a {} value ({})", .{ verb, kindName(value), note });
}

pub noinline fn refuseFraction(origin: Origin, operand: u32) noreturn {
    const note = noteOn(origin, operand);
    if (note.len == 0) failAt(origin, "number has no integer representation", .{});
    failAt(origin, "number ({}) has no integer representation", .{note});
}

pub noinline fn refuseOrder(origin: Origin, a: Value, b: Value) noreturn {
    const left = kindName(a);
    const right = kindName(b);
    if (std.mem.eql(u8, left, right)) failAt(origin, "attempt to compare two {} values", .{left});
    failAt(origin, "attempt to compare {} with {}", .{ left, right });
}
