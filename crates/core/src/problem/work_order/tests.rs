use std::collections::HashSet;

use proptest::prelude::*;

use super::*;
use crate::graph::partition::Partition;
use crate::moves::cabling::random_graph;
use crate::problem::design::feasibility;
use crate::testing::config;
use crate::testing::rooms::planted_room;
use crate::{Cable, Problem};

/// Among the nodes that stay: with the help of the retired ones, and without.
fn pieces(cables: &[Cable], order: usize) -> [usize; 2] {
    [order + 1, order].map(|usable| {
        let edges = cables.iter().map(|cable| (cable.ends[0], cable.ends[1]));
        let mut parts = Partition::of(usable, edges.filter(|&(_, end)| (end as usize) < usable));
        HashSet::<u32>::from_iter((0..order as u32).map(|node| parts.find(node))).len()
    })
}

/// Returns whether the step has cut the network, or `None` if it lacks a port.
fn take(step: &Step, cables: &mut Vec<Cable>, ports: &[u32]) -> Option<bool> {
    let before = pieces(cables, ports.len());
    match step.action {
        Action::Add => cables.push(step.cable.clone()),
        Action::Remove => _ = cables.remove(cables.iter().position(|own| *own == step.cable)?),
    }
    let used = |node: &u32| cables.iter().filter(|own| own.ends.contains(node)).count() as u32;
    let fits = (0..).zip(ports).all(|(node, &ports)| used(&node) <= ports);
    let after = pieces(cables, ports.len());
    fits.then_some(after[0] > before[0] || after[1] > before[1])
}

/// Tries every order of the steps that are not among those `done`.
fn has_safe_order(
    steps: &[Step],
    done: u32,
    cables: &[Cable],
    ports: &[u32],
    seen: &mut HashSet<u32>,
) -> bool {
    let mut open = (0..steps.len()).filter(|index| done >> index & 1 == 0);
    done.count_ones() as usize == steps.len()
        || seen.insert(done)
            && open.any(|index| {
                let mut next = cables.to_vec();
                take(&steps[index], &mut next, ports) == Some(false)
                    && has_safe_order(steps, done | 1 << index, &next, ports, seen)
            })
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_room_with_a_planted_network_is_built_and_its_work_order_replays(most in 3..40usize, seed: u64) {
        let constraints = planted_room(most, seed).resolve().unwrap().constraints.unwrap();
        prop_assert_eq!(feasibility::check(&constraints, None), Ok(()));
        let graph = random_graph(&constraints, seed);
        prop_assert_eq!(constraints.violations(&graph, None), [""; 0]);
        prop_assert_eq!(graph.components().len(), 1);

        let WorkOrder { steps, outages } = WorkOrder::to(&graph, &constraints).unwrap();
        let (mut cables, ports) = (constraints.start_cables(), constraints.ports());
        let cuts = (1..).zip(&steps).filter(|(_, step)| take(step, &mut cables, ports).unwrap());
        prop_assert!(cuts.map(|(number, _)| number).eq(outages.iter().map(|outage| outage.step)));
        let is_change = |step: &&Step| step.action == Action::Remove && (step.cable.ends[1] as usize) < ports.len();
        prop_assert_eq!(steps.iter().filter(is_change).count(), constraints.outlay(&graph).changes);
        if !outages.is_empty() && steps.len() <= 10 {
            prop_assert!(!has_safe_order(&steps, 0, &constraints.start_cables(), ports, &mut HashSet::new()));
        }
    }
}

#[test]
fn a_network_is_recabled_in_full_with_few_ports_idle_and_no_outage() {
    for (order, degree) in [(200, 3), (500, 8)] {
        let problem = Problem::new(order, degree).unwrap();
        let constraints = Constraints::regular_from(problem, Some(&Graph::random(problem, 1)));
        let work = WorkOrder::to(&Graph::random(problem, 2), &constraints).unwrap();
        assert_eq!(work.outages, []);
        let mut missing = 0;
        for step in work.steps {
            missing += if step.action == Action::Remove { 1 } else { -1 };
            assert!(missing <= 6);
        }
    }
}

#[test]
fn a_node_of_one_port_that_moves_is_named_and_takes_the_freed_ports() {
    let cable =
        |ends, ports: [&str; 2]| Cable::between_ports(ends, ports.map(|port| Some(port.into())));
    let start = [cable([0, 1], ["a", "b"]), cable([0, 2], ["c", "d"])];
    let (goal, ports) = ([(0, 1), (1, 2)], [2, 2, 1]);
    let mut steps = plan::steps(&start, &goal, &ports, 0);
    assert_eq!(steps[1].cable.ports, [None, Some("d".into())]);
    let outage = Outage {
        step: 1,
        nodes: vec![2],
    };
    assert_eq!(
        replay::outages(&start, &steps, &goal, &ports, 0),
        Ok(vec![outage])
    );

    let fault = |steps: &[Step]| replay::outages(&start, steps, &goal, &ports, 0).unwrap_err();
    assert!(fault(&steps[..1]).contains("do not lead"));
    steps.reverse();
    assert_eq!(fault(&steps), "step 1 needs a port that is not free");
}
