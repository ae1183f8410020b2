//! What money and changes add to the energy of thrifty rewirings, in units of the distance sum.

use fewhops_core::Constraints;
use fewhops_core::moves::cabling::{Cabling, Rewiring};

use crate::landscape::schedule::Cooling;

/// A change or the dearest cable weighs this much. It is too little to be worth a hop.
const WEIGHT: f64 = 0.25;
/// Where there are prices too, a change counts for this share of that.
const CHANGE_BESIDE_MONEY: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub struct Toll {
    per_money: f64,
    per_change: f64,
}

impl Toll {
    pub const COOLING: Cooling = Cooling::Temperatures {
        hot: 0.4 * WEIGHT,
        cold: 0.05 * WEIGHT,
    };

    pub fn new(constraints: &Constraints) -> Self {
        match constraints.dearest_cable() {
            0.0 => Self {
                per_money: 0.0,
                per_change: WEIGHT,
            },
            dearest => Self {
                per_money: WEIGHT / dearest,
                per_change: WEIGHT * CHANGE_BESIDE_MONEY,
            },
        }
    }

    pub fn on_graph(self, cabling: &Cabling) -> f64 {
        let outlay = cabling.outlay();
        self.per_money * outlay.cost.amount() + self.per_change * outlay.changes as f64
    }

    /// How much the move raises that, in a graph without symmetry.
    #[inline]
    pub fn on_move(self, cabling: &Cabling, rewiring: &Rewiring) -> f64 {
        self.per_money * cabling.price(rewiring).amount()
            + self.per_change * cabling.loss(rewiring) as f64
    }
}
