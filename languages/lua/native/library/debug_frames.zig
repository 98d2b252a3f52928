//! `debug.getinfo` and `debug.traceback`. Natives leave no frames, so the only ones with levels are the running
//! one, one that has called it directly, and the host below the main coroutine.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("../lua.zig");
const state = &@import("../state.zig").state;
const Call = rt.Call;
const Frame = rt.frames.Frame;
const String = rt.String;
const Table = rt.Table;
const Value = rt.Value;

/// Gives the fields of a `Definition`, or `nil` for code that is not Lua. Given `nil`, it takes the frame last found.
extern "language" fn describeFunction(function: Value, unused: Value, unused_too: Value) Value;
extern "language" fn codeOfFrame(unused: Value, unused_too: Value, unused_as_well: Value) Value;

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
    /// The closure of a main function, which has only one. Otherwise `nil`.
    main: Value,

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
            .main = .nil,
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

    fn levelAt(self: Subject, level: i64) Level {
        if (level < 0 or level > std.math.maxInt(i32)) return .none;

        const natives = self.innerNatives();
        if (level < natives) return .native;
        if (rt.frames.callerIn(self.fiber, @intCast(level - natives))) |frame| return .{ .frame = frame };
        return if (level < self.levelCount()) .native else .none;
    }

    fn levelCount(self: Subject) i64 {
        return self.innerNatives() + rt.frames.depthOf(self.fiber) + @intFromBool(self.fiber == rt.state.frames.root);
    }

    /// Any coroutine that has begun and has not returned is inside a native.
    fn innerNatives(self: Subject) i64 {
        if (self.fiber == rt.fiber.current()) return if (state.is_under_native) 2 else 1;
        return @intFromBool(rt.frames.callerIn(self.fiber, 0) != null);
    }
};

const Level = union(enum) { none, native, frame: Frame };

/// A frame does not lead to its closure, but most functions have only one.
fn closureOfFrame() Value {
    const slot = codeOfFrame(.nil, .nil, .nil);
    if (slot == .nil) return .nil;

    const closure = rt.Function.onlyWith(slot.payload()) orelse return .nil;
    return Value.of(closure);
}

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
            switch (subject.levelAt(level)) {
                .none => return .nil,
                .native => function = if (level == 0 and subject.first == 0) Value.of(call.function()) else .nil,
                .frame => |found| {
                    frame = found;
                    definition = Definition.of(.nil);
                    function = if (definition) |known| known.main else .nil;

                    const is_named = call.arg(subject.first + 1) != .nil and std.mem.indexOfScalar(u8, options, 'f') != null;
                    if (function == .nil and is_named) function = closureOfFrame();
                },
            }
            if (function == .nil and std.mem.eql(u8, options, "f")) {
                lua.fail("debug.getinfo: the function of a level is not supported, unless it is the only closure of a Lua function", .{});
            }
        }

        const info = Table.create();
        for (options) |option| {
            if (option == 'L' and definition == null) continue;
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
        const count = subject.levelCount();

        var level = if (first < 0) count else first;
        const first_skipped = level +| innermost_levels;
        while (level < count) : (level += 1) {
            if (level == first_skipped and count - level > outermost_levels + 1) {
                // Lua reports one fewer than it skips.
                out.print("\n\t...\t(skipping {} levels)", .{count - level - outermost_levels - 1});
                level = count - outermost_levels;
            }
            switch (subject.levelAt(level)) {
                .frame => |frame| addLevel(&out, frame),
                else => out.add(if (is_running and level == 0) "\n\t[C]: in function 'debug.traceback'" else "\n\t[C]: in ?"),
            }
        }
        return out.finish();
    }

    pub fn getlocal(call: Call) Value {
        return noLocal(call, "debug.getlocal");
    }

    pub fn setlocal(call: Call) Value {
        return noLocal(call, "debug.setlocal");
    }
};

/// Compiled code keeps no names of locals. The level is still checked, which is how scripts tell whether they were required.
fn noLocal(call: Call, name: []const u8) Value {
    const subject = Subject.of(call);
    _ = lua.checkInteger(call, subject.first + 1);
    if (!call.arg(subject.first).is(rt.Function)) {
        const level = subject.levelAt(lua.checkInteger(call, subject.first));
        if (level == .none) lua.argError(call, subject.first, "level out of range", .{});
        if (level == .native) return .nil;
    }
    lua.fail("{} is not supported", .{name});
}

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
