//! Signatures that are put together or taken apart at run time.

const rt = @import("runtime");

pub fn ofMethod(name: []const u8, count: u32) rt.Value {
    var signature = rt.Builder{};
    signature.print("{}(", .{name});
    for (0..count) |index| signature.add(if (index == 0) "_" else ",_");
    signature.addByte(')');
    return signature.finish();
}
