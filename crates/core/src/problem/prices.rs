//! What cables cost, and the bill for a set of them.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub, SubAssign};

use serde::{Deserialize, Serialize};

use super::geometry::is_within;
use crate::support::wording::figure;

/// The types of cable that can be bought. A cable is of the cheapest type that reaches.
///
/// ```
/// let list = "type,max_length,price\ncopper,3,100\noptical,100,600\n";
/// let (prices, _) = fewhops_core::Prices::read(list.as_bytes())?;
/// assert_eq!(prices.bill([2.0, 2.5, 40.0]).cost, 800.0);
/// # Ok::<(), fewhops_core::PricesError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Prices {
    types: Vec<CableType>,
}

/// One row of a price list.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CableType {
    /// What the bill and the work order call it. A type that is sold in several lengths has a row for each.
    pub name: String,
    /// `None` if it comes in any length.
    pub max_length: Option<f64>,
    /// Of one cable, whatever its length.
    pub price: f64,
    /// What each unit of its length adds to that.
    pub price_per_length: f64,
}

/// Why a price list cannot be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PricesError(pub(crate) String);

/// What there is to buy.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Bill {
    /// One for each row of the price list that is used.
    pub items: Vec<BillItem>,
    /// Of all items together.
    pub cost: f64,
}

/// The cables of one type.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct BillItem {
    /// The name of the type.
    pub name: String,
    /// How many cables there are.
    pub count: usize,
    /// Of all of them together.
    pub length: f64,
    /// Likewise.
    pub cost: f64,
}

/// An amount in whole millionths, so that a sum is the same in whatever order it is added up.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Money(f64);

impl Money {
    pub const ZERO: Self = Self(0.0);

    #[inline]
    pub fn of(amount: f64) -> Self {
        // Unlike `round`, the casts need no call into the maths library.
        Self((amount * 1e6 + 0.5) as i64 as f64)
    }

    #[inline]
    pub fn amount(self) -> f64 {
        self.0 / 1e6
    }
}

impl Add for Money {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Money {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl AddAssign for Money {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl SubAssign for Money {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        self.0 -= other.0;
    }
}

impl Sum for Money {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, Add::add)
    }
}

impl CableType {
    /// Infinite for a length that it does not come in.
    #[inline]
    fn price_at(&self, length: f64) -> f64 {
        match is_within(length, self.max_length.unwrap_or(f64::INFINITY)) {
            true => self.price + self.price_per_length * length,
            false => f64::INFINITY,
        }
    }
}

impl Prices {
    pub(crate) fn new(types: Vec<CableType>) -> Self {
        Self { types }
    }

    /// The rows of the list.
    pub fn types(&self) -> &[CableType] {
        &self.types
    }

    /// The cheapest type that reaches, and of equally cheap ones the first.
    pub fn type_for(&self, length: f64) -> Option<&CableType> {
        self.row_for(length).map(|row| &self.types[row])
    }

    /// The bill for cables of these lengths. It leaves out any that no type reaches.
    pub fn bill(&self, lengths: impl IntoIterator<Item = f64>) -> Bill {
        let mut sums = vec![(0, 0.0, Money::ZERO); self.types.len()];
        for length in lengths {
            if let Some(row) = self.row_for(length) {
                let (count, total_length, cost) = &mut sums[row];
                *count += 1;
                *total_length += length;
                *cost += Money::of(self.types[row].price_at(length));
            }
        }
        let item = |(row, &(count, length, cost)): (&CableType, &(usize, f64, Money))| BillItem {
            name: row.name.clone(),
            count,
            length: figure(length),
            cost: cost.amount(),
        };
        let items = self.types.iter().zip(&sums).map(item);
        Bill {
            items: items.filter(|item| item.count > 0).collect(),
            cost: sums.iter().map(|sum| sum.2).sum::<Money>().amount(),
        }
    }

    fn row_for(&self, length: f64) -> Option<usize> {
        let prices = self.types.iter().map(|row| row.price_at(length));
        let offers = prices.enumerate().filter(|(_, price)| price.is_finite());
        let cheapest = offers.min_by(|left, right| left.1.total_cmp(&right.1));
        cheapest.map(|(row, _)| row)
    }

    /// It never falls as the length grows, but is 0 where no type reaches, as such a cable is not bought.
    #[inline]
    pub(crate) fn price(&self, length: f64) -> Money {
        let prices = self.types.iter().map(|row| row.price_at(length));
        let lower = |least: f64, price: f64| if price < least { price } else { least };
        let least = prices.fold(f64::INFINITY, lower);
        Money::of(if least < f64::INFINITY { least } else { 0.0 })
    }

    /// Infinite if some type comes in any length.
    pub(crate) fn longest(&self) -> f64 {
        let lengths = (self.types.iter()).map(|row| row.max_length.unwrap_or(f64::INFINITY));
        lengths.fold(0.0, f64::max)
    }
}
