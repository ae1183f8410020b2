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
