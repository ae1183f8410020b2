//! The published figures that ship with the program, and how a result compares with them. No search sees them.

use fewhops_core::Score;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const ORDERS: &str = include_str!("../data/diameters.csv");
const ORDERS_SOURCE: &str = "the degree/diameter table of F. Comellas, with later entries from dogaozden/degree-diameter, \
                             rmizuno42/ddp and Howie-251/math-rsi, as of 26 November 2026";
const ASPLS: &str = include_str!("../data/aspl.csv");
/// The source of the figures that nobody can beat, and that need no comparison.
const LOWER_BOUND: &str = "lower bound";

#[derive(Deserialize)]
struct Cell {
    degree: usize,
    diameter: u32,
    order_2026: usize,
}

#[derive(Deserialize)]
struct Entry {
    order: usize,
    degree: usize,
    diameter: u32,
    aspl: f64,
    /// A figure within this of the published one may be the same.
    precision: f64,
    source: String,
}

fn rows<Row: DeserializeOwned>(table: &'static str) -> impl Iterator<Item = Row> {
    let rows = csv::Reader::from_reader(table.as_bytes()).into_deserialize();
    rows.map(|row| row.expect("the tables are tested"))
}

/// The largest published order of a degree and a diameter.
pub fn order(degree: usize, diameter: u32) -> Option<usize> {
    let cell = rows(ORDERS).find(|cell: &Cell| (cell.degree, cell.diameter) == (degree, diameter));
    cell.map(|cell| cell.order_2026)
}

/// The fields that a result has if there is a published figure for it.
#[derive(Default, Serialize)]
pub struct Published {
    #[serde(skip_serializing_if = "Option::is_none")]
    published_order: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    published_diameter: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    published_aspl: Option<f64>,
    published_source: String,
    /// How the result compares, in words.
    #[serde(skip)]
    pub comparison: String,
}

impl Published {
    /// For a graph without constraints: the largest order if a diameter was to be reached, and otherwise the lowest ASPL.
    pub fn beside(score: &Score, degree: usize, target_diameter: Option<u32>) -> Option<Self> {
        match target_diameter {
            Some(target) => Self::largest(score, degree, target),
            None => Self::lowest(score, degree),
        }
    }

    fn largest(score: &Score, degree: usize, diameter: u32) -> Option<Self> {
        let order = order(degree, diameter)?;
        let verdict = match score.order.cmp(&order) {
            _ if score.diameter.is_none_or(|own| own > diameter) => String::new(),
            std::cmp::Ordering::Less => format!(
                ", and this graph has {:.1}% of that",
                (1e3 * score.order as f64 / order as f64).floor() / 10.0
            ),
            std::cmp::Ordering::Equal => ", and this graph has as many".to_owned(),
            std::cmp::Ordering::Greater => {
                format!(", and this graph has {} more", score.order - order)
            }
        };
        Some(Self {
            published_order: Some(order),
            published_source: ORDERS_SOURCE.to_owned(),
            comparison: format!("{order} nodes at diameter {diameter}{verdict} ({ORDERS_SOURCE})"),
            ..Self::default()
        })
    }

    fn lowest(score: &Score, degree: usize) -> Option<Self> {
        let is_it = |entry: &Entry| {
            (entry.order, entry.degree) == (score.order, degree) && entry.source != LOWER_BOUND
        };
        let Entry {
            diameter,
            aspl,
            precision,
            source,
            ..
        } = rows(ASPLS).find(is_it)?;
        let own = score.diameter.zip(score.aspl)?;
        let verdict = match own.0 == diameter && (own.1 - aspl).abs() <= precision {
            _ if !score.exact => "",
            true => ", which this graph ties",
            false if own < (diameter, aspl) => ", which this graph beats",
            false => ", which is better than this graph",
        };
        Some(Self {
            published_diameter: Some(diameter),
            published_aspl: Some(aspl),
            comparison: format!("diameter {diameter}, ASPL {aspl}{verdict} ({source})"),
            published_source: source,
            ..Self::default()
        })
    }
}

#[cfg(test)]
mod tests {
    use fewhops_core::{Graph, Problem};

    use super::*;

    #[test]
    fn no_published_figure_is_below_its_bound() {
        for cell in rows::<Cell>(ORDERS) {
            assert!(
                Problem::new(cell.order_2026, cell.degree)
                    .unwrap()
                    .diameter_bound()
                    <= cell.diameter
            );
        }
        for entry in rows::<Entry>(ASPLS) {
            assert!(
                Problem::new(entry.order, entry.degree)
                    .unwrap()
                    .aspl_bound()
                    <= entry.aspl + entry.precision
            );
        }
    }

    #[test]
    fn a_result_says_how_it_compares() {
        let mut score = Score::of(&Graph::random(Problem::new(256, 8).unwrap(), 1));
        let words = |score: &Score, target| Published::beside(score, 8, target).unwrap().comparison;
        assert!(words(&score, None).contains("better than this graph"));
        assert!(
            words(&score, Some(4))
                .contains("1100 nodes at diameter 4, and this graph has 23.2% of that")
        );
        assert!(!words(&score, Some(3)).contains("this graph"));
        (score.diameter, score.aspl) = (Some(4), Some(2.73598));
        assert!(words(&score, None).contains("ties"));
        score.aspl = Some(2.73);
        assert!(words(&score, None).contains("beats"));
    }
}
