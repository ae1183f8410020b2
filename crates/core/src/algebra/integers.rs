//! Divisibility.

pub fn gcd(x: u32, y: u32) -> u32 {
    if y == 0 { x } else { gcd(y, x % y) }
}

/// In ascending order.
pub fn divisors(number: u32) -> Vec<u32> {
    let small = (1..=number.isqrt()).filter(|&factor| number.is_multiple_of(factor));
    let mut all: Vec<u32> = small.flat_map(|factor| [factor, number / factor]).collect();
    all.sort_unstable();
    all.dedup();
    all
}
