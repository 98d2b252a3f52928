//! `debug.getinfo` and `debug.traceback`. Level 0 is the running native, and other natives have no level.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("../lua.zig");
const Call = rt.Call;
const Frame = rt.frames.Frame;
const String = rt.String;
const Table = rt.Table;
const Value = rt.Value;

/// Gives the fields of a `Definition`, or `nil` for code that is not Lua. Given `nil`, it takes the frame last found.
extern "language" fn describeFunction(function: Value, unused: Value, unused_too: Value) Value;

/// What a long traceback keeps at each end.
const innermost_levels = 10;
const outermost_levels = 11;

/// As host/reflection.ts gives it.
const Definition = extern struct {
    source: Value,
    short_src: Value,
    linedefined: Value,
    lastlinedefined: Value,
    nups: Value,
    nparams: Value,
    isvararg: Value,

    fn of(function: Value) ?Definition {
        if (describeFunction(function, .nil, .nil) == .nil) return null;
        return @as(*const Definition, @ptrCast(rt.transfer.values())).*;
    }

    fn ofNative() Definition {
        return .{
            .source = String.from("=[C]"),
            .short_src = String.from("[C]"),
            .linedefined = Value.int(-1),
            .lastlinedefined = Value.int(-1),
            .nups = Value.int(0),
            .nparams = Value.int(0),
            .isvararg = .yes,
        };
    }

    fn what(self: Definition) []const u8 {
        return if (self.linedefined == Value.int(-1)) "C" else if (self.linedefined == Value.int(0)) "main" else "Lua";
    }
};

/// A call's arguments, which may start with a coroutine.
const Subject = struct {
    fiber: *rt.Fiber,
    first: u32,

    fn of(call: Call) Subject {
        return if (call.a.to(rt.Fiber)) |fiber| .{ .fiber = fiber, .first = 1 } else .{ .fiber = rt.fiber.current(), .first = 0 };
    }

    fn frameAt(self: Subject, level: i64) ?Frame {
        if (level < 1 or level > std.math.maxInt(i32)) return null;
        return rt.frames.callerIn(self.fiber, @intCast(level - 1));
    }

    /// Whether it is inside a native, as any is that has begun and has not returned.
    fn hasLevelZero(self: Subject) bool {
        return self.fiber == rt.fiber.current() or self.frameAt(1) != null;
    }
};

pub const functions = struct {
    pub fn getinfo(call: Call) Value {
        const subject = Subject.of(call);
        const options = if (lua.optString(call, subject.first + 1)) |given| given.slice() else "flnSrtu";
        var function = call.arg(subject.first);
        var frame: ?Frame = null;
        var definition: ?Definition = null;

        if (function.is(rt.Function)) {
            definition = Definition.of(function);
        } else {
            const level = lua.checkInteger(call, subject.first);
            function = if (level == 0 and subject.first == 0) Value.of(call.function()) else .nil;
            frame = subject.frameAt(level);
            if (frame != null) definition = Definition.of(.nil) else if (level != 0 or !subject.hasLevelZero()) return .nil;
        }

        const info = Table.create();
        for (options) |option| {
            if (option == 'L') lua.fail("debug.getinfo: the option 'L' is not supported", .{});
            if (!addInfo(info, option, function, frame, definition orelse Definition.ofNative())) {
                lua.argError(call, subject.first + 1, "invalid option '{}'", .{options});
            }
        }
        return Value.of(info);
    }

    pub fn traceback(call: Call) Value {
        const subject = Subject.of(call);
        const message = call.arg(subject.first);
        if (message != .nil and !message.is(String) and !lua.isNumber(message)) return message;

        var out = rt.Builder{};
        if (lua.optString(call, subject.first)) |text| out.print("{}\n", .{text});
        out.add("stack traceback:");

        const is_running = subject.fiber == rt.fiber.current();
        const first = lua.optInteger(call, subject.first + 1, @intFromBool(is_running));
        const depth: i64 = rt.frames.depthOf(subject.fiber);
        if (first == 0 and subject.hasLevelZero()) out.add(if (is_running) "\n\t[C]: in function 'debug.traceback'" else "\n\t[C]: in ?");

        var level = if (first < 0) depth + 1 else @max(first, 1);
        const last_inner = level +| (innermost_levels - 1);
        while (level <= depth) : (level += 1) {
            if (level == last_inner + 1 and depth - level > outermost_levels) {
                out.print("\n\t...\t(skipping {} levels)", .{depth - level + 1 - outermost_levels});
                level = depth + 1 - outermost_levels;
            }
            addLevel(&out, subject.frameAt(level).?);
        }
        return out.finish();
    }
};

fn addLevel(out: *rt.Builder, frame: Frame) void {
    const definition = Definition.of(.nil);
    out.print("\n\t{}:{}: in ", .{ frame.file, frame.line });

    if (isNamed(frame) or definition == null) return out.print("function '{}'", .{frame.function});
    if (definition.?.linedefined == Value.int(0)) return out.add("main chunk");
    out.print("function <{}:{}>", .{ frame.file, definition.?.linedefined.asInt() });
}

/// The others are called "main chunk" and "(anonymous)".
fn isNamed(frame: Frame) bool {
    return std.mem.indexOfAny(u8, frame.function.slice(), " (") == null;
}

fn addInfo(info: *Table, option: u8, function: Value, frame: ?Frame, definition: Definition) bool {
    switch (option) {
        'S' => {
            inline for (.{ "source", "short_src", "linedefined", "lastlinedefined" }) |name| lua.setField(info, name, @field(definition, name));
            lua.setField(info, "what", String.from(definition.what()));
        },
        'u' => inline for (.{ "nups", "nparams", "isvararg" }) |name| lua.setField(info, name, @field(definition, name)),
        'l' => lua.setField(info, "currentline", Value.int(if (frame) |known| known.line else -1)),
        'f' => lua.setField(info, "func", function),
        'n' => addName(info, frame),
        't' => lua.setField(info, "istailcall", .no),
        'r' => inline for (.{ "ftransfer", "ntransfer" }) |name| lua.setField(info, name, Value.int(0)),
        else => return false,
    }
    return true;
}

/// The name is the one that the function was defined under, where Lua has the one that it was called by.
fn addName(info: *Table, frame: ?Frame) void {
    if (frame == null or !isNamed(frame.?)) return lua.setField(info, "namewhat", String.from(""));

    const path = frame.?.function.slice();
    const separator = std.mem.indexOfAny(u8, path, ".:");
    const name = String.from(if (separator) |at| path[at + 1 ..] else path);
    const kind: []const u8 = if (separator) |at|
        (if (path[at] == ':') "method" else "field")
    else if (lua.globals().get(name).is(rt.Function)) "global" else "local";

    lua.setField(info, "name", name);
    lua.setField(info, "namewhat", String.from(kind));
}
