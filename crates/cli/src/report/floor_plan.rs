//! Draws a network on its floor plan: racks, and the bundles of cables between them.

use std::collections::BTreeMap;
use std::fmt::Write;

use fewhops_core::problem::work_order::Action;
use fewhops_core::{Constraints, Graph};

use super::page::{Markup, Page, escape};
use super::racks::{Layout, Rack};
use crate::changes::{Labels, Work};

/// Names are shown on hover up to this many nodes.
const MAX_TOOLTIPS: usize = 3_000;
/// Past this many, racks or bundles of one kind are left out. They would be a blot, and the page would be slow.
const MAX_DRAWN: usize = 50_000;
/// A bundle bends by this share of its length, so that those along one row of racks stay apart. Each further kind of
/// cable bends a little more.
const BEND: f64 = 0.12;
const BEND_PER_KIND: f64 = 0.04;
/// Within a row, a bundle of under this many rack widths bends more, or the racks would hide it.
const ROW_BEND: f64 = 40.0;
/// The style sheet has colours for this many types of cable.
const TYPE_COLOURS: usize = 4;
/// Labels are left out if their letters would be smaller than the first size.
const FONT_SIZES: [f64; 2] = [6.0, 16.0];
const LETTER_WIDTH: f64 = 0.6;
const LABEL_LETTERS: usize = 12;

/// Cables that are drawn alike.
struct Kind {
    class: String,
    words: String,
    cables: Vec<(u32, u32)>,
}

/// Returns whether the nodes have positions, and so whether it has added a card.
pub fn add_to(page: &mut Page, labels: Labels, best: &Graph, work: Option<&Work>) -> bool {
    let Some(positions) = labels.constraints.positions() else {
        return false;
    };
    let layout = Layout::of(positions);
    let (mut legend, mut drawing, mut largest) = (String::new(), String::new(), 0);
    let mut kinds = kinds(labels.constraints, best, work);
    kinds.retain(|kind| !kind.cables.is_empty());
    for (
        index,
        Kind {
            class,
            words,
            cables,
        },
    ) in kinds.iter().enumerate()
    {
        let bundles = bundles(&layout, cables);
        let is_drawn = bundles.len() <= MAX_DRAWN;
        let remark = if is_drawn { "" } else { " (too many to draw)" };
        let (count, words) = (cables.len(), escape(words));
        _ = write!(
            legend,
            r#"<li class="{class}">{count} {words}{remark}</li>"#
        );
        if is_drawn {
            largest = bundles.values().copied().fold(largest, usize::max);
            drawing += &paths(
                &layout,
                class,
                BEND + BEND_PER_KIND * index as f64,
                &bundles,
            );
        }
    }
    let (width, height) = layout.size;
    // Room for the racks at the edge, and for the bends along it.
    let margin = |along: f64| {
        0.6 * layout.rack_width + 12.0 + along * (BEND + BEND_PER_KIND * kinds.len() as f64) / 4.0
    };
    let (left, top) = (margin(height), margin(2.5 * width));
    let (width, height) = (width + 2.0 * left, height + 2.0 * top);
    let content = format!(
        r#"<ul class="legend">{legend}</ul><svg class="floor" style="max-width:{:.0}px" role="img" aria-label="The floor plan" viewBox="{:.0} {:.0} {width:.0} {height:.0}">{drawing}{}</svg>"#,
        1.15 * width,
        -left,
        -top,
        marks(&layout, labels)
    );
    let mut caption = layout.caption.clone();
    if layout.has_shared_racks() {
        caption += &format!(
            " A box is a rack, and a line is the bundle between two racks, of up to {largest} cables. Those within a rack are not drawn."
        );
    }
    page.double_card("Floor plan", &caption, Markup(content));
    true
}

/// With a start graph, by what is to be done. Without one, by type.
fn kinds(constraints: &Constraints, best: &Graph, work: Option<&Work>) -> Vec<Kind> {
    let kind = |class: &str, words: &str, cables| Kind {
        class: class.to_owned(),
        words: words.to_owned(),
        cables,
    };
    let steps = |action: Action| {
        let steps = work.into_iter().flat_map(|work| &work.order.steps);
        let cables = steps.filter(move |step| step.action == action);
        let ends = cables.map(|step| <(u32, u32)>::from(step.cable.ends));
        Vec::from_iter(ends.filter(|&(_, end)| (end as usize) < best.order()))
    };
    let holds = |graph: &Graph, &(u, v): &(u32, u32)| graph.neighbours(u).contains(&v);
    let old = constraints.cables(best).into_iter();
    let (kept, mut plain): (Vec<_>, Vec<_>) = (old
        .filter(|cable| holds(constraints.start().unwrap_or(best), cable)))
    .partition(|cable| constraints.kept().is_some_and(|kept| holds(kept, cable)));

    let mut types: Vec<Kind> = Vec::new();
    if let Some(prices) = constraints.prices().filter(|_| work.is_none()) {
        let length = |&(u, v): &(u32, u32)| constraints.length(u, v).unwrap_or_default();
        plain.sort_by(|left, right| length(left).total_cmp(&length(right)));
        for (u, v) in std::mem::take(&mut plain) {
            let name = prices.type_for(length(&(u, v))).map_or("", |own| &own.name);
            if !types.iter().any(|kind| kind.words == name) {
                types.push(kind(
                    &format!("type{}", types.len() % TYPE_COLOURS),
                    name,
                    Vec::new(),
                ));
            }
            let own = types.iter_mut().find(|kind| kind.words == name);
            own.into_iter().for_each(|kind| kind.cables.push((u, v)));
        }
    }
    let others = [
        kind("plain", work.map_or("laid", |_| "unchanged"), plain),
        kind("kept", "kept", kept),
        kind("removed", "to remove", steps(Action::Remove)),
        kind("added", "to add", steps(Action::Add)),
    ];
    // The first type is that of the shortest cables, which the others would hide.
    types.into_iter().rev().chain(others).collect()
}

/// The cables between each two racks.
fn bundles(layout: &Layout, cables: &[(u32, u32)]) -> BTreeMap<(usize, usize), usize> {
    let mut bundles = BTreeMap::new();
    for &(u, v) in cables {
        let [from, to] = [u, v].map(|node| layout.rack_of[node as usize]);
        if from != to {
            *bundles.entry((from.min(to), from.max(to))).or_default() += 1;
        }
    }
    bundles
}

/// One path for all bundles of a size. Its width grows with the root of that, as a real bundle's does.
fn paths(
    layout: &Layout,
    class: &str,
    bend: f64,
    bundles: &BTreeMap<(usize, usize), usize>,
) -> String {
    let mut by_size: BTreeMap<usize, String> = BTreeMap::new();
    for (&(from, to), &size) in bundles {
        let ((x, y), end) = (layout.racks[from].centre, layout.racks[to].centre);
        let (dx, dy) = (end.0 - x, end.1 - y);
        let is_in_row = layout.has_shared_racks() && dy == 0.0;
        let bend = if is_in_row {
            bend * (ROW_BEND * layout.rack_width / dx.abs()).sqrt().max(1.0)
        } else {
            bend
        };
        let via = (dx / 2.0 - bend * dy, dy / 2.0 + bend * dx);
        let path = by_size.entry(size).or_default();
        _ = write!(
            path,
            "M{x:.1} {y:.1}q{:.1} {:.1} {dx:.1} {dy:.1}",
            via.0, via.1
        );
    }
    // The more there are, the finer they are drawn.
    let cables: usize = bundles.values().sum();
    let single =
        (12.0 / (cables as f64).sqrt()).clamp(0.05, if class == "plain" { 1.4 } else { 2.4 });
    let path = |(size, path): (usize, String)| {
        let width = single * (size as f64).sqrt();
        format!(r#"<path class="{class}" stroke-width="{width:.2}" d="{path}"/>"#)
    };
    by_size.into_iter().map(path).collect()
}

/// A box for each rack, with its label inside if that can be read.
fn marks(layout: &Layout, labels: Labels) -> String {
    let (racks, side) = (&layout.racks, layout.rack_width);
    let has_tooltips = layout.rack_of.len() <= MAX_TOOLTIPS;
    let [smallest, largest] = FONT_SIZES;
    let mut marks = String::new();
    for rack in racks.iter().filter(|_| racks.len() <= MAX_DRAWN) {
        let Rack {
            centre: (x, y),
            nodes,
        } = rack;
        let label = shortened(&rack.label(labels));
        let font = (0.9 * side / (LETTER_WIDTH * label.chars().count() as f64)).min(largest);
        let height = side.min(2.0 * largest);
        let (left, top) = (x - side / 2.0, y - height / 2.0);
        let class = if side < smallest { "dot" } else { "rack" };
        _ = write!(
            marks,
            r#"<g class="{class}"><rect x="{left:.1}" y="{top:.1}" width="{side:.1}" height="{height:.1}"/>"#
        );
        if has_tooltips {
            let names = Vec::from_iter(nodes.iter().map(|&node| labels.of(node)));
            _ = write!(marks, "<title>{}</title>", escape(&names.join(", ")));
        }
        if font >= smallest {
            _ = write!(
                marks,
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{font:.1}">{}</text>"#,
                escape(&label)
            );
        }
        marks += "</g>";
    }
    marks
}

/// Names tend to differ at their end.
fn shortened(label: &str) -> String {
    match label.chars().count().saturating_sub(LABEL_LETTERS) {
        0 => label.to_owned(),
        excess => format!("…{}", String::from_iter(label.chars().skip(excess + 1))),
    }
}
