//! The library `os`. A guest has no environment variables and no processes, and only the files that it is granted.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("../lua.zig");
const arguments = @import("arguments.zig");
const calendar = @import("calendar.zig");
const stream = @import("stream.zig");
const Call = rt.Call;
const Date = calendar.Date;
const String = rt.String;
const Value = rt.Value;

const system = struct {
    extern "system" fn now() f64;
    extern "system" fn monotonic() f64;
    extern "system" fn exit(status: u8) noreturn;
};

pub fn open() *rt.Table {
    return lua.newLibrary(functions);
}

const functions = struct {
    /// Time that has passed, since the processor's time would include that of the optimiser's thread.
    pub noinline fn clock(_: Call) Value {
        return Value.float(@round(system.monotonic() * 1e3) / 1e6);
    }

    pub noinline fn time(call: Call) Value {
        if (call.a == .nil) return Value.int(present());

        const fields = Value.of(lua.checkTable(call, 0));
        const year = dateField(fields, "year", null, 1900);
        const month = dateField(fields, "month", null, 1);
        const day = dateField(fields, "day", null, 0);
        const hour = dateField(fields, "hour", 12, 0);
        const minute = dateField(fields, "min", 0, 0);
        const second = dateField(fields, "sec", 0, 0);
        const summer = lua.index(fields, String.from("isdst"));

        const moment = calendar.momentOf(year, month, day, hour, minute, second, if (summer == .nil) null else summer.isTruthy());
        const normal = Date.at(moment, false) orelse lua.fail("time result cannot be represented in this installation", .{});
        setDateFields(fields, &normal);
        return rt.Integer.box(moment);
    }

    pub noinline fn date(call: Call) Value {
        var template = if (lua.optString(call, 0)) |given| given.slice() else "%c";
        const moment = if (call.b == .nil) present() else lua.checkInteger(call, 1);
        const is_universal = template.ptr[0] == '!';
        template = template[@intFromBool(is_universal)..];

        const then = Date.at(moment, is_universal) orelse lua.fail("date result cannot be represented in this installation", .{});
        if (!std.mem.eql(u8, template, "*t")) return formatDate(call, template, &then);

        const fields = Value.of(rt.Table.create());
        setDateFields(fields, &then);
        return fields;
    }

    pub noinline fn difftime(call: Call) Value {
        const later: f64 = @floatFromInt(lua.checkInteger(call, 0));
        return Value.float(later - @as(f64, @floatFromInt(lua.checkInteger(call, 1))));
    }

    pub noinline fn exit(call: Call) Value {
        const status = if (call.a.hasKind(.boolean)) @intFromBool(call.a == .no) else lua.optInteger(call, 0, 0);
        if (call.b.isTruthy()) {
            _ = @import("../closing.zig").closeDownTo(.nil, .{ .returned = .nil }, .nil);
            rt.lifetimes.finalizeAll();
        }
        system.exit(@truncate(@as(u64, @bitCast(status))));
    }

    pub noinline fn getenv(call: Call) Value {
        _ = lua.checkString(call, 0);
        return .nil;
    }

    pub noinline fn setlocale(call: Call) Value {
        const name = if (lua.optString(call, 0)) |given| given.slice() else "";
        _ = arguments.checkOption(call, 1, 0, &.{ "all", "collate", "ctype", "monetary", "numeric", "time" });

        const is_known = name.len == 0 or std.mem.eql(u8, name, "C") or std.mem.eql(u8, name, "POSIX");
        return if (is_known) String.from("C") else .nil;
    }

    /// Without a command it asks whether there is a shell.
    pub noinline fn execute(call: Call) Value {
        if (lua.optString(call, 0) == null) return .no;
        lua.fail("'execute' not supported (a script cannot start processes)", .{});
    }

    pub noinline fn remove(call: Call) Value {
        const path = lua.checkString(call, 0);
        return stream.outcome(rt.files.remove(path.slice()), path);
    }

    pub noinline fn rename(call: Call) Value {
        const from = lua.checkString(call, 0);
        return stream.outcome(rt.files.rename(from.slice(), lua.checkString(call, 1).slice()), null);
    }

    pub noinline fn tmpname(_: Call) Value {
        var path = rt.Builder{};
        const result = rt.files.createTemporary(&path);
        if (result < 0) lua.fail("unable to generate a unique filename ({})", .{stream.reason(result)});
        return path.finish();
    }
};

fn present() i64 {
    return @intFromFloat(@floor(system.now() / 1000));
}

/// C holds the field less `origin` in 32 bits.
fn dateField(fields: Value, name: []const u8, default: ?i64, origin: i64) i64 {
    const value = lua.index(fields, String.from(name));
    if (value == .nil) return default orelse lua.fail("field '{}' missing in date table", .{name});

    const number = lua.toInteger(value) orelse lua.fail("field '{}' is not an integer", .{name});
    if (number < std.math.minInt(i32) + origin or number > std.math.maxInt(i32) + origin) {
        lua.fail("field '{}' is out-of-bound", .{name});
    }
    return number;
}

fn setDateFields(fields: Value, then: *const Date) void {
    const names = [_][]const u8{ "year", "month", "day", "hour", "min", "sec", "yday", "wday" };
    const numbers = [_]i64{ then.year, then.month + 1, then.day, then.hour, then.minute, then.second, then.day_of_year + 1, then.weekday + 1 };
    for (names, numbers) |name, number| lua.setIndex(fields, String.from(name), Value.int(number));
    lua.setIndex(fields, String.from("isdst"), Value.boolean(then.isSummer()));
}

fn formatDate(call: Call, template: []const u8, then: *const Date) Value {
    var out = rt.Builder{};
    var at: u32 = 0;
    while (at < template.len) : (at += 1) {
        rt.poll();
        if (template[at] != '%') {
            out.addByte(template[at]);
            continue;
        }

        const rest = template[at..];
        at += if (isModified(rest)) 2 else 1;
        if (!then.add(&out, template.ptr[at])) lua.argError(call, 0, "invalid conversion specifier '{}'", .{rest});
    }
    return out.finish();
}

/// `%E` and `%O` ask for a locale's other forms, and "C" has none.
fn isModified(directive: []const u8) bool {
    if (directive.len < 3 or (directive[1] != 'E' and directive[1] != 'O')) return false;
    return std.mem.indexOfScalar(u8, if (directive[1] == 'E') "cCxXyY" else "deHImMSuUVwWy", directive[2]) != null;
}
