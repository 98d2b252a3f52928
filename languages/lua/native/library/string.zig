//! The library `string`, and the metatable of strings.

const rt = @import("runtime");
const lua = @import("../lua.zig");
const arguments = @import("arguments.zig");
const Call = rt.Call;
const String = rt.String;
const Value = rt.Value;

pub fn open() *rt.Table {
    const library = lua.newLibrary(functions);
    const metatable = lua.newLibrary(metamethods);
    lua.setField(metatable, "__index", Value.of(library));
    lua.setStringMetatable(metatable);
    @import("pattern_steps.zig").start();
    return library;
}

const max_length = 0x7fff_ffff;

const functions = struct {
    pub const find = @import("search.zig").find;
    pub const match = @import("search.zig").match;
    pub const gmatch = @import("search.zig").gmatch;
    pub const gsub = @import("replace.zig").gsub;
    pub const format = @import("format.zig").format;
    pub const pack = @import("pack.zig").pack;
    pub const packsize = @import("pack.zig").packsize;
    pub const unpack = @import("pack.zig").unpack;

    pub fn len(call: Call) Value {
        return Value.int(lua.checkString(call, 0).slice().len);
    }

    pub fn sub(call: Call) Value {
        const text = lua.checkString(call, 0).slice();
        const start = arguments.startOf(lua.checkInteger(call, 1), text.len);
        const end = arguments.endOf(lua.optInteger(call, 2, -1), text.len);

        if (end == start + 1) return Value.of(String.ofByte(text[start]));
        return copyOf(text[@min(start, end)..end]);
    }

    pub fn byte(call: Call) Value {
        const text = lua.checkString(call, 0).slice();
        const first = lua.optInteger(call, 1, 1);
        const last = lua.optInteger(call, 2, first);
        if (first == last and @as(u64, @bitCast(first -% 1)) < text.len) return Value.int(text[@intCast(first - 1)]);

        rt.rare();
        return bytesBetween(text, first, last);
    }

    pub fn char(call: Call) Value {
        if (call.count == 1 and call.a.bits() <= 0xff) return Value.of(String.ofByte(@intCast(call.a.bits())));

        rt.rare();
        return fromBytes(call);
    }

    pub noinline fn lower(call: Call) Value {
        return flipCase(lua.checkString(call, 0).slice(), 'A');
    }

    pub noinline fn upper(call: Call) Value {
        return flipCase(lua.checkString(call, 0).slice(), 'a');
    }

    pub noinline fn reverse(call: Call) Value {
        const text = lua.checkString(call, 0).slice();
        const result = String.blank(text.len);
        var done: u32 = 0;
        while (done < text.len) {
            const end = rt.work.nextPiece(done, text.len);
            for (text[done..end], done + 1..) |each, from_end| result.bytes()[text.len - from_end] = each;
            done = end;
        }
        return Value.of(result.finish());
    }

    pub noinline fn rep(call: Call) Value {
        const text = lua.checkString(call, 0).slice();
        const count = lua.checkInteger(call, 1);
        const separator = if (lua.optString(call, 2)) |given| given.slice() else "";

        const unit = text.len + separator.len;
        if (count <= 0 or unit == 0) return String.from("");
        if (count > max_length / unit) lua.fail("resulting string too large", .{});
        return repeated(text, separator, @as(u32, @intCast(count)) * unit - separator.len);
    }

    pub noinline fn dump(call: Call) Value {
        if (!call.a.is(rt.Function)) lua.typeError(call, 0, "function");
        lua.fail("unable to dump given function (binary chunks are not supported)", .{});
    }
};

pub noinline fn copyOf(text: []const u8) Value {
    return String.from(text);
}

noinline fn bytesBetween(text: []const u8, first: i64, last: i64) Value {
    const end = arguments.endOf(last, text.len);
    const bytes = text[@min(arguments.startOf(first, text.len), end)..end];
    if (bytes.len >= arguments.max_results) lua.fail("stack overflow (string slice too long)", .{});

    rt.pollFor(bytes.len * @sizeOf(Value));
    rt.transfer.reserve(bytes.len);
    for (bytes, rt.transfer.values()[0..bytes.len]) |each, *result| result.* = Value.int(each);
    return rt.transfer.gathered(bytes.len);
}

noinline fn fromBytes(call: Call) Value {
    const result = String.blank(call.count);
    for (0..call.count) |index| {
        const code = lua.checkInteger(call, index);
        if (code < 0 or code > 0xff) lua.argError(call, index, "value out of range", .{});
        result.bytes()[index] = @intCast(code);
    }

    rt.pollFor(call.count * @sizeOf(Value));
    return Value.of(result.finish());
}

/// Changes the case of the 26 letters from `first`.
fn flipCase(text: []const u8, first: u8) Value {
    const result = String.blank(text.len);
    var done: u32 = 0;
    while (done < text.len) {
        const end = rt.work.nextPiece(done, text.len);
        for (text[done..end], result.bytes()[done..end]) |each, *into| into.* = if (each -% first < 26) each ^ 0x20 else each;
        done = end;
    }
    return Value.of(result.finish());
}

/// What has been filled is copied after itself, in pieces small enough to meet a deadline between them.
fn repeated(text: []const u8, separator: []const u8, length: u32) Value {
    const max_piece = 1 << 20;
    const result = String.blank(length);
    const bytes = result.bytes();
    rt.copyBytes(bytes, text);
    if (length == text.len) return Value.of(result.finish());

    rt.copyBytes(bytes + text.len, separator);
    var filled = text.len + separator.len;
    var piece = filled;
    while (filled < length) {
        const count = @min(piece, length - filled);
        @memcpy(bytes + filled, bytes[0..count]);
        filled += count;
        if (piece < max_piece) piece = filled;
        rt.pollFor(count);
    }
    return Value.of(result.finish());
}

/// It is these that turn strings into numbers in arithmetic.
const metamethods = struct {
    pub const __add = coercing("+", "add");
    pub const __sub = coercing("-", "sub");
    pub const __mul = coercing("*", "mul");
    pub const __mod = coercing("%", "mod");
    pub const __pow = coercing("^", "pow");
    pub const __div = coercing("/", "div");
    pub const __idiv = coercing("//", "idiv");
    pub const __unm = coercing("unary-", "unm");
};

fn coercing(comptime operator: []const u8, comptime event: []const u8) fn (Call) Value {
    return struct {
        noinline fn run(call: Call) Value {
            if (lua.toNumber(call.a)) |left| {
                if (lua.toNumber(call.b)) |right| return lua.arithmetic(operator, left, right);
            }

            const method: Value = if (call.b.is(String)) .nil else lua.metafield(call.b, "__" ++ event);
            if (method != .nil) return lua.call1(method, .{ call.a, call.b });
            lua.fail("attempt to " ++ event ++ " a '{}' with a '{}'", .{ lua.typeName(call.a), lua.typeName(call.b) });
        }
    }.run;
}
