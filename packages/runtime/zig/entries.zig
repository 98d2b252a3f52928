//! What the host calls, in every language's image. Each takes three values and gives one, and counts are integers.
//! What these make is held, as by `hold`.

const rt = @import("runtime.zig");
const parcel = @import("parcel.zig");
const Value = rt.Value;

const roots = &rt.state.roots;

pub usingnamespace @import("crossings.zig");
pub usingnamespace @import("bridge.zig");
pub usingnamespace @import("coroutine.zig");
pub usingnamespace rt.forwarders.entries;
pub usingnamespace rt.jobs.entries;
pub usingnamespace @import("snapshot.zig");
pub usingnamespace rt.revision.host;

pub const callWithParcel = parcel.callWithParcel;

/// Once in a runtime, whichever language comes first. The host has set the heap's options.
/// Gives the address of the list of temporaries.
pub fn startRuntime(_: Value, _: Value, _: Value) Value {
    rt.gc.start();
    rt.jobs.addVariable(&rt.state.lifetimes.finalizing_in);

    roots.no_values = rt.Values.create(0);
    roots.no_links = rt.Bytes.create(@sizeOf(u32));
    roots.no_entries = rt.Map.create();
    roots.empty_shape = rt.Shape.createEmpty();
    roots.dictionary_shape = rt.Shape.createForDictionaries();
    roots.no_delegate = rt.Table.createNoDelegate();
    roots.kept = rt.List.create(0);
    roots.temporaries = rt.List.create(16);
    _ = rt.transfer.setAside();
    @import("string.zig").start();
    return Value.int(@intFromPtr(roots.temporaries));
}

/// Keeps a value alive until the host shortens the list of temporaries.
pub noinline fn hold(value: Value, _: Value, _: Value) Value {
    if (value.isObject()) roots.temporaries.append(value);
    return value;
}

inline fn held(object: anytype) Value {
    return hold(Value.of(object), .nil, .nil);
}

/// Keeps a value alive until another is given the same number.
pub fn keep(id: Value, value: Value, _: Value) Value {
    while (roots.kept.length <= id.payload()) roots.kept.append(.nil);
    roots.kept.items()[id.payload()] = value;
    return value;
}

pub fn collect(_: Value, _: Value, _: Value) Value {
    rt.gc.collectAll();
    if (@import("string.zig").shrinkTable()) rt.gc.collectAll();
    @import("pages.zig").trim(0);
    return .nil;
}

pub fn bytesInUse(_: Value, _: Value, _: Value) Value {
    return Value.int(@intCast(rt.gc.bytesInUse()));
}

pub fn reserveValues(count: Value, _: Value, _: Value) Value {
    rt.transfer.reserve(count.payload());
    return .nil;
}

pub fn blankString(length: Value, _: Value, _: Value) Value {
    return held(rt.String.blank(rt.heap.bytesFor(length.bits(), 1)));
}

pub fn finishString(blank: Value, _: Value, _: Value) Value {
    return held(blank.as(rt.String).finish());
}

/// It takes the integer's own bits.
pub fn boxInteger(bits: i64, _: Value, _: Value) Value {
    return hold(rt.Integer.box(bits), .nil, .nil);
}

pub fn newList(_: Value, _: Value, _: Value) Value {
    return held(rt.List.create(0));
}

pub fn newMap(_: Value, _: Value, _: Value) Value {
    return held(rt.Map.create());
}

pub fn newTable(_: Value, _: Value, _: Value) Value {
    return held(rt.Table.create());
}

/// Adds transfer values: items to a list, or keys and values in turn to a map or a table.
pub fn addAll(collection: Value, count: Value, _: Value) Value {
    const values = rt.transfer.values()[0..count.payload()];
    if (collection.to(rt.List)) |list| list.appendSlice(values) else parcel.putAll(collection, values);
    return collection;
}

/// A list of its keys and values in turn, or `nil` for a table that has a delegate and so is more than data.
pub fn flattenTable(value: Value, _: Value, _: Value) Value {
    const table = value.as(rt.Table);
    return if (table.hasDelegate()) .nil else tableEntries(value, .nil, .nil);
}

pub fn tableEntries(table: Value, _: Value, _: Value) Value {
    const list = rt.List.create(0);
    var position: u32 = 0;
    while (table.as(rt.Table).nextFrom(position)) |entry| : (position = entry.next) {
        list.append(entry.key);
        list.append(entry.value);
    }
    return held(list);
}

pub fn instantiate(prototype: Value, variables: Value, id: Value) Value {
    return held(rt.Unit.instantiate(@ptrFromInt(prototype.payload()), variables.as(rt.Map), id.payload()));
}

/// A guess at what the host holds for one of its objects, so that they do not pile up between collections.
const host_object_bytes = 256;

pub fn newHostObject(id: Value, type_number: Value, _: Value) Value {
    rt.gc.charge(host_object_bytes);
    const object = rt.Host.create(id.payload());
    object.type_number = type_number.payload();
    return held(object);
}

pub fn newHostFunction(object: Value, _: Value, _: Value) Value {
    return held(rt.Function.native(&callHost, &.{object}));
}

fn callHost(call: rt.Call) Value {
    const function = call.function();
    _ = call.spill();
    rt.gc.collectIfOwed();
    rt.gc.keepWithinLimit();
    parcel.pack(rt.transfer.values(), call.count);
    return rt.transfer.gathered(parcel.unpack(rt.host.callFunction(function.captures()[0].as(rt.Host).id, call.count)));
}

/// A function that raises `message`.
pub fn newFailure(message: Value, _: Value, _: Value) Value {
    return held(rt.Function.native(&raiseCapture, &.{message}));
}

fn raiseCapture(call: rt.Call) Value {
    rt.errors.raise(call.function().captures()[0]);
}
