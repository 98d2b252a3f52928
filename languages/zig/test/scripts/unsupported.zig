const unused = @cImport(@cInclude("stdio.h"));

pub fn main() void {
    _ = @frameAddress(); // expect compile error: @frameAddress is not supported
}
