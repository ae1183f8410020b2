//! Draws a small graph in rings around node 0, one ring per distance.

use std::f64::consts::TAU;

use fewhops_core::Graph;
use plotters::prelude::*;

use super::page::{Markup, Page};
use super::plot::{COLOURS, GREY, WIDTH};

/// Past these, a drawing is a blot.
const MAX_NODES: usize = 128;
const MAX_EDGES: usize = 640;

/// Adds nothing if the graph is too large. It must be connected.
pub fn add_to(page: &mut Page, graph: &Graph) -> anyhow::Result<()> {
    if graph.order() <= MAX_NODES && graph.edge_count() <= MAX_EDGES {
        let caption = "Nodes in rings by their distance from node 0, with shortest paths in blue.";
        page.card("The graph", caption, svg(graph)?);
    }
    Ok(())
}

fn svg(graph: &Graph) -> anyhow::Result<Markup> {
    let tree = Tree::of(graph);
    let pixel = |(x, y): (f64, f64)| {
        let centre = f64::from(WIDTH / 2);
        let radius = centre - 12.0;
        ((centre + radius * x) as i32, (centre + radius * y) as i32)
    };
    let places: Vec<(i32, i32)> = tree.places().into_iter().map(pixel).collect();

    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (WIDTH, WIDTH)).into_drawing_area();
        let line = |from: u32, to: u32, style| {
            PathElement::new([places[from as usize], places[to as usize]], style)
        };
        for (from, to) in graph.edges() {
            area.draw(&line(from, to, GREY.mix(0.5).stroke_width(1)))?;
        }
        for (node, &parent) in (0..).zip(&tree.parents) {
            area.draw(&line(node, parent as u32, COLOURS[0].stroke_width(2)))?;
        }
        for (node, &place) in places.iter().enumerate() {
            area.draw(&Circle::new(
                place,
                5,
                COLOURS[usize::from(node == 0)].filled(),
            ))?;
        }
        area.present()?;
    }
    Ok(Markup(svg))
}

/// Shortest paths from node 0, which is its own parent.
struct Tree {
    /// The nodes by their distance.
    visits: Vec<usize>,
    parents: Vec<usize>,
    depths: Vec<u32>,
}

impl Tree {
    fn of(graph: &Graph) -> Self {
        let mut tree = Self {
            visits: vec![0],
            parents: vec![0; graph.order()],
            depths: vec![0; graph.order()],
        };
        let mut visited = 0;
        while let Some(&node) = tree.visits.get(visited) {
            visited += 1;
            for next in graph
                .neighbours(node as u32)
                .iter()
                .map(|&next| next as usize)
            {
                if !tree.visits.contains(&next) {
                    (tree.parents[next], tree.depths[next]) = (node, tree.depths[node] + 1);
                    tree.visits.push(next);
                }
            }
        }
        tree
    }

    /// Points in the unit disc. Each node has a sector as wide as its share of the leaves, so branches stay apart.
    fn places(&self) -> Vec<(f64, f64)> {
        let order = self.parents.len();
        let mut leaves = vec![0.0f64; order];
        for &node in self.visits[1..].iter().rev() {
            leaves[node] = leaves[node].max(1.0);
            leaves[self.parents[node]] += leaves[node];
        }
        let deepest = self.depths.iter().copied().fold(1, u32::max);
        let (mut free_from, mut places) = (vec![0.0; order], vec![(0.0, 0.0); order]);
        for &node in &self.visits[1..] {
            free_from[node] = free_from[self.parents[node]];
            free_from[self.parents[node]] += leaves[node];
            let (sin, cos) = (TAU * (free_from[node] + leaves[node] / 2.0) / leaves[0]).sin_cos();
            let radius = f64::from(self.depths[node]) / f64::from(deepest);
            places[node] = (radius * sin, -radius * cos);
        }
        places
    }
}
