//! The two widths of the tables' cells.

use crate::support::cells::Integer;

/// The types of cells that cannot overflow up to a degree.
pub trait Width: Send + std::fmt::Debug + 'static {
    const MAX_DEGREE: usize;
    /// Holds 2·T2 + T1 ≤ 2d.
    type Near: Integer;
    /// Holds the sum of d `Near` cells.
    type Three: Integer;
    /// Holds 3·T2 + 2·T3 ≤ 2d² + 3d, and small negative values.
    type Cost: Integer;
}

#[derive(Debug)]
pub struct Narrow;

impl Width for Narrow {
    const MAX_DEGREE: usize = 127;
    type Near = u8;
    type Three = u16;
    type Cost = i16;
}

#[derive(Debug)]
pub struct Wide;

impl Width for Wide {
    // Past the square root of `MAX_PORTS`, so every problem fits.
    const MAX_DEGREE: usize = 16_000;
    type Near = u16;
    type Three = u32;
    type Cost = i32;
}
