extern "host" fn twice(number: i32) i32;

pub fn fourTimes(number: i32) i32 {
    return twice(twice(number));
}
