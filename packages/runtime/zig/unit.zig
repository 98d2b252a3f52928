//! Compiled code, as the collector sees it.

const rt = @import("runtime.zig");
const Pending = rt.layout.Pending;
const Value = rt.Value;

/// Roughly what the host holds for the smallest chunk, so that making many of them brings on a collection.
const host_bytes = 32 * 1024;

/// Stands for a chunk. Its closures and frames keep it alive, and when it dies the host unloads the code.
pub const Unit = extern struct {
    pub const kind = rt.Kind.unit;

    header: rt.heap.Header,
    /// The host's number for the chunk.
    id: u32,
    /// The module's variables: cells, by name.
    variables: *rt.Map,
    /// Those of its functions that have run.
    linkages: ?*Linkage,
    /// Only in one made by `holding`: the word that its anchor points to, and what it holds.
    own: ?*Unit,
    held: Value,

    /// One with no code, through which an anchor keeps any value alive.
    pub fn holding(value: Value, variables: *rt.Map) *Unit {
        const self = rt.heap.create(Unit, 0, 0);
        self.variables = variables;
        self.own = self;
        self.held = value;
        return self;
    }

    pub fn ownAnchor(self: *Unit) usize {
        return @intFromPtr(&self.own);
    }

    /// Gives a closure of the chunk's top level.
    pub fn instantiate(top_level: *const rt.Prototype, variables: *rt.Map, id: u32) *rt.Function {
        const function = rt.Function.create(top_level, 0);
        const self = rt.heap.create(Unit, 0, 0);
        self.id = id;
        self.variables = variables;
        @as(**Unit, @ptrFromInt(top_level.anchor)).* = self;
        rt.lifetimes.reportDeath(Value.of(self));
        rt.gc.charge(host_bytes);
        return function;
    }

    pub inline fn at(anchor: usize) *Unit {
        return @as(*const *Unit, @ptrFromInt(anchor)).*;
    }

    /// A module's variable, made as `nil` if it is new.
    pub fn cellIn(variables: *rt.Map, name: Value) *rt.Cell {
        if (variables.get(name).to(rt.Cell)) |cell| return cell;

        const cell = rt.Cell.create(.nil);
        variables.put(name, Value.of(cell));
        return cell;
    }

    pub fn trace(self: *Unit) void {
        rt.gc.markObject(self.variables);
        rt.gc.mark(self.held);

        var next = self.linkages;
        while (next) |linkage| : (next = linkage.next) {
            rt.gc.markAll(linkage.constants());
            for (linkage.sites()) |*site| site.trace();
        }
    }
};

pub const Linkage = extern struct {
    is_linked: u32,
    anchor: usize,
    next: ?*Linkage,
    constant_count: u32,
    site_count: u32,
    padding: u32,

    /// Turns descriptions into values. It changes nothing until all are made, in case memory runs out on the way.
    pub fn link(self: *Linkage) void {
        rt.gc.keepWithinLimit();
        const unit = Unit.at(self.anchor);
        const made = rt.Values.create(self.constant_count + self.site_count).items();
        for (self.constants(), 0..) |pending, index| made[index] = resolve(pending, unit);
        for (self.sites(), self.constant_count..) |*site, index| made[index] = resolve(site.key, unit);

        for (self.constants(), 0..) |*constant, index| constant.* = made[index];
        for (self.sites(), self.constant_count..) |*site, index| site.key = made[index];
        self.next = unit.linkages;
        unit.linkages = self;
        self.is_linked = 1;
    }

    fn constants(self: *Linkage) []Value {
        return rt.heap.after(Value, self)[0..self.constant_count];
    }

    pub fn sites(self: *Linkage) []rt.Site {
        return @as([*]rt.Site, @ptrCast(rt.heap.after(Value, self) + self.constant_count))[0..self.site_count];
    }
};

fn resolve(pending: Value, unit: *Unit) Value {
    if (pending.tag() & 3 == Pending.none) return .nil;

    const text = @as([*]const u8, @ptrFromInt(pending.payload()))[0 .. pending.tag() >> 2];
    return switch (pending.tag() & 3) {
        Pending.string => rt.String.from(text),
        Pending.variable => Value.of(Unit.cellIn(unit.variables, rt.String.from(text))),
        else => rt.Integer.box(@as(*align(1) const i64, @ptrCast(text.ptr)).*),
    };
}

comptime {
    @import("compiler.zig").expectLayout(Linkage, rt.layout.Layout.Linkage);
}
