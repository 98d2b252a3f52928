//! What a language's native code builds on. docs/managed.md describes the whole.

pub const layout = @import("layout");

const compiler = @import("compiler.zig");
pub const fixed = compiler.fixed;
pub const poll = compiler.poll;
pub const pollFor = compiler.pollFor;
pub const rare = compiler.rare;
pub const work = @import("work.zig");

pub const Value = @import("value.zig").Value;
pub const Kind = @import("value.zig").Kind;
pub const state = @import("state.zig").state;
pub const heap = @import("heap.zig");
pub const gc = @import("gc.zig");
pub const lifetimes = @import("lifetimes.zig");

const storage = @import("storage.zig");
pub const copyBytes = storage.copyBytes;
pub const Bytes = storage.Bytes;
pub const Cell = storage.Cell;
pub const Values = storage.Values;
pub const Integer = @import("integer.zig").Integer;
pub const String = @import("string.zig").String;
pub const Builder = @import("builder.zig").Builder;
pub const numbers = @import("numbers.zig");
pub const utf8 = @import("utf8.zig");
pub const List = @import("list.zig").List;
pub const Map = @import("map.zig").Map;
pub const Shape = @import("shape.zig").Shape;
pub const Table = @import("table.zig").Table;
pub const Class = @import("class.zig").Class;
pub const Record = @import("class.zig").Record;
pub const Unit = @import("unit.zig").Unit;
pub const Host = host.Host;

const function = @import("function.zig");
pub const Call = function.Call;
pub const Function = function.Function;
pub const Prototype = function.Prototype;
pub const transfer = @import("transfer.zig");

pub const Site = @import("site.zig").Site;
pub const Case = @import("site.zig").Case;
pub const cases = @import("cases.zig");

pub const forwarders = @import("forwarders.zig");
pub const frames = @import("frames.zig");
pub const errors = @import("errors.zig");
pub const fiber = @import("fiber.zig");
pub const Fiber = fiber.Fiber;
pub const jobs = @import("jobs.zig");

pub const host = @import("host.zig");
pub const host_types = @import("host_types.zig");
pub const files = @import("files.zig");
pub const services = @import("services.zig");
pub const revision = @import("revision.zig");
pub const entries = @import("entries.zig");

/// Raises a string. `Builder.print` says what the format may hold.
pub noinline fn fail(comptime format: []const u8, args: anytype) noreturn {
    var message = Builder{};
    message.print(format, args);
    errors.raise(message.finish());
}
