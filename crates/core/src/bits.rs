//! Rows of bits that fit in vector registers.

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
pub fn carry<const W: usize>(digit: &mut [u64; W], left: [u64; W], right: [u64; W]) -> [u64; W] {
    let before = *digit;
    *digit = std::array::from_fn(|word| before[word] ^ left[word] ^ right[word]);
    std::array::from_fn(|word| {
        before[word] & left[word] | (before[word] | left[word]) & right[word]
    })
}

/// Adds eight rows to the three lowest digits of each lane, and returns what they carry.
#[inline(always)]
pub fn add_eight<const W: usize>(
    [ones, twos, fours]: &mut [[u64; W]; 3],
    row: impl Fn(usize) -> [u64; W],
) -> [u64; W] {
    let (low, high) = (carry(ones, row(0), row(1)), carry(ones, row(2), row(3)));
    let first_half = carry(twos, low, high);
    let (low, high) = (carry(ones, row(4), row(5)), carry(ones, row(6), row(7)));
    carry(fours, first_half, carry(twos, low, high))
}
