//! What the host asks of every language.

const rt = @import("runtime");
const calling = @import("calling.zig");
const closing = @import("closing.zig");
const metatables = @import("metatables.zig");
const text = @import("text.zig");
const Value = rt.Value;

pub fn invoke(callee: Value, count: Value, _: Value) Value {
    return closing.callFromHost(callee, count.payload());
}

/// Nothing has caught the error, so this is also where the variables that it has left open are closed.
pub fn describeError(raised: Value, _: Value, _: Value) Value {
    const failure = closing.closeAfterHostCall(raised);
    return rt.entries.hold(describe(failure), .nil, .nil);
}

fn describe(failure: Value) Value {
    if (text.joins(failure)) return text.joinAll(&.{failure});

    const handler = metatables.handlerOf(failure, .tostring);
    if (handler != .nil) {
        const outcome = closing.protectedCall(calling.callWith(handler, .{failure}), .nil);
        if (outcome == .returned and rt.transfer.at(outcome.returned, 0).is(rt.String)) return rt.transfer.at(outcome.returned, 0);
    }

    var message = rt.Builder{};
    message.print("(error object is a {} value)", .{@import("messages.zig").typeName(failure)});
    return message.finish();
}
