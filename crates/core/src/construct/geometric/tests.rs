use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::catalogue::{Polar, Template};
use super::recipe::Fit;
use super::trim::take_loops;
use super::*;
use crate::graph::neighbours::Neighbours;
use crate::support::halt::{Halt, Halted};
use crate::testing::assert_solves;
use crate::{Graph, Problem, Score};

fn assert_is_as_listed(template: Template) {
    let halt = Halt::default();
    let mut rows = template.graph(&halt).unwrap();
    let looped = take_loops(&mut rows, &halt).unwrap();
    let rows: Vec<&[u32]> = rows.nodes().map(|node| rows.neighbours(node)).collect();
    let arcs = (0..)
        .zip(&rows)
        .flat_map(|(u, row)| row.iter().map(move |&v| (u, v)));
    let edges: Vec<(u32, u32)> = arcs.filter(|(u, v)| u < v).collect();
    let graph = Graph::from_edges(template.order(), &edges).unwrap();
    assert!(
        graph.degrees().eq(rows.iter().map(|row| row.len())),
        "{template} is not symmetric"
    );
    assert_eq!(graph.max_degree(), template.degree(), "{template}");
    assert_eq!(
        Score::of(&graph).diameter,
        Some(template.diameter()),
        "{template}"
    );
    if let Some(spread) = template.spread() {
        let nodes = template.spread_nodes(looped);
        let load = |row: &&[u32]| row.iter().filter(|next| nodes.contains(next)).count();
        assert_eq!(nodes.len(), spread.size, "{template}");
        assert_eq!(rows.iter().map(load).max(), Some(spread.load), "{template}");
    }
}

#[test]
fn planes_and_slim_flies_have_their_degree_and_diameter() {
    for q in [3, 4, 5, 7, 8, 9, 11, 13, 16, 19, 25, 27] {
        assert_is_as_listed(Template::Polar(Polar::Plane(q)));
        assert_is_as_listed(Template::SlimFly(q));
    }
    assert_eq!(
        [5, 16, 19].map(|q| Template::SlimFly(q).degree()),
        [7, 24, 29]
    );
}

#[test]
fn quadrangles_and_their_products_have_their_degree_and_diameter() {
    for q in [2, 8, 32] {
        assert_is_as_listed(Template::Polar(Polar::Quadrangle(q)));
    }
    for (q, r) in [(2, 1), (2, 2), (8, 1), (8, 2)] {
        assert_is_as_listed(Template::Kronecker(q, r));
    }
    for q in [2, 3, 4] {
        assert_is_as_listed(Template::Delorme(q));
    }
}

#[test]
fn hexagons_have_their_degree_and_diameter() {
    for template in [2, 3, 4, 5]
        .map(Template::Hexagon)
        .into_iter()
        .chain([Template::PolarHexagon])
    {
        assert_is_as_listed(template);
    }
    assert_eq!(first_score(364, 4, 0).diameter, Some(5));
    assert!(first_score(2730, 5, 0).optimal);
}

#[test]
fn star_products_have_their_degree_and_diameter() {
    let planes = [2, 3, 4, 5, 9].map(Polar::Plane);
    for base in planes.into_iter().chain([Polar::Quadrangle(2)]) {
        for pairs in 1..=9 {
            assert_is_as_listed(Template::Star(base, pairs));
        }
    }
    assert_is_as_listed(Template::Star(Polar::Quadrangle(8), 4));
}

fn built(recipe: &Recipe, problem: Problem, effort: u64) -> Option<Graph> {
    let graph = recipe
        .build(
            problem,
            effort,
            &mut Pcg64::seed_from_u64(1),
            &Halt::default(),
        )
        .unwrap()?;
    assert_solves(&graph, problem);
    Some(graph)
}

fn first_score(order: usize, degree: usize, effort: u64) -> Score {
    let problem = Problem::new(order, degree).unwrap();
    Score::of(&built(&recipes(problem)[0], problem, effort).unwrap())
}

#[test]
fn every_recipe_that_builds_keeps_its_diameter() {
    let mut rng = Pcg64::seed_from_u64(1);
    let (mut twinned, mut annexed, mut resized) = (0, 0, 0);
    for case in 0..240 {
        let degree: usize = rng.random_range(3..=18);
        let most = [degree * degree, degree.pow(3) / 3][case % 2];
        let problem = Problem::new(rng.random_range(degree + 1..=most), degree).unwrap();
        for recipe in recipes(problem) {
            let Some(graph) = built(&recipe, problem, case as u64 % 3 * 1_000_000) else {
                continue;
            };
            match recipe.fit {
                Fit::Twins => twinned += 1,
                Fit::Annex(_) => annexed += 1,
                Fit::Resized { .. } => resized += 1,
            }
            let diameter = Score::of(&graph).diameter.unwrap();
            assert!(
                diameter <= recipe.diameter() || recipe.is_resized(),
                "{problem:?}: {recipe:?}"
            );
        }
    }
    assert!(
        twinned > 100 && annexed > 20 && resized > 20,
        "{twinned} {annexed} {resized}"
    );
}

#[test]
fn dense_problems_are_solved_optimally_without_effort() {
    for (order, degree) in [
        (50, 7),
        (722, 29),
        (256, 20),
        (500, 28),
        (1001, 41),
        (2048, 64),
        (300, 150),
    ] {
        assert!(first_score(order, degree, 0).optimal, "({order}, {degree})");
    }
}

#[test]
fn twins_of_an_ovoid_fill_every_port_of_the_quadrangle() {
    for (order, degree) in [(585, 9), (650, 10), (715, 11)] {
        assert_eq!(first_score(order, degree, 0).diameter, Some(3));
    }
}

#[test]
fn the_search_packs_twins_that_a_first_choice_does_not() {
    for (order, degree, diameter) in [(510, 29, 2), (395, 24, 2), (1730, 18, 3)] {
        assert_eq!(
            first_score(order, degree, 100_000_000).diameter,
            Some(diameter)
        );
    }
}

#[test]
fn an_annex_on_the_star_product_of_a_quadrangle_keeps_diameter_four() {
    let problem = Problem::new(5880, 14).unwrap();
    let recipe = recipes(problem)
        .into_iter()
        .find(|recipe| matches!(recipe.fit, Fit::Annex(_)))
        .unwrap();
    assert_eq!(
        Score::of(&built(&recipe, problem, 0).unwrap()).diameter,
        Some(4)
    );
}

#[test]
fn effort_lowers_the_aspl() {
    let [none, some, much] =
        [0, 5_000_000, 100_000_000].map(|effort| first_score(1500, 22, effort));
    assert_eq!(much.diameter, Some(3));
    assert!(some.is_better_than(&none) && much.is_better_than(&some));
}

#[test]
fn a_resized_quadrangle_beats_a_random_graph() {
    for (order, degree) in [(560, 9), (600, 9), (512, 8)] {
        let random = Score::of(&Graph::random(Problem::new(order, degree).unwrap(), 1));
        assert!(first_score(order, degree, 0).aspl.unwrap() < random.aspl.unwrap() - 0.05);
    }
}

#[test]
fn resized_templates_do_not_crowd_out_those_that_keep_their_diameter() {
    for order in (380..600).step_by(7) {
        let recipes = recipes(Problem::new(order, 19).unwrap());
        assert!(
            recipes
                .iter()
                .any(|recipe| recipe.diameter() == 3 && !recipe.is_resized()),
            "{order}"
        );
    }
}

#[test]
fn a_build_depends_on_its_generator_alone_and_can_be_halted() {
    let problem = Problem::new(1000, 18).unwrap();
    let recipe = &recipes(problem)[0];
    assert_eq!(
        built(recipe, problem, 10_000_000).unwrap(),
        built(recipe, problem, 10_000_000).unwrap()
    );
    let halt = Halt::default();
    halt.raise();
    assert_eq!(
        recipe.build(problem, 0, &mut Pcg64::seed_from_u64(1), &halt),
        Err(Halted)
    );
}

#[test]
fn sparse_and_nearly_complete_problems_have_no_recipe() {
    for (order, degree) in [(2, 1), (100, 2), (100, 60), (10_000, 4), (1_000_000, 3)] {
        assert_eq!(recipes(Problem::new(order, degree).unwrap()), []);
    }
}

#[test]
fn a_description_names_the_template_and_the_further_nodes() {
    let recipe = Recipe {
        template: Template::SlimFly(11),
        fit: Fit::Twins,
    };
    assert_eq!(
        recipe.describe(Problem::new(256, 20).unwrap()),
        "the McKay–Miller–Širáň graph over GF(11), with 14 twins"
    );
}
