//! What the page of a room leads with: the floor plan, the bill and the changes.

use fewhops_core::{Bill, Constraints, Graph};
use fewhops_engine::Settings;

use super::floor_plan;
use super::page::{Fact, Page, folded, table};
use crate::changes::{Labels, Work};
use crate::directory::tables::{BILL_COLUMNS, bill_rows};
use crate::directory::{BILL, WORK_ORDER};
use crate::output::length;

/// The first steps of the work order are shown, the next are folded, and the rest is left to its file.
const SHOWN_STEPS: usize = 12;
const MOST_STEPS: usize = 500;

pub struct Room<'a> {
    settings: &'a Settings,
    constraints: Constraints,
    best: &'a Graph,
    bill: Option<Bill>,
    work: Option<Work>,
}

impl<'a> Room<'a> {
    pub fn of(settings: &'a Settings, best: &'a Graph) -> Self {
        let constraints = settings.rules();
        Self {
            bill: constraints.bill(best),
            work: settings.start.as_ref().map(|_| Work::of(settings, best)),
            settings,
            constraints,
            best,
        }
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        let cost = self.bill.as_ref().map(|bill| {
            let cables: usize = bill.items.iter().map(|item| item.count).sum();
            let limit = self
                .constraints
                .max_cost()
                .map(|most| format!("; at most {most}"));
            let remark = format!("{cables} cables to buy{}", limit.unwrap_or_default());
            ("Cable cost", bill.cost.to_string(), remark)
        });
        let changes = self.work.as_ref().map(|work| {
            let [removed, _, added] = work.counts();
            (
                "Changes",
                removed.to_string(),
                format!("cables to remove, and {added} to add"),
            )
        });
        cost.into_iter().chain(changes)
    }

    /// Returns whether there is a floor plan among the cards.
    pub fn add_to(&self, page: &mut Page) -> bool {
        let labels = Labels {
            names: self.settings.names.as_ref(),
            constraints: &self.constraints,
        };
        let has_floor_plan = floor_plan::add_to(page, labels, self.best, self.work.as_ref());
        if let Some(bill) = &self.bill {
            let items = || bill.items.iter();
            let total = [
                "in all".to_owned(),
                items().map(|item| item.count).sum::<usize>().to_string(),
                length(items().fold(0.0, |sum, item| sum + item.length)),
                bill.cost.to_string(),
            ];
            let rows = bill_rows(bill).chain([total]).map(Vec::from);
            let caption = format!("The cables to buy, as in {BILL}.");
            page.card("Bill", &caption, table(&BILL_COLUMNS, 1, rows));
        }
        if let Some(work) = &self.work {
            self.add_work_order(page, work);
        }
        has_floor_plan
    }

    fn add_work_order(&self, page: &mut Page, work: &Work) {
        let rows = Vec::from_iter(work.rows(self.settings.names.as_ref()).take(MOST_STEPS));
        let is_known = |&column: &usize| rows.iter().any(|row| !row[column].is_empty());
        let columns = Vec::from_iter((0..Work::COLUMNS.len()).filter(is_known));
        let header = Vec::from_iter(columns.iter().map(|&column| Work::COLUMNS[column]));
        let part = |rows: &[[String; 8]]| {
            let cells =
                |row: &[String; 8]| columns.iter().map(|&column| row[column].clone()).collect();
            table(&header, header.len(), rows.iter().map(cells))
        };
        let (shown, rest) = rows.split_at(rows.len().min(SHOWN_STEPS));
        let mut content = part(shown);
        if !rest.is_empty() {
            let steps = format!(
                "Steps {} to {} of {}",
                SHOWN_STEPS + 1,
                rows.len(),
                work.order.steps.len()
            );
            content = content.then(folded(&steps, part(rest)));
        }
        let verdict = (work.warning()).unwrap_or("In this order, no step cuts the network.".into());
        let caption = format!("{}, as in {WORK_ORDER}. {verdict}", work.summary());
        page.wide_card("Changes", &caption, content);
    }
}
