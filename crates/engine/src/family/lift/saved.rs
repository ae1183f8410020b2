//! Reads the lift of a state, in the present form or in those of earlier releases.

use fewhops_core::algebra::metacyclic::Metacyclic;
use fewhops_core::algebra::spec::GroupSpec;
use fewhops_core::construct::lift::{Dart, Lift, Symmetry};
use serde::Deserialize;

use crate::landscape::state::State;

#[derive(Clone, Deserialize)]
#[serde(untagged)]
enum Earlier {
    Open {
        open: Open,
    },
    Drawn {
        drawn: Drawn,
    },
    Cosets {
        symmetry: Cosets,
        darts: Option<CosetDarts>,
    },
}

#[derive(Clone, Deserialize)]
struct Open {
    order: usize,
    group: Metacyclic,
}

#[derive(Clone, Deserialize)]
struct Drawn {
    group: Metacyclic,
    multipliers: Vec<u32>,
    darts_per_orbit: usize,
    darts: Vec<EarlierDart<(u32, u32)>>,
}

#[derive(Clone, Deserialize)]
struct Cosets {
    factors: Vec<Factor>,
    full_orbits: usize,
    short_orbits: usize,
    stabiliser: usize,
}

#[derive(Clone, Deserialize)]
struct Factor {
    name: String,
}

#[derive(Clone, Deserialize)]
struct CosetDarts {
    stabiliser: u32,
    darts: Vec<EarlierDart<u32>>,
}

#[derive(Clone, Deserialize)]
struct EarlierDart<Voltage> {
    #[serde(default)]
    orbit: u32,
    /// Whether it takes only one port of a short orbit.
    #[serde(default)]
    is_fixed: bool,
    mate: u32,
    voltage: Voltage,
}

/// `None` if it is in no known form. The earlier ones did not hold the degree.
pub fn read(state: &State, degree: usize) -> Option<Lift> {
    state
        .try_details()
        .or_else(|| upgraded(state.try_details()?, degree))
}

fn upgraded(earlier: Earlier, degree: usize) -> Option<Lift> {
    let free =
        |group, order| Lift::any(Symmetry::free(GroupSpec::Metacyclic(group), order), degree);
    Some(match earlier {
        Earlier::Open { open } => free(open.group, open.order),
        Earlier::Drawn { drawn } => {
            let dart = |(index, dart): (usize, &EarlierDart<(u32, u32)>)| Dart {
                orbit: (index / drawn.darts_per_orbit) as u32,
                width: drawn.multipliers.len() as u32,
                mate: dart.mate,
                voltage: dart.voltage.1 * drawn.group.s + dart.voltage.0,
            };
            let order = drawn.darts.len() / drawn.darts_per_orbit * drawn.group.order();
            let darts = drawn.darts.iter().enumerate().map(dart).collect();
            Lift {
                darts,
                ..free(drawn.group, order)
            }
        }
        Earlier::Cosets {
            symmetry: old,
            darts,
        } => {
            let names = Vec::from_iter(old.factors.into_iter().map(|factor| factor.name));
            let symmetry = Symmetry {
                group: names.join(" × ").parse::<GroupSpec>().ok()?.into(),
                full_orbits: old.full_orbits,
                stabilisers: vec![old.stabiliser; old.short_orbits],
            };
            let mut lift = Lift::any(symmetry, degree);
            if let Some(CosetDarts { stabiliser, darts }) = darts {
                lift.generators = vec![vec![stabiliser]; old.short_orbits];
                lift.darts.extend(darts.into_iter().map(|dart| {
                    let is_wide = dart.orbit as usize >= old.full_orbits && !dart.is_fixed;
                    Dart {
                        orbit: dart.orbit,
                        width: if is_wide { old.stabiliser as u32 } else { 1 },
                        mate: dart.mate,
                        voltage: dart.voltage,
                    }
                }));
            }
            lift
        }
    })
}
