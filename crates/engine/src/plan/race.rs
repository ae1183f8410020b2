//! A race among families of graphs: meets of growing length, most of them for the family that leads.
//!
//! Short meets come first, so an easy problem ends at once whatever the budget. The last takes all that is left.

use serde::{Deserialize, Serialize};

use super::entrants::{Candidate, Family};
use super::meet::{Allowance, Meet};
use super::{Context, Outcome, Stage};
use crate::landscape::Entry;
use crate::quality::Quality;

/// The work of a family's first meet, unless its entrants need more.
const FIRST_WORK: f64 = 1e8;
/// Each meet of a family is this much longer than its last.
const GROWTH: f64 = 4.0;
/// A trailing family gets a meet once the leader's next one would be this much longer.
const HANDICAP: f64 = 4.0;

#[derive(Debug, Serialize, Deserialize)]
struct Track {
    family: Family,
    /// The work of its next meet; `None` before the first.
    work: Option<f64>,
    standing: Quality,
    #[serde(skip)]
    candidates: Vec<Candidate>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Race {
    tracks: Vec<Track>,
    /// Whether a finish may use tables.
    has_tables: bool,
    /// With the index of its track.
    meet: Option<(usize, Box<Meet>)>,
}

impl Race {
    /// Each family must have a candidate. The likeliest winner comes first.
    pub fn new(families: &[Family], has_tables: bool) -> Self {
        let track = |&family: &Family| Track {
            family,
            work: None,
            standing: Quality::DISCONNECTED,
            candidates: Vec::new(),
        };
        Self {
            tracks: families.iter().map(track).collect(),
            has_tables,
            meet: None,
        }
    }

    pub fn is_all_symmetric(&self) -> bool {
        self.tracks
            .iter()
            .all(|track| track.family == Family::Lifts)
    }

    pub fn next(&mut self, context: &Context) -> (Stage, Vec<Entry>) {
        if self.meet.is_none() {
            self.meet = Some(self.open_meet(context));
        }
        self.meet
            .as_mut()
            .expect("a meet was just opened")
            .1
            .next(context)
    }

    fn open_meet(&mut self, context: &Context) -> (usize, Box<Meet>) {
        let leader = (0..self.tracks.len())
            .min_by(|&left, &right| {
                self.tracks[left]
                    .standing
                    .total_cmp(&self.tracks[right].standing)
            })
            .unwrap_or(0);
        let leading_work = self.work_of(leader, context);
        let is_last = |work: f64| (1.0 + GROWTH) * work > context.work_left;
        let challenger = (0..self.tracks.len()).find(|&index| {
            let has_run = self.tracks[index].work.is_some();
            index != leader
                && self.tracks[leader].work.is_some()
                && (!has_run || self.is_in_reach(index, leader, context))
                && {
                    let work = self.work_of(index, context);
                    !is_last(2.0 * work) && (!has_run || HANDICAP * work <= leading_work)
                }
        });
        let index = challenger.unwrap_or(leader);
        let work = self.work_of(index, context);
        let allowance = match is_last(work) {
            true => Allowance {
                work: context.work_left,
                until: 1.0,
                is_last: true,
            },
            // The price of a step may differ from the last meet's, so the budget sets a second limit.
            false => Allowance {
                work,
                until: context.spent + (1.0 - context.spent) / 3.0,
                is_last: false,
            },
        };
        let track = &mut self.tracks[index];
        track.work = Some(GROWTH * work);
        (
            index,
            Box::new(Meet::new(
                track.family,
                self.has_tables,
                &track.candidates,
                allowance,
                context.chains,
            )),
        )
    }

    fn work_of(&mut self, index: usize, context: &Context) -> f64 {
        let track = &mut self.tracks[index];
        if track.candidates.is_empty() {
            track.candidates = track.family.candidates(context.settings);
        }
        let judging = if track.family == Family::Lifts {
            context.judge.symmetric_work(1)
        } else {
            context.judge.construction_work()
        };
        track.work.unwrap_or_else(|| {
            FIRST_WORK
                .max(16.0 * track.candidates[0].least_work as f64)
                .max(8.0 * judging as f64)
        })
    }

    /// A family whose gap is half as large again as the leader's will not catch up.
    fn is_in_reach(&self, index: usize, leader: usize, context: &Context) -> bool {
        let gap =
            |index: usize| self.tracks[index].standing.aspl - context.settings.problem.aspl_bound();
        gap(index) <= 1.5 * gap(leader) + 0.002
    }

    pub fn absorb(&mut self, context: &Context, outcomes: Vec<Option<Outcome>>) -> Option<String> {
        self.meet.as_mut()?.1.absorb(context, outcomes);
        let (index, meet) = self.meet.take_if(|(_, meet)| meet.is_over)?;
        let (standing, result) = (&mut self.tracks[index].standing, meet.result?);
        (result < *standing).then(|| {
            *standing = result;
            format!(
                "{} reached diameter {} and ASPL {:.6}",
                meet.winner(),
                result.diameter,
                result.aspl
            )
        })
    }

    pub fn rescale(&mut self, factor: f64) {
        if let Some((_, meet)) = &mut self.meet {
            meet.allowance.until = (meet.allowance.until * factor).min(1.0);
        }
    }
}
