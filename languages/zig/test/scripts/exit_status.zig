pub fn main() !u8 {
    return 3; // expect exit: 3
}
