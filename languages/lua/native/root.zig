//! The root of Lua's image.

const rt = @import("runtime");
const core = @import("core.zig");
const lua = @import("lua.zig");
const Value = rt.Value;

pub const services = rt.services;
pub const operations = core.operations;
pub const calls = core.calls;
pub const intrinsics = core.intrinsics;
pub const closeFiber = @import("library/coroutine.zig").closeFiber;

pub const host = struct {
    pub usingnamespace rt.entries;
    pub usingnamespace core.host;
    pub usingnamespace @import("host_calls.zig");
    pub usingnamespace @import("host_types.zig");

    pub fn start(_: Value, _: Value, _: Value) Value {
        core.start();
        provide("_G", @import("library/base.zig").open());
        lua.addFunctions(lua.globals(), @import("library/loading.zig").functions);
        provide("package", @import("library/package.zig").open());
        provide("coroutine", @import("library/coroutine.zig").open());
        provide("table", @import("library/table.zig").open());
        provide("io", @import("library/io.zig").open());
        provide("os", @import("library/os.zig").open());
        provide("string", @import("library/string.zig").open());
        provide("math", @import("library/math.zig").open());
        provide("utf8", @import("library/utf8.zig").open());
        provide("debug", @import("library/debug.zig").open());
        return .nil;
    }
};

noinline fn provide(name: []const u8, library: *rt.Table) void {
    lua.setField(lua.loaded(), name, Value.of(library));
    lua.setField(lua.globals(), name, Value.of(library));
}
