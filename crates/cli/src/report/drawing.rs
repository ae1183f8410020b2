//! Draws a small graph in rings around node 0, one ring per distance.

use std::f64::consts::TAU;

use fewhops_core::Graph;
use plotters::prelude::*;

use super::page::Markup;
use super::plot::{COLOURS, GREY, SIZE};

/// Past these, a drawing is a blot.
const MAX_NODES: usize = 128;
const MAX_EDGES: usize = 640;

/// `None` if the graph is too large. It must be connected.
pub fn svg(graph: &Graph) -> anyhow::Result<Option<Markup>> {
    if graph.order() > MAX_NODES || graph.edge_count() > MAX_EDGES {
        return Ok(None);
    }
    let (rings, parents) = tree(graph);
    let (width, height) = (SIZE.0, SIZE.0 * 3 / 4);
    let mut places = vec![(0, 0); graph.order()];
    for (depth, ring) in rings.iter().enumerate() {
        let radius = f64::from(height / 2 - 12) * depth as f64 / (rings.len() - 1) as f64;
        for (index, &node) in ring.iter().enumerate() {
            let (sin, cos) = (TAU * (index as f64 + 0.5) / ring.len() as f64).sin_cos();
            places[node as usize] =
                (width as i32 / 2 + (radius * sin) as i32, height as i32 / 2 - (radius * cos) as i32);
        }
    }

    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
        let line = |from: u32, to: u32, style| PathElement::new([places[from as usize], places[to as usize]], style);
        for (from, to) in graph.edges() {
            area.draw(&line(from, to, GREY.mix(0.5).stroke_width(1)))?;
        }
        for (node, &parent) in (0..).zip(&parents) {
            area.draw(&line(node, parent.unwrap_or(node), COLOURS[0].stroke_width(2)))?;
        }
        for (node, &place) in places.iter().enumerate() {
            area.draw(&Circle::new(place, 6, COLOURS[usize::from(node == 0)].filled()))?;
        }
        area.present()?;
    }
    Ok(Some(Markup(svg)))
}

/// The nodes at each distance from node 0, siblings side by side, and each node's parent. Node 0 is its own.
fn tree(graph: &Graph) -> (Vec<Vec<u32>>, Vec<Option<u32>>) {
    let mut parents = vec![None; graph.order()];
    parents[0] = Some(0);
    let next_ring = |ring: &Vec<u32>| {
        let mut next = Vec::new();
        for &node in ring {
            for &neighbour in graph.neighbours(node) {
                if parents[neighbour as usize].is_none() {
                    parents[neighbour as usize] = Some(node);
                    next.push(neighbour);
                }
            }
        }
        (!next.is_empty()).then_some(next)
    };
    (std::iter::successors(Some(vec![0]), next_ring).collect(), parents)
}
