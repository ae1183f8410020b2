//! Every tuned number of the race and the solver. Work is counted in about nanoseconds, and shares are of the budget.
//!
//! A benchmark overrides them with a JSON object in `FEWHOPS_TUNING`, such as `{"growth": 3}`.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::Error;

const VARIABLE: &str = "FEWHOPS_TUNING";

macro_rules! table {
    ($($(#[$line:meta])+ $name:ident = $value:expr, $range:expr;)+) => {
        #[derive(Debug, PartialEq, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Tuning {
            $($(#[$line])+ pub $name: f64,)+
        }

        impl Default for Tuning {
            fn default() -> Self {
                Self { $($name: $value,)+ }
            }
        }

        impl Tuning {
            fn parse(json: &str) -> Result<Self, String> {
                let tuning: Self = serde_json::from_str(json).map_err(|error| error.to_string())?;
                $(if !($range).contains(&tuning.$name) {
                    return Err(format!("{} must be in {:?}", stringify!($name), $range));
                })+
                Ok(tuning)
            }
        }
    };
}

table! {
    // The race: who runs next.
    /// A hunt that misses its diameter by this many pairs runs as much as the leader.
    near_miss = 4.0, 1e-9..;
    /// No arm that is short of a diameter gets less than the leader's time divided by this.
    most_weight = 40.0, 1.0..;
    /// An arm that does not lead gets a bracket only if that takes at most this share of what is left.
    most_of_rest = 0.3, 0.0..;
    /// A diameter is hunted while a random graph has at most this many nodes too far from each node.
    hardest_hunt = 160.0, 0.0..;
    /// With fewer such nodes than this, a low ASPL brings the diameter with it.
    easiest_hunt = 1.0, 0.0..;
    /// The share of what is left that a last bracket leaves for polishing, and that a repair may count on.
    polish_share = 0.2, 0.0..1.0;

    // The race: how long a bracket is.
    /// The work of an arm's first bracket on each of two chains. A run of a second has room for all arms.
    first_work = 5e7, 1.0..;
    /// A first bracket also pays for this many of the shortest trials,
    first_trials = 16.0, 0.0..;
    /// and for this many scorings.
    first_scorings = 8.0, 0.0..;
    /// Each bracket of an arm is this many times as long as its last.
    growth = 2.0, 1.0..;
    /// Work may be misjudged, so a bracket also ends once it has taken this many times its share.
    overrun = 2.5, 1.0..;

    // The race: who is in a bracket.
    /// One contender in this many goes on to the next round.
    halving = 3.0, 2.0..=9.0;
    /// This bounds the contenders of a bracket, and with them the checkpoint.
    most_rounds = 8.0, 0.0..=10.0;
    /// Of three brackets in a row, each has this many rounds fewer than the last, and so longer first trials.
    fewer_rounds = 2.0, 0.0..=10.0;
    /// A family with at most this many candidates enters each once, unless it can hunt.
    few_candidates = 16.0, 0.0..;
    /// The share of contenders that are new starts of candidates that did well.
    revisits = 0.6, 0.0..=1.0;
    /// A candidate is searched through once this many trials have arrived at its best result.
    stagnation = 6.0, 1.0..;
    /// At 1, the best contender of each class goes on, since some classes show their worth late.
    class_places = 1.0, 0.0..=1.0;

    // The search for the largest graph.
    /// An arm has a window of this share of its order,
    window = 0.025, 0.0..=1.0;
    /// and so many windows above the best graph race.
    windows = 4.0, 1.0..=64.0;

    // Annealing and descent alone.
    /// The share at which annealing gives way to descent. A cold graph needs no more at (10000, 60).
    anneal_until = 0.985, 0.0..=1.0;
    /// A given graph may be too good to survive any heat, so descent has this share first.
    descend_until = 0.25, 0.0..=1.0;

    // Constraints, cost and changes.
    /// Placing a construction before its repair takes at most this share,
    fitting_share = 0.01, 0.0..=1.0;
    /// and at most this many exchanges per pair of nodes.
    fitting_exchanges = 10.0, 0.0..;
    /// The last share, in which the best graph is placed for cheap cables,
    placing_share = 0.1, 0.0..1.0;
    /// and the part of that which does not go to rewiring.
    placing_part = 0.7, 0.1..=1.0;
    /// The last share where a start graph holds the nodes in their places, so that only rewiring can save.
    thrift_share = 0.04, 0.0..1.0;
    /// Once the hops are good enough, the first stage of saving takes this work,
    first_thrift = 1e8, 1.0..;
    /// or this much per pair of edges if that is less.
    thrift_per_pair = 200.0, 1.0..;
    /// Saving ends after this many stages in a row without a gain.
    idle_thrift = 2.0, 1.0..;

    // Epochs.
    /// The temperature follows the schedule in at least this many epochs of a stage,
    epochs_per_stage = 64.0, 1.0..;
    /// unless they would take less work than this,
    least_epoch = 2e5, 1.0..=5e7;
    /// or more than this.
    most_epoch = 5e7, 5e7..;

    // When graphs are scored.
    /// Between looks at a running stage, the chains do at least this many times the work of a look.
    patience = 25.0, 0.0..;
    /// Looks also thin out as the run goes on, up to this much work apart.
    longest_pause = 1e10, 0.0..;
    /// At the end of a stage, all chains are scored if that takes less work than this,
    free_scoring = 1e6, 0.0..;
    /// or less than both the stage and this.
    cheap_scoring = 5e8, 0.0..;
    /// A trial is scored only if it predicts at most this many times the best graph's gap.
    near_best = 1.05, 1.0..;
    /// An estimate gets its exact score once the search has done this many times the work of that.
    work_per_confirmation = 10.0, 0.0..;
    /// All pairs are scored if that takes at most this share,
    exact_share = 0.25, 0.0..;
    /// or at most this much work.
    always_exact = 1e9, 0.0..;
    /// The first graphs get an exact score only if that takes at most this much work.
    at_once = 3e8, 0.0..;
    /// Otherwise one scoring from a sample takes about this share.
    sample_share = 1.0 / 30.0, 0.0..;
    /// Work is quick if it takes at most this share.
    quick_share = 1.0 / 25.0, 0.0..;

    // Ending on time.
    /// Until a scoring has been timed, it counts as this much slower than its formula says, as it is on small caches.
    first_slowness = 2.0, 0.0..;
    /// The time of a scoring of less work than this says little about a long one.
    timed_scoring = 5e7, 1.0..;
    /// The time that is kept back for the last scoring is this many times what it should take.
    closing_margin = 1.3, 0.0..;
    /// No more than this share is kept back,
    most_kept_back = 0.2, 0.0..1.0;
    /// as long as the last scoring then ends at most these seconds late.
    grace_seconds = 0.6, 0.0..;
    /// The search gets at least this share, however slow the scoring.
    least_search_share = 0.25, 0.0..=1.0;
    /// A run whose last scoring is late gives it up at this share,
    overdue_share = 1.05, 1.0..;
    /// plus these seconds.
    overdue_seconds = 0.8, 0.0..;
}

/// The table, with what the environment overrides. [`check`] reports an override that is not valid.
pub static TUNING: LazyLock<Tuning> = LazyLock::new(|| from_environment().unwrap_or_default());

pub fn check() -> Result<(), Error> {
    from_environment()
        .map(drop)
        .map_err(|reason| Error::Setting {
            key: VARIABLE,
            reason: format!("{reason}; correct or unset this environment variable"),
        })
}

fn from_environment() -> Result<Tuning, String> {
    std::env::var(VARIABLE).map_or_else(|_| Ok(Tuning::default()), |json| Tuning::parse(&json))
}

#[test]
fn an_override_changes_one_number_and_must_be_known_and_in_range() {
    let expected = Tuning {
        growth: 3.0,
        ..Tuning::default()
    };
    assert_eq!(Tuning::parse(r#"{"growth": 3}"#), Ok(expected));
    let refusal = |json| Tuning::parse(json).unwrap_err();
    assert!(refusal(r#"{"grow": 3}"#).contains("unknown field `grow`"));
    assert!(refusal(r#"{"growth": 0.5}"#).contains("growth must be in 1.0.."));
}
