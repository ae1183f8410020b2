//! What money and changes add to the energy of rewirings, in units of the distance sum.

use fewhops_core::Constraints;
use fewhops_core::moves::cabling::{Cabling, Rewiring};

use super::rules::Rules;

/// With no money left, the dearest cable weighs this share of the least distance sum, which is more than any is worth.
const BARRIER_HEIGHT: f64 = 0.1;
/// The barrier falls by a factor of e with each dearest cable that could still be bought, or this share of the limit.
const BARRIER_WIDTH: f64 = 0.005;
/// In thrift, a change or the dearest cable weighs this much. It is too little to be worth a hop.
const THRIFT_WEIGHT: f64 = 0.25;
/// Where there are prices too, a change counts for this share of that.
const CHANGE_BESIDE_MONEY: f64 = 0.1;
/// The temperatures of thrift, as shares of its weight.
const THRIFT_COOLING: [f64; 2] = [0.4, 0.05];

#[derive(Debug, Clone, Copy)]
pub enum Toll {
    Free,
    /// Near a limit on cost. The limit alone would freeze the mix of cables, since no chain gives up a dear one for
    /// nothing. Money gets dearer as it runs out, and so settles at what it is worth in hops.
    Barrier {
        height: f64,
        width: f64,
    },
    Thrift {
        per_money: f64,
        per_change: f64,
    },
}

impl Toll {
    pub fn new(constraints: &Constraints, rules: &Rules) -> Self {
        let dearest = constraints.dearest_cable();
        let limit = constraints
            .max_cost()
            .filter(|&most| most > 0.0 && dearest > 0.0);
        match limit {
            _ if rules.is_thrifty && dearest > 0.0 => Self::Thrift {
                per_money: THRIFT_WEIGHT / dearest,
                per_change: THRIFT_WEIGHT * CHANGE_BESIDE_MONEY,
            },
            _ if rules.is_thrifty => Self::Thrift {
                per_money: 0.0,
                per_change: THRIFT_WEIGHT,
            },
            // A descent spends what is left.
            Some(most) if constraints.limits_cost() && rules.enumeration.is_none() => {
                let width = dearest.min(BARRIER_WIDTH * most);
                let worth = BARRIER_HEIGHT * constraints.bounds().distance_sum as f64;
                let height = worth * width / dearest;
                Self::Barrier { height, width }
            }
            _ => Self::Free,
        }
    }

    /// The first and the last temperature, unless they are to be found by the share of moves that are made.
    pub fn temperatures(self) -> Option<[f64; 2]> {
        matches!(self, Self::Thrift { .. })
            .then(|| THRIFT_COOLING.map(|share| share * THRIFT_WEIGHT))
    }

    pub fn on_graph(self, cabling: &Cabling) -> f64 {
        match self {
            Self::Free => 0.0,
            Self::Barrier { height, width } => {
                height * (-cabling.money_left().unwrap_or_default().amount() / width).exp()
            }
            Self::Thrift {
                per_money,
                per_change,
            } => {
                let outlay = cabling.outlay();
                per_money * outlay.cost.amount() + per_change * outlay.changes as f64
            }
        }
    }

    /// How much the move raises that. The graph must have no symmetry unless this is free.
    #[inline]
    pub fn on_move(self, cabling: &Cabling, rewiring: &Rewiring) -> f64 {
        let price = || cabling.price(rewiring).amount();
        match self {
            Self::Free => 0.0,
            Self::Barrier { height, width } => {
                let left = cabling.money_left().unwrap_or_default().amount();
                height * (((price() - left) / width).exp() - (-left / width).exp())
            }
            Self::Thrift {
                per_money,
                per_change,
            } => per_money * price() + per_change * cabling.loss(rewiring) as f64,
        }
    }
}
