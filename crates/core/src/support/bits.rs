//! Rows of bits that fit in vector registers.

/// A row that straddles two cache lines is slow to store.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

#[inline(always)]
pub fn combine<const W: usize>(
    mut left: [u64; W],
    right: [u64; W],
    rule: impl Fn(u64, u64) -> u64,
) -> [u64; W] {
    (0..W).for_each(|word| left[word] = rule(left[word], right[word]));
    left
}

#[inline(always)]
pub fn union<const W: usize>(left: [u64; W], right: [u64; W]) -> [u64; W] {
    combine(left, right, |left, right| left | right)
}

#[inline(always)]
pub fn both<const W: usize>(left: [u64; W], right: [u64; W]) -> [u64; W] {
    combine(left, right, |left, right| left & right)
}

#[inline(always)]
pub fn without<const W: usize>(left: [u64; W], right: [u64; W]) -> [u64; W] {
    combine(left, right, |left, right| left & !right)
}

#[inline(always)]
pub fn is_empty<const W: usize>(row: [u64; W]) -> bool {
    row.iter().fold(0, |all, word| all | word) == 0
}

#[inline(always)]
pub fn count<const W: usize>(row: [u64; W]) -> u64 {
    row.iter().map(|word| u64::from(word.count_ones())).sum()
}

/// A full adder: adds two rows to a binary digit of each lane, and returns what it carries.
#[inline(always)]
fn carry<const W: usize>(digit: &mut [u64; W], left: [u64; W], right: [u64; W]) -> [u64; W] {
    let before = *digit;
    *digit = std::array::from_fn(|word| before[word] ^ left[word] ^ right[word]);
    std::array::from_fn(|word| {
        before[word] & left[word] | (before[word] | left[word]) & right[word]
    })
}

/// Adds eight rows to the binary digits of each lane, of which there are at least three.
#[inline(always)]
pub fn add_eight<const W: usize>(digits: &mut [[u64; W]], row: impl Fn(usize) -> [u64; W]) {
    let (low, high) = digits.split_first_chunk_mut().expect("three digits");
    let [mut ones, mut twos, mut fours] = *low;
    let left = carry(&mut ones, row(0), row(1));
    let first_half = carry(&mut twos, left, carry(&mut ones, row(2), row(3)));
    let left = carry(&mut ones, row(4), row(5));
    let second_half = carry(&mut twos, left, carry(&mut ones, row(6), row(7)));
    let mut rest = carry(&mut fours, first_half, second_half);
    *low = [ones, twos, fours];
    for digit in high {
        rest = carry(digit, rest, [0; W]);
    }
}
