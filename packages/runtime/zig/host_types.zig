//! Types that the host has registered. An instance is one `Host` for every language, and each language has a view of
//! its own on the type, such as a class or a metatable.

const rt = @import("runtime.zig");
const Value = rt.Value;

/// What `host.defineHostType` is given, as the items of a list. packages/embed/dynamic/type-views.ts makes it.
pub const Description = extern struct {
    number: Value,
    name: Value,
    /// The number of the registered type that it extends, or 0. Its members include that one's.
    parent: Value,
    construct: Value,
    /// Maps of functions by name. Each takes the instance as its first argument.
    methods: Value,
    getters: Value,
    setters: Value,

    pub fn of(list: Value) *const Description {
        return @ptrCast(list.as(rt.List).items());
    }
};

/// By the type's number. Each image has its own.
var views: extern struct { list: ?*rt.List = null } = .{};

pub fn setView(number: u32, made: Value) void {
    if (views.list == null) {
        views.list = rt.List.create(0);
        rt.gc.addRoots(&views);
    }

    const list = views.list.?;
    while (list.length <= number) list.append(.nil);
    list.items()[number] = made;
}

/// `nil` if there is none.
pub fn view(number: u32) Value {
    const list = views.list orelse return .nil;
    return if (number < list.length) list.items()[number] else .nil;
}

/// Calls a member for a language whose methods get their object as the call's receiver.
pub fn callOnReceiver(member: Value, call: rt.Call) Value {
    _ = call.spill();
    const count = rt.transfer.shift(Value.make(.several, call.count), 1);
    rt.transfer.values()[0] = call.receiver;
    return member.as(rt.Function).forward(rt.Call.gathered(member.as(rt.Function), member, count));
}
