use fewhops_core::Score;
use fewhops_core::score::hops::Hops;

use super::*;
use crate::landscape::random::generator;
use crate::testing::settings;

fn hops_of(family: Lifts, settings: &Settings, state: &State) -> Hops {
    let built = family.graph(settings, state, &mut generator(0, 0), &Halt::default());
    let score = Score::of(&built.unwrap().graph);
    Hops::new(score.diameter, score.aspl)
}

#[test]
fn a_prediction_that_binds_is_the_score_of_the_graph() {
    let (mut rng, halt, mut compared) = (generator(1, 0), Halt::default(), 0);
    for (order, degree) in [(38, 3), (24, 7), (70, 4)] {
        let settings = settings(order, degree, Method::Lift);
        for family in [Lifts::Metacyclic, Lifts::Others] {
            for candidate in family.candidates(&settings).iter().take(60) {
                let mut landscape = family
                    .landscape(&settings, &candidate.state, &mut rng, &halt)
                    .unwrap();
                for _ in 0..30 {
                    landscape.step(3.0, &mut rng, &halt).unwrap();
                }
                if landscape.prediction().is_connected() {
                    assert_eq!(
                        landscape.prediction(),
                        hops_of(family, &settings, &landscape.state())
                    );
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn the_petersen_graph_is_read_from_both_earlier_forms() {
    let metacyclic = r#"{"drawn": {"group": {"s": 5, "t": 1, "r": 1, "k": 1}, "multipliers": [1], "darts_per_orbit": 3,
        "darts": [{"mate": 1, "voltage": [1, 0]}, {"mate": 0, "voltage": [4, 0]}, {"mate": 5, "voltage": [0, 0]},
                  {"mate": 4, "voltage": [2, 0]}, {"mate": 3, "voltage": [3, 0]}, {"mate": 2, "voltage": [0, 0]}]}}"#;
    let cosets = r#"{"symmetry": {"full_orbits": 0, "short_orbits": 2, "stabiliser": 2, "factors": [
            {"name": "Z_5 ⋊ Z_2 (r = 4)", "order": 10, "space": {"modulus": 5, "dimension": 1}, "action": "affine",
             "generators": [[[4, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]]]}]},
        "darts": {"stabiliser": 5, "darts": [
            {"orbit": 0, "is_fixed": false, "mate": 0, "voltage": 6}, {"orbit": 0, "is_fixed": true, "mate": 3, "voltage": 0},
            {"orbit": 1, "is_fixed": false, "mate": 2, "voltage": 7}, {"orbit": 1, "is_fixed": true, "mate": 1, "voltage": 0}]}}"#;
    let settings = settings(10, 3, Method::Lift);
    for (family, json) in [(Lifts::Metacyclic, metacyclic), (Lifts::Others, cosets)] {
        let state = State::from_json(family.name(), json);
        assert!(VoltageGraph::new(lift_of(&settings, &state), &mut generator(0, 0)).is_simple());
        assert_eq!(hops_of(family, &settings, &state).diameter, 2);
    }
}
