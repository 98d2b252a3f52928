//! What the runtime asks of the host, and the host's own objects.

const rt = @import("runtime.zig");

pub extern "host" fn outOfMemory() noreturn;

/// These two are called during a collection, and must not call back.
pub extern "host" fn releaseUnit(id: u32) void;
pub extern "host" fn releaseObject(id: u32) void;

/// The arguments are the first `count` transfer values, and are in the parcel. Gives the length of the result's parcel.
pub extern "host" fn callFunction(id: u32, count: u32) u32;

/// Returns how many bytes it has written.
pub extern "host" fn formatFloat(number: f64, style: u32, precision: u32, out: [*]u8) u32;
pub extern "host" fn parseFloat(text: [*]const u8, length: u32) f64;

/// Stands for something that the host keeps for as long as this lives.
pub const Host = extern struct {
    pub const kind = rt.Kind.host;

    header: rt.heap.Header,
    id: u32,
    /// Of the registered type that it is an instance of, or 0.
    type_number: u32,

    pub fn create(id: u32) *Host {
        const self = rt.heap.create(Host, 0, 0);
        self.id = id;
        self.type_number = 0;
        rt.lifetimes.reportDeath(rt.Value.of(self));
        return self;
    }
};
