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

/// Each prime that divides the number, with its highest power that does.
pub fn prime_powers(mut number: u32) -> Vec<(u32, u32)> {
    let mut found = Vec::new();
    for prime in 2..=number.isqrt() {
        let mut part = 1;
        while number.is_multiple_of(prime) {
            (number, part) = (number / prime, part * prime);
        }
        found.extend((part > 1).then_some((prime, part)));
    }
    found.extend((number > 1).then_some((number, number)));
    found
}

pub fn power(base: u32, mut exponent: u32, modulus: u32) -> u32 {
    let (mut square, modulus) = (u64::from(base), u64::from(modulus));
    let mut result = 1 % modulus;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = result * square % modulus;
        }
        (square, exponent) = (square * square % modulus, exponent / 2);
    }
    result as u32
}

/// Every r with r^exponent ≡ 1, in ascending order. They are put together from those modulo each prime power.
pub fn roots_of_unity(exponent: u32, modulus: u32) -> Vec<u32> {
    let (mut roots, mut so_far) = (vec![0], 1);
    for (prime, part) in prime_powers(modulus) {
        let units = part / prime * (prime - 1);
        let count = gcd(units, exponent);
        // Modulo a power of an odd prime, the units form a cyclic group.
        let is_primitive = |&root: &u32| {
            let mut primes = prime_powers(count).into_iter();
            root % prime != 0 && primes.all(|(factor, _)| power(root, count / factor, part) != 1)
        };
        let own: Vec<u32> = match prime {
            2 => Vec::from_iter((1..part).filter(|&root| power(root, exponent, part) == 1)),
            _ => {
                let mut some = (1..part).map(|unit| power(unit, units / count, part));
                let root = some
                    .find(is_primitive)
                    .expect("a cyclic group has a generator");
                (0..count).map(|index| power(root, index, part)).collect()
            }
        };
        let inverse = u64::from(power(so_far, units - 1, part));
        let joined = |known: u32, own: u32| {
            let steps = u64::from(own + part - known % part) * inverse % u64::from(part);
            known + so_far * steps as u32
        };
        let pairs = roots
            .iter()
            .flat_map(|&known| own.iter().map(move |&own| (known, own)));
        roots = pairs.map(|(known, own)| joined(known, own)).collect();
        so_far *= part;
    }
    roots.sort_unstable();
    roots
}
