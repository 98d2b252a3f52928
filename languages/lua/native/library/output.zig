//! `print` and `warn`. Each line is one call of the host.

const std = @import("std");
const rt = @import("runtime");
const lua = @import("../lua.zig");
const text = @import("../text.zig");
const Call = rt.Call;
const Value = rt.Value;

const standard_output = 1;
const standard_error = 2;

extern "system" fn write(stream: i32, bytes: [*]const u8, length: usize) void;

var shows_warnings = false;

pub fn addWarning(message: []const u8) void {
    if (!shows_warnings) return;

    var line = rt.Builder{};
    line.print("Lua warning: {}\n", .{message});
    write(standard_error, line.bytes, line.length);
}

pub const functions = struct {
    pub fn print(call: Call) Value {
        const values = call.rest(0).slice();
        var buffer: [text.buffer_bytes]u8 = undefined;
        var line = rt.Builder{ .bytes = &buffer, .capacity = buffer.len };

        rt.work.spend(values.len);
        for (values, 0..) |value, index| {
            // The metamethod may print, or fail, after what comes before it.
            const has_handler = lua.metafield(value, "__tostring") != .nil;
            if (has_handler and line.length > 0) {
                write(standard_output, line.bytes, line.length);
                line.length = 0;
            }

            if (index > 0) line.addByte('\t');
            if (has_handler) line.add(lua.toText(value).slice()) else text.addRawText(&line, value);
        }
        line.addByte('\n');
        write(standard_output, line.bytes, line.length);
        return rt.transfer.none;
    }

    pub fn warn(call: Call) Value {
        var message = rt.Builder{};
        rt.work.spend(call.count);
        for (0..@max(call.count, 1)) |index| message.add(lua.checkString(call, index).slice());

        if (call.count > 1 or !std.mem.startsWith(u8, message.slice(), "@")) {
            addWarning(message.slice());
        } else if (std.mem.eql(u8, message.slice(), "@on")) {
            shows_warnings = true;
        } else if (std.mem.eql(u8, message.slice(), "@off")) {
            shows_warnings = false;
        }
        return rt.transfer.none;
    }
};
