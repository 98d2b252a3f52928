//! The primitives of System.

const rt = @import("runtime");
const Value = rt.Value;

const standard_output = 1;

extern "system" fn write(stream: i32, bytes: [*]const u8, length: usize) void;
extern "system" fn monotonic() f64;

var started_at: f64 = 0;

pub fn start() void {
    started_at = monotonic();
}

pub const statics = struct {
    pub fn clock() f64 {
        return (monotonic() - started_at) / 1000;
    }

    pub fn @"gc()"() void {
        rt.gc.collectForGuest();
    }
};

/// Wren prints a string as far as its first NUL.
fn textOf(value: Value) []const u8 {
    const string = value.to(rt.String) orelse return "[invalid toString]";
    return string.slice()[0 .. string.indexOf("\x00", 0) orelse string.length];
}

fn output(text: []const u8) void {
    write(standard_output, text.ptr, text.len);
}

pub const intrinsics = struct {
    pub noinline fn writeText(value: Value) Value {
        output(textOf(value));
        return .nil;
    }

    /// In one piece, so that a host's `stdout` function gets whole lines.
    pub noinline fn writeLine(value: Value) Value {
        var line = rt.Builder{};
        line.print("{}\n", .{textOf(value)});
        output(line.slice());
        return .nil;
    }
};
