//! Replacing code under objects that stay. packages/embed/reload drives it, and docs/reload.md says what users see.

const rt = @import("runtime.zig");
const Function = rt.Function;
const Page = @import("pages.zig").Page;
const Unit = rt.Unit;
const Value = rt.Value;

/// Makes `old` behave as `new` from now on. It keeps its captures, which calls that are under way still read.
fn replace(old: *Function, new: *Function) void {
    if (readsSameCaptures(old, new)) {
        old.code = new.code;
        old.anchor = new.anchor;
    } else {
        old.anchor = Unit.holding(Value.of(new), Unit.at(new.anchor).variables).ownAnchor();
        old.code = &callSuccessor;
    }
    old.prototype = new.prototype;
}

fn readsSameCaptures(old: *Function, new: *Function) bool {
    if (new.header.count > old.header.count) return false;

    for (0..new.header.count) |index| {
        if (old.captures()[index] != new.captures()[index]) return false;
    }
    return true;
}

fn callSuccessor(call: rt.Call) Value {
    return Unit.at(call.function().anchor).held.as(Function).forward(call);
}

/// Finds the objects of one kind, also those that have died since the last collection. Nothing may be allocated meanwhile.
fn Walk(comptime T: type) type {
    return struct {
        page: ?*Page,
        at: usize = 0,

        fn start() @This() {
            return .{ .page = rt.state.heap.pages };
        }

        fn next(self: *@This()) ?*T {
            while (self.page) |page| {
                self.at = if (self.at == 0) page.start() else self.at + page.cell_bytes;
                const can_hold = T != Unit or page.cell_bytes == rt.heap.roundUp(@sizeOf(Unit));
                if (!can_hold or self.at >= page.used) {
                    self.page = page.next;
                    self.at = 0;
                } else if (@as(*rt.heap.Header, @ptrFromInt(self.at)).kind == T.kind) {
                    return @ptrFromInt(self.at);
                }
            }
            return null;
        }
    };
}

/// Counts the units that have run and their chains of cases. With a list that has room for them, it moves them there.
fn takeCases(into: ?*rt.List) u32 {
    var count: u32 = 0;
    var units = Walk(Unit).start();
    while (units.next()) |unit| {
        if (unit.linkages == null) continue;
        count += 1;
        if (into) |list| list.append(Value.of(unit));

        var next = unit.linkages;
        while (next) |linkage| : (next = linkage.next) {
            for (linkage.sites()) |*site| {
                if (@intFromPtr(site.first) == @intFromPtr(site)) continue;
                count += 1;

                const list = into orelse continue;
                list.append(Value.of(site.first));
                site.first = @ptrFromInt(@intFromPtr(site));
                site.case_count = 0;
            }
        }
    }
    return count;
}

pub const intrinsics = struct {
    /// Gives the function that a definition stands for: the one that it made before, if any, with the new code.
    pub noinline fn redefine(before: Value, new: Value) Value {
        const old = before.to(Function) orelse return new;
        if (old.isNative()) return new;

        replace(old, new.as(Function));
        return before;
    }
};

pub const host = struct {
    /// Every closure of guest code.
    pub fn allClosures(_: Value, _: Value, _: Value) Value {
        var count: u32 = 0;
        var counting = Walk(Function).start();
        while (counting.next()) |_| count += 1;

        const list = rt.List.create(count);
        var functions = Walk(Function).start();
        while (functions.next()) |function| {
            if (function.anchor != 0) list.append(Value.of(function));
        }
        return rt.entries.hold(Value.of(list), .nil, .nil);
    }

    /// Empties every site. Specialised code has the addresses of what they held, so for a number this gives a unit
    /// that keeps all that alive, and whose death is reported under that number.
    pub fn forgetCases(id: Value, _: Value, _: Value) Value {
        const list = rt.List.create(takeCases(null));
        _ = takeCases(list);
        rt.state.revision +%= 1;
        if (id == .nil) return .nil;

        const keeper = Unit.holding(Value.of(list), rt.state.roots.no_entries);
        keeper.id = id.payload();
        rt.lifetimes.reportDeath(Value.of(keeper));
        return rt.entries.hold(Value.of(keeper), .nil, .nil);
    }

    pub fn anchorOf(keeper: Value, _: Value, _: Value) Value {
        return Value.int(keeper.as(Unit).ownAnchor());
    }

    /// The cell of a name in a map of variables, which holds `value` if it is new.
    pub fn defineVariable(variables: Value, name: Value, value: Value) Value {
        const is_new = variables.as(rt.Map).get(name) == .absent;
        const cell = Unit.cellIn(variables.as(rt.Map), name);
        if (is_new) cell.value = value;
        return Value.of(cell);
    }
};
