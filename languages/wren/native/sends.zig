//! The hooks of method calls. Each finds a method, and attaches a case that knows the receiver's class by one test.

const rt = @import("runtime");
const classes = @import("classes.zig");
const function = @import("function.zig");
const isWrenCode = @import("modules.zig").isWrenCode;
const Call = rt.Call;
const Value = rt.Value;
const cases = rt.cases;

/// A site that has called this many different functions is in code that takes any, such as `Sequence.map`.
const max_known_functions = 3;

const ByGuard = fn (comptime type) type;

/// Attaches `Case(Guard)`, for the guard that tells the class of `receiver`. `constants` are the case's other fields.
pub fn attachGuarded(site: *rt.Site, comptime Case: ByGuard, receiver: Value, constants: anytype) *const rt.Case {
    if (receiver.isFloat()) return attach(site, Case, cases.IsFloat{}, constants);
    if (receiver.is(rt.Class)) return attach(site, Case, cases.IsExactly{ .value = receiver }, constants);
    if (receiver.is(rt.Record)) return attach(site, Case, cases.IsInstance{ .class = classes.of(receiver) }, constants);
    if (receiver.to(rt.Host)) |object| return attach(site, Case, cases.IsOfHostType{ .type_number = object.type_number }, constants);
    return attach(site, Case, cases.HasTag{ .tag = receiver.tag() }, constants);
}

inline fn attach(site: *rt.Site, comptime Case: ByGuard, guard: anytype, constants: anytype) *const rt.Case {
    var case: Case(@TypeOf(guard)) = undefined;
    case.guard = guard;
    inline for (@typeInfo(@TypeOf(constants)).@"struct".fields) |field| {
        @field(case, field.name) = @field(constants, field.name);
    }
    return site.attach(case);
}

pub fn methodOf(receiver: Value, signature: Value) *rt.Function {
    return methodIn(classes.of(receiver), signature);
}

fn methodIn(class: *rt.Class, signature: Value) *rt.Function {
    return class.find(signature) orelse rt.fail("{} does not implement '{}'.", .{ class.name, signature });
}

/// At a site that has met too many classes.
fn lookUpAndSend(call: Call) Value {
    return methodOf(call.receiver, call.site().key).forward(call);
}

/// Calls a method of the superclass, if the last argument is the class that the site was first reached in.
const SendToSuper = struct {
    holder: Value,
    method: *rt.Function,

    pub fn run(call: Call) Value {
        const self = call.case().read(SendToSuper);
        if (call.arg(call.count - 1) != self.holder) return call.case().missCall(call);
        return self.method.forward(withoutLast(call));
    }
};

inline fn withoutLast(call: Call) Call {
    var shorter = call;
    shorter.count -= 1;
    return shorter;
}

pub const calls = struct {
    pub fn send(call: Call) Value {
        const site = call.site();
        const method = methodOf(call.receiver, site.key);
        if (site.isFull()) {
            site.settle(&lookUpAndSend);
            return method.forward(call);
        }

        if (method.code == &function.callFunction and site.case_count < max_known_functions) {
            const callee = call.receiver.as(rt.Function);
            if (isWrenCode(callee) and call.count >= callee.prototype.parameter_count) {
                return site.attach(cases.CallKnown.of(callee)).dispatch(call);
            }
        }
        return attachGuarded(site, cases.Send, call.receiver, .{ .method = method }).dispatch(call);
    }

    pub fn super(call: Call) Value {
        const site = call.site();
        const holder = call.arg(call.count - 1);
        const method = methodIn(holder.as(rt.Class).super.?, site.key);
        if (!site.isFull()) return site.attach(SendToSuper{ .holder = holder, .method = method }).dispatch(call);

        site.open();
        return method.forward(withoutLast(call));
    }
};
