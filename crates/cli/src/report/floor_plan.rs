//! Draws a network on its floor plan, with the cables that change.

use std::fmt::Write;

use fewhops_core::{Graph, Names, Position};
use fewhops_engine::Settings;

use super::page::{Markup, Page, escape};
use crate::changes::edges_only_in;
use crate::output::length;

/// The longer side of the drawing, in its own units.
const SIZE: f64 = 560.0;
/// Names are written beside the nodes up to the first count, and shown on hover up to the second.
const MAX_LABELS: usize = 40;
const MAX_TOOLTIPS: usize = 3_000;
/// Past this many, nodes or cables of one kind are left out. They would be a blot, and the page would be slow.
const MAX_DRAWN: usize = 50_000;
/// A cable bends by this share of its length, so that those along one row of racks stay apart.
const BEND: f64 = 0.12;
const LABEL_LETTERS: usize = 12;

type Point = (f64, f64);

/// Returns whether the nodes have positions, and so whether it has added a card.
pub fn add_to(page: &mut Page, settings: &Settings, best: &Graph) -> bool {
    let Some(constraints) = &settings.constraints else {
        return false;
    };
    let Some(positions) = constraints.positions() else {
        return false;
    };
    let plan = Plan::of(positions);
    let start = settings.start.as_ref().unwrap_or(best);
    let holds = |graph: &Graph, (u, v): (u32, u32)| graph.neighbours(u).contains(&v);
    let is_kept = |edge| constraints.kept().is_some_and(|kept| holds(kept, edge));
    let (kept, others): (Vec<_>, Vec<_>) = (best.edges())
        .filter(|&edge| holds(start, edge))
        .partition(|&edge| is_kept(edge));
    let plain = if settings.start.is_some() {
        "unchanged"
    } else {
        "laid"
    };
    let kinds = [
        ("plain", plain, others),
        ("kept", "kept", kept),
        ("removed", "to remove", edges_only_in(start, best).collect()),
        ("added", "to add", edges_only_in(best, start).collect()),
    ];

    let mut legend = String::new();
    let mut drawing = String::new();
    for (class, words, edges) in kinds.iter().filter(|(.., edges)| !edges.is_empty()) {
        let left_out = if edges.len() > MAX_DRAWN {
            " (too many to draw)"
        } else {
            ""
        };
        _ = write!(
            legend,
            r#"<li class="{class}">{} {words}{left_out}</li>"#,
            edges.len()
        );
        if left_out.is_empty() {
            drawing += &plan.cables(class, edges);
        }
    }
    let (width, height) = plan.size;
    let content = format!(
        r#"<ul class="legend">{legend}</ul><svg class="floor" role="img" aria-label="The floor plan" viewBox="0 0 {width:.0} {height:.0}">{drawing}{}</svg>"#,
        plan.nodes(settings.names.as_ref())
    );
    page.double_card("Floor plan", &plan.caption, Markup(content));
    true
}

struct Plan {
    points: Vec<Point>,
    size: Point,
    /// About the distance between neighbouring nodes, which sets the size of marks.
    spacing: f64,
    caption: String,
}

impl Plan {
    fn of(positions: &[Position]) -> Self {
        let along = |axis: usize| positions.iter().map(move |position| position[axis]);
        let low = [0, 1, 2].map(|axis| along(axis).fold(f64::MAX, f64::min));
        let extent = [0, 1, 2].map(|axis| along(axis).fold(f64::MIN, f64::max) - low[axis]);
        // A single row of racks is seen from the front.
        let (across, up) = match extent.map(|extent| extent > 0.0) {
            [true, false, true] => (0, 2),
            [false, true, true] => (1, 2),
            _ => (0, 1),
        };
        let scale = SIZE / extent[across].max(extent[up]).max(1e-9);
        let margin = if positions.len() <= MAX_LABELS {
            48.0
        } else {
            16.0
        };
        let inner = (scale * extent[across], scale * extent[up]);
        let size = (SIZE + 2.0 * margin, inner.1.max(SIZE * BEND) + 2.0 * margin);
        let point = |position: &Position| {
            let x = (size.0 - inner.0) / 2.0 + scale * (position[across] - low[across]);
            let y = (size.1 + inner.1) / 2.0 - scale * (position[up] - low[up]);
            (x, y)
        };
        let range = |axis: usize| {
            let [from, to] = [low[axis], low[axis] + extent[axis]].map(length);
            format!("{} from {from} to {to}", ["x", "y", "z"][axis])
        };
        Self {
            points: positions.iter().map(point).collect(),
            size,
            spacing: SIZE / (positions.len() as f64).sqrt(),
            caption: format!("Rightward, {}. Upward, {}.", range(across), range(up)),
        }
    }

    fn cables(&self, class: &str, edges: &[(u32, u32)]) -> String {
        let mut path = String::new();
        for &(u, v) in edges {
            let ((x, y), end) = (self.points[u as usize], self.points[v as usize]);
            let (dx, dy) = (end.0 - x, end.1 - y);
            let bend = (dx / 2.0 - BEND * dy, dy / 2.0 + BEND * dx);
            _ = write!(
                path,
                "M{x:.1} {y:.1}q{:.1} {:.1} {dx:.1} {dy:.1}",
                bend.0, bend.1
            );
        }
        let width = match class {
            "plain" => (self.spacing / 80.0).clamp(0.15, 1.4),
            _ => (self.spacing / 16.0).clamp(0.6, 2.4),
        };
        format!(r#"<path class="{class}" stroke-width="{width:.2}" d="{path}"/>"#)
    }

    fn nodes(&self, names: Option<&Names>) -> String {
        let count = self.points.len();
        let radius = (self.spacing / 10.0).clamp(0.6, 6.0);
        let mut marks = String::new();
        for (node, (x, y)) in (0..).zip(&self.points).filter(|_| count <= MAX_DRAWN) {
            let name = names.map(|names| names.get(node));
            _ = write!(marks, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}">"#);
            if let Some(name) = name.filter(|_| count <= MAX_TOOLTIPS) {
                _ = write!(marks, "<title>{}</title>", escape(name));
            }
            marks += "</circle>";
            if let Some(name) = name.filter(|_| count <= MAX_LABELS) {
                let short: String = name.chars().take(LABEL_LETTERS).collect();
                let cut = if short == name { "" } else { "…" };
                _ = write!(
                    marks,
                    r#"<text x="{x:.1}" y="{:.1}">{}{cut}</text>"#,
                    y - 11.0,
                    escape(&short)
                );
            }
        }
        marks
    }
}
