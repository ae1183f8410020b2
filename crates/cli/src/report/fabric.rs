//! The table of a run that has servers: its fabric beside the usual ones for the same servers and radix.

use fewhops_core::Score;
use fewhops_core::score::fabric::Fabric;
use fewhops_core::score::measure::Sources;
use fewhops_core::support::halt::to_the_end;
use fewhops_engine::{Best, Settings};

use super::page::{self, Page};
use crate::comparison::{self, LEGEND, Row};
use crate::network;

/// Past this, the fat tree alone takes minutes.
const MAX_SERVERS: u64 = 200_000;

pub fn add_to(page: &mut Page, settings: &Settings, best: &Best) {
    const TITLE: &str = "As a fabric";
    if settings.demand.servers() > Some(MAX_SERVERS) {
        let caption = format!(
            "Left out past {MAX_SERVERS} servers. fewhops compare --baselines measures it."
        );
        return page.card(TITLE, &caption, page::Markup::default());
    } else if best.hardware.servers.is_none() {
        return;
    }
    let row = |name: &str, fabric: &Fabric, score: Score| {
        let row = Row::measure(
            name,
            fabric,
            score,
            &mut network::shown(&format!("the {name}")),
        );
        row.continue_value().expect("nothing breaks off the work")
    };
    let fabric = Fabric::new(&best.graph, &best.hardware, settings.constraints.as_ref());
    let mut rows = vec![row("best graph", &fabric, best.score.clone())];
    for (name, built) in rows[0].baselines(settings.search.seed) {
        let fabric = Fabric::new(built.graph(), built.hardware(), None);
        rows.push(row(
            name,
            &fabric,
            to_the_end(|halt| Score::of_fabric(&fabric, None, Sources::All, halt)),
        ));
    }
    let (headings, cells) = comparison::table(&rows);
    let caption = format!("{} {LEGEND}", comparison::pairs(&rows));
    page.wide_card(
        TITLE,
        &caption,
        page::table(&headings, 1, cells.into_iter()),
    );
}
