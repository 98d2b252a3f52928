//! What compiled code calls. packages/hir/dynamic/services.ts says what each does.

const rt = @import("runtime.zig");
const Value = rt.Value;

pub fn operate(site: *rt.Site, a: Value, b: Value, c: Value) Value {
    return site.first.operate(a, b, c);
}

pub fn dispatch(call: rt.Call) Value {
    return call.site().first.dispatch(call);
}

/// The specialiser knows that these give a new object, and change no other.
pub const allocate = rt.heap.allocate;
pub const refill = rt.heap.refill;

pub fn link(linkage: *@import("unit.zig").Linkage) void {
    linkage.link();
}

pub fn newClosure(prototype: *const rt.Prototype) *rt.Function {
    const counts = rt.fixed(@as(*const u32, @ptrCast(@alignCast(&prototype.parameter_count))));
    rt.lifetimes.safePoint();
    return rt.Function.create(prototype, counts >> 16);
}

pub noinline fn newClosures(table: [*]const u32, count: u32, captured: Value) Value {
    const list = rt.List.create(count);
    var next = table;
    for (0..count) |_| {
        const prototype: *const rt.Prototype = @ptrFromInt(next[0]);
        const function = rt.Function.create(prototype, prototype.capture_count);
        for (0..prototype.capture_count) |at| function.captures()[at] = captured.as(rt.Values).items()[next[1 + at]];

        list.append(Value.of(function));
        next += 1 + prototype.capture_count;
    }
    return Value.of(list);
}

pub fn newCell(value: Value) Value {
    return Value.of(rt.Cell.create(value));
}

pub fn rest(from: u32, count: u32, a: Value, b: Value, c: Value, d: Value) Value {
    const call = rt.Call{ .target = undefined, .count = count, .receiver = .nil, .a = a, .b = b, .c = c, .d = d };
    return Value.of(call.rest(from));
}

pub fn reserve(count: u32) void {
    rt.transfer.reserve(count);
}

pub fn gather(site: *rt.Site, several: Value, before: Value, _: Value) Value {
    return site.attach(Gather{}).operate(several, before, .nil);
}

const Gather = struct {
    pub fn run(_: *const rt.Case, several: Value, before: Value, _: Value) Value {
        const total = rt.transfer.shift(several, before.payload());
        inline for (0..rt.layout.DIRECT_ARGUMENTS) |index| {
            if (index >= total) rt.transfer.values()[index] = .nil;
        }
        return Value.int(total);
    }
};
