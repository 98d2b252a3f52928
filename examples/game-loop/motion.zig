/// Moves by at most `step`, and never past the target.
pub fn approach(from: f64, target: f64, step: f64) f64 {
    return from + @max(-step, @min(step, target - from));
}
