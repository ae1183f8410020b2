//! The finite field of q elements, as tables.

/// The largest q. Its plane has four million points.
pub const MAX_FIELD: u32 = 2048;

/// The prime of which `q` is a power.
fn prime_of(q: u32) -> Option<u32> {
    let prime = (2..=q).find(|&factor| q.is_multiple_of(factor))?;
    (prime.pow(q.ilog(prime)) == q).then_some(prime)
}

/// Whether a field of `q` elements exists.
pub fn is_prime_power(q: u32) -> bool {
    prime_of(q).is_some()
}

/// An element is a polynomial over GF(p), written as a number in base p.
#[derive(Debug)]
pub struct Field {
    q: usize,
    sums: Vec<u16>,
    products: Vec<u16>,
    negatives: Vec<u16>,
    inverses: Vec<u16>,
    powers: Vec<u16>,
}

impl Field {
    pub fn new(q: u32) -> Self {
        let (p, q) = (prime_of(q).expect("a prime power") as usize, q as usize);
        let mut sums = vec![0u16; q * q];
        for (x, y) in (0..q).flat_map(|x| (0..q).map(move |y| (x, y))) {
            sums[x * q + y] = ((x + y) % p) as u16 + sums[x / p * q + y / p] * p as u16;
        }
        let add = |x: usize, y: usize| sums[x * q + y] as usize;
        // The powers of X when X^k = `rule`. They run through all of the field exactly if that polynomial is primitive.
        let powers_under = |rule: usize| {
            let multiples: Vec<usize> = std::iter::successors(Some(0), |&sum| Some(add(sum, rule)))
                .take(p)
                .collect();
            let times_x = |&power: &usize| Some(add(power * p % q, multiples[power * p / q]));
            let powers: Vec<usize> = std::iter::successors(Some(1), times_x).take(q).collect();
            (powers[1..].iter().position(|&power| power == 1) == Some(q - 2)).then_some(powers)
        };
        let powers = (1..q)
            .find_map(powers_under)
            .expect("a primitive polynomial exists");
        let (mut products, mut inverses) = (vec![0u16; q * q], vec![0u16; q]);
        for i in 0..q - 1 {
            inverses[powers[i]] = powers[q - 1 - i] as u16;
            (0..q - 1).for_each(|j| {
                products[powers[i] * q + powers[j]] = powers[(i + j) % (q - 1)] as u16
            });
        }
        let negatives = products[(p - 1) * q..][..q].to_vec();
        Self {
            q,
            sums,
            products,
            negatives,
            inverses,
            powers: powers[..q - 1].iter().map(|&power| power as u16).collect(),
        }
    }

    pub fn elements(&self) -> std::ops::Range<u16> {
        0..self.q as u16
    }

    /// A fixed primitive element, raised to `exponent`.
    pub fn primitive_power(&self, exponent: usize) -> u16 {
        self.powers[exponent % self.powers.len()]
    }

    pub fn sum(&self, x: u16, y: u16) -> u16 {
        self.plus(x)[y as usize]
    }

    pub fn product(&self, x: u16, y: u16) -> u16 {
        self.times(x)[y as usize]
    }

    /// x + y for each y.
    pub fn plus(&self, x: u16) -> &[u16] {
        &self.sums[x as usize * self.q..][..self.q]
    }

    /// x · y for each y.
    pub fn times(&self, x: u16) -> &[u16] {
        &self.products[x as usize * self.q..][..self.q]
    }

    pub fn minus(&self, x: u16, y: u16) -> u16 {
        self.plus(x)[self.negatives[y as usize] as usize]
    }

    /// x / y, or 0 if y is.
    pub fn over(&self, x: u16, y: u16) -> u16 {
        self.times(x)[self.inverses[y as usize] as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_small_prime_power_gives_a_field() {
        let sizes: Vec<u32> = (0..=32).filter(|&q| is_prime_power(q)).collect();
        assert_eq!(
            sizes,
            [
                2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19, 23, 25, 27, 29, 31, 32
            ]
        );
        for q in sizes.into_iter().chain([81, 121]) {
            let (field, elements) = (Field::new(q), 0..q as u16);
            let (add, multiply) = (
                |x, y: u16| field.plus(x)[y as usize],
                |x, y: u16| field.times(x)[y as usize],
            );
            for (x, y) in elements
                .clone()
                .flat_map(|x| elements.clone().map(move |y| (x, y)))
            {
                assert_eq!(add(field.minus(x, y), y), x);
                assert!(y == 0 || multiply(field.over(x, y), y) == x);
                assert!(
                    elements
                        .clone()
                        .all(|z| multiply(x, add(y, z)) == add(multiply(x, y), multiply(x, z)))
                );
            }
        }
    }
}
