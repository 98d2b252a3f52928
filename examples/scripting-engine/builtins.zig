extern fn host_print(text: []const u8) void;

pub fn print(text: []const u8) void {
    host_print(text);
}
