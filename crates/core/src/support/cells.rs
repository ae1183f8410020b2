//! Integers of several widths behind one trait, and tables that hold one for each pair of nodes.

use bytemuck::Pod;

use crate::support::pages::Pages;

/// An integer in a table. Arithmetic goes through `i32`, which the compiler narrows again in vector loops.
pub trait Integer: Pod + Ord + Send + std::fmt::Debug {
    const MAX: Self;
    /// Wraps: an update may pass through negative values on its way.
    fn of(value: i32) -> Self;
    fn get(self) -> i32;
}

macro_rules! integers {
    ($($int:ty),*) => {$(
        impl Integer for $int {
            const MAX: Self = <$int>::MAX;

            #[inline(always)]
            fn of(value: i32) -> Self {
                value as Self
            }

            #[inline(always)]
            fn get(self) -> i32 {
                self as i32
            }
        }
    )*};
}
integers!(u8, u16, u32, i16, i32);

/// Rows are padded to a multiple of this many cells, so each starts on a cache line.
pub const LINE: usize = 64;

#[derive(Debug)]
pub struct PairTable<T> {
    cells: Pages<T>,
    stride: usize,
}

impl<T: Integer> PairTable<T> {
    pub fn zeroed(order: usize) -> Self {
        let stride = Self::stride(order);
        Self {
            cells: Pages::zeroed(order * stride),
            stride,
        }
    }

    /// An odd number of lines, so that a column does not fall into a few cache sets.
    pub fn stride(order: usize) -> usize {
        (order.div_ceil(LINE) | 1) * LINE
    }

    #[inline(always)]
    pub fn at(&self, row: u32, column: u32) -> i32 {
        self.cells[row as usize * self.stride + column as usize].get()
    }

    #[inline(always)]
    pub fn row(&self, row: u32) -> &[T] {
        &self.cells[row as usize * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: u32) -> &mut [T] {
        &mut self.cells[row as usize * self.stride..][..self.stride]
    }
}

/// Adds to a cell. Returns 1 if that made it zero, −1 if it was zero, and else 0.
#[inline(always)]
pub fn bump<T: Integer>(cell: &mut T, by: i32) -> i64 {
    let old = *cell;
    *cell = T::of(old.get().wrapping_add(by));
    i64::from(cell.get() == 0) - i64::from(old.get() == 0)
}
