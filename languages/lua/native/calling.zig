//! Calling any value. Lua's functions have no use for a call's receiver, so a native finds there the site that called
//! it, as an integer. If it finds anything else, another native or the host has called it.

const rt = @import("runtime");
const messages = @import("messages.zig");
const metatables = @import("metatables.zig");
const natives = @import("natives.zig");
const state = &@import("state.zig").state;
const Call = rt.Call;
const Function = rt.Function;
const Origin = messages.Origin;
const Value = rt.Value;

/// Each `__call` adds an argument, so an endless chain of them ends as too many arguments do.
const max_call_handlers = 20_000;

/// Stands in for the site where an operation calls a metamethod, which has a place but no name.
pub const unnamed_site = rt.Site{ .first = undefined, .handler = 0, .case_count = 0, .is_open = false, .note = null, .key = .nil };

pub inline fn receiverFor(site: *const rt.Site) Value {
    return Value.int(@intFromPtr(site));
}

pub inline fn originOf(receiver: Value) Origin {
    return if (receiver.isInt()) @ptrFromInt(receiver.payload()) else null;
}

/// `args` is a tuple of at most four values.
pub inline fn callWith(callee: Value, args: anytype) Call {
    var made = Call{ .target = undefined, .count = args.len, .receiver = callee };
    inline for (args, "abcd"[0..args.len]) |value, name| @field(made, &.{name}) = value;
    return made;
}

/// For a native. The result may be `several`.
pub inline fn call(callee: Value, args: anytype) Value {
    return fromNative(callWith(callee, args));
}

pub inline fn call1(callee: Value, args: anytype) Value {
    return rt.transfer.at(call(callee, args), 0);
}

/// With the first `count` of the transfer values.
pub inline fn callGathered(callee: Value, count: u32) Value {
    return fromNative(Call.gathered(undefined, callee, count));
}

/// Calls the receiver.
pub inline fn fromNative(made: Call) Value {
    if (!made.receiver.is(Function) or made.receiver.as(Function).isNative() or state.is_under_native) {
        return fromNativeSlowly(made);
    }
    return made.receiver.as(Function).forward(made);
}

noinline fn fromNativeSlowly(first: Call) Value {
    rt.poll();
    const made = resolve(null, first, "");
    const was_under_native = state.is_under_native;
    state.is_under_native = natives.isOfLibrary(made.receiver.as(Function));
    defer state.is_under_native = was_under_native;
    return made.receiver.as(Function).forward(made);
}

/// Calls a metamethod for its first result.
pub inline fn handle(origin: Origin, event: metatables.Event, handler: Value, args: anytype) Value {
    return callHandler(origin, event, callWith(handler, args));
}

noinline fn callHandler(origin: Origin, event: metatables.Event, first: Call) Value {
    if (origin == null) return rt.transfer.at(fromNative(first), 0);

    rt.poll();
    var made = if (first.receiver.is(Function)) first else resolveHandler(origin, event, first);
    const function = made.receiver.as(Function);
    made.receiver = receiverFor(&unnamed_site);
    return rt.transfer.at(function.forward(made), 0);
}

noinline fn resolveHandler(origin: Origin, event: metatables.Event, first: Call) Call {
    var note = rt.Builder{};
    note.print("metamethod '{}'", .{event.word()});
    return resolve(origin, first, note.slice());
}

/// Follows `__call` until the receiver is a function.
pub fn resolve(origin: Origin, first: Call, note: []const u8) Call {
    var made = first;
    while (!made.receiver.is(Function)) {
        const handler = metatables.handlerOf(made.receiver, .call);
        if (handler == .nil) messages.refuse(origin, "call", made.receiver, note);
        if (made.count - first.count == max_call_handlers) messages.failAt(origin, "stack overflow", .{});

        rt.poll();
        made = withFirst(made, made.receiver);
        made.receiver = handler;
    }
    return made;
}

/// The same call, with one more argument before the others.
pub inline fn withFirst(made: Call, value: Value) Call {
    if (made.count >= rt.layout.DIRECT_ARGUMENTS) {
        rt.transfer.values()[3] = made.d;
        _ = rt.transfer.shift(Value.make(.several, made.count), 1);
    }
    return .{ .target = made.target, .count = made.count + 1, .receiver = made.receiver, .a = value, .b = made.a, .c = made.b, .d = made.c };
}

/// A call of the first argument with the others. There must be one.
pub inline fn ofFirst(made: Call) Call {
    const last = made.arg(4);
    if (made.count > 5) dropFifth(made.count);
    return .{ .target = made.target, .count = made.count - 1, .receiver = made.a, .a = made.b, .b = made.c, .c = made.d, .d = last };
}

noinline fn dropFifth(count: u32) void {
    const values = rt.transfer.values();
    for (5..count) |at| values[at - 1] = values[at];
}
