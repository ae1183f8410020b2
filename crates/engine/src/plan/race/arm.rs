//! An entrant's place in the race: what it has reached, what it has spent, and what its next bracket is.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::bracket::{Allowance, Bracket};
use super::entrants::{Entrant, Role};
use super::ledger::Ledger;
use super::lineup::{self, Lineup};
use super::selection::Contender;
use crate::config::tuning::TUNING;
use crate::family::{self, Candidate, Family};
use crate::landscape::random::Generator;
use crate::objective::scored::Scored;
use crate::objective::scorer::Cost;
use crate::objective::{Merit, Rank};
use crate::plan::stage::{Context, Outcome, Purpose};

/// The length of a bracket.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Size {
    /// Per chain.
    work: f64,
    /// Of the budget.
    pub share: f64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Arm {
    pub entrant: Entrant,
    /// The share of the budget that its brackets took.
    pub spent: f64,
    /// Of scoring one of its graphs, once it has run.
    pub cost: Option<Cost>,
    pub ledger: Ledger,
    /// Whether its latest bracket was planned as its last.
    pub took_the_rest: bool,
    /// Its best result. For an improver, what its latest bracket set out to beat.
    pub(super) result: Merit,
    /// What an improver works on beside the run's best graph, with what that promises.
    challenger: Option<(Rank, Scored)>,
    brackets: u32,
    /// Of its latest bracket. The share is what that took or, while it runs, should take.
    last: Option<Size>,
    opened_at: f64,
    /// Listing them takes time, so that waits until they are needed.
    #[serde(skip)]
    candidates: OnceLock<Vec<Candidate>>,
}

impl Arm {
    pub fn new(entrant: Entrant) -> Self {
        Self {
            entrant,
            spent: 0.0,
            cost: None,
            ledger: Ledger::default(),
            took_the_rest: false,
            result: Merit::WORST,
            challenger: None,
            brackets: 0,
            last: None,
            opened_at: 0.0,
            candidates: OnceLock::new(),
        }
    }

    /// Whether nothing is known yet of what it can do. A family may have built the best graph before the race.
    pub fn is_untried(&self, context: &Context) -> bool {
        self.last.is_none() && !self.improves() && !context.best.is_some_and(|best| self.made(best))
    }

    pub fn improves(&self) -> bool {
        self.entrant.role == Role::Improve
    }

    /// Whether its graphs are patched up after the search, so that an improver may gain on them.
    pub fn patches(&self, context: &Context) -> bool {
        !self.improves() && !family::binds(self.family(), context.settings)
    }

    fn family(&self) -> &'static dyn Family {
        family::with_key(&self.entrant.key)
    }

    fn candidates(&self, context: &Context) -> &[Candidate] {
        self.candidates.get_or_init(|| {
            let Entrant { problem, role, .. } = self.entrant;
            let mut candidates = self.family().candidates(&context.settings.posed(problem));
            for Candidate { state, .. } in &mut candidates {
                state.problem.get_or_insert(problem);
                if let Role::Hunt(aim) = role {
                    state.aim = Some(aim);
                }
            }
            candidates
        })
    }

    /// What this arm expects to make of `graph`, if it is an improver and can afford that.
    pub fn promise(&self, graph: &Scored, context: &Context) -> Option<Rank> {
        let improver = self
            .improves()
            .then(|| family::improver(&self.entrant.key))?;
        let work = TUNING.polish_share * context.work_left;
        improver.promise(context.settings, graph, work)
    }

    /// What an improver would work on, the most promising first. The run's best graph counts for what it is.
    fn graphs<'a>(&'a self, context: &Context<'a>) -> Vec<(Rank, &'a Scored)> {
        let takes = |best: &&Scored| {
            family::is_improvable(context.settings, best) && self.promise(best, context).is_some()
        };
        let best = context.best.filter(takes).map(|best| (best.rank, best));
        let challenger = (self.challenger.iter()).map(|(promise, graph)| (*promise, graph));
        let mut graphs = Vec::from_iter(best.into_iter().chain(challenger));
        graphs.sort_by_key(|&(promise, _)| promise);
        graphs
    }

    /// What decides its place. An improver that has no graph to work on has none.
    pub fn standing(&self, context: &Context) -> Option<Merit> {
        match self.improves() {
            true => Some(self.graphs(context).first()?.0.into()),
            false => Some(Merit {
                rank: context.ranking().prospect(self.result.rank),
                ..self.result
            }),
        }
    }

    /// Every arm hears every outcome, and `is_own` tells whether it ran that stage.
    pub fn hear(&mut self, outcome: &Outcome, is_own: bool, context: &Context) {
        let scored = outcome.scored.as_ref();
        if self.improves() {
            let patched = scored.filter(|graph| family::is_improvable(context.settings, graph));
            patched.inspect(|graph| self.challenge(graph, is_own, context));
        } else if is_own && (scored.is_some() || !self.patches(context)) {
            let (shortfall, rank) = (outcome.best.merit.shortfall, outcome.rank());
            self.result = self.result.min(Merit { shortfall, rank });
        }
        // The best graph may have been scored in the middle of a stage, and is then no outcome's.
        for graph in scored.into_iter().chain(context.best) {
            if self.made(graph) {
                self.result = self.result.min(graph.rank.into());
            }
        }
    }

    /// What an improver gains on a graph is to the credit of the arm that made it.
    fn made(&self, graph: &Scored) -> bool {
        graph.origin.source.as_ref().is_some_and(|source| {
            (self.entrant.role, source.aim) == (Role::Search, None)
                && (&*source.family, source.problem)
                    == (&self.entrant.key, Some(self.entrant.problem))
        })
    }

    /// A graph that the improver has had its turn on stays only if it has gained, and would lead once repaired.
    fn challenge(&mut self, graph: &Scored, is_own: bool, context: &Context) {
        let held = self.challenger.as_ref().map(|(promise, _)| *promise);
        let to_beat = is_own.then(|| self.result.rank.min(context.best_rank()));
        let bar = held.into_iter().chain(to_beat).min().unwrap_or(Rank::WORST);
        if let Some(promise) = self.promise(graph, context).filter(|&own| own < bar) {
            self.challenger = Some((promise, graph.clone()));
        }
    }

    fn first_cost(&self, context: &Context) -> Cost {
        match self.improves() {
            true => Cost::PLAIN,
            false => family::cost(context.settings, &self.candidates(context)[0].state),
        }
    }

    pub fn next_size(&self, context: &Context) -> Size {
        if let Some(Size { work, share }) = self.last {
            let [work, share] = [work, share].map(|last| TUNING.growth * last);
            return Size { work, share };
        }
        let candidates = if self.improves() {
            &[]
        } else {
            self.candidates(context)
        };
        let trial = candidates
            .first()
            .map_or(0.0, |first| first.least_work as f64);
        let trials = TUNING.first_trials.min(2.0 * candidates.len() as f64);
        let scoring = context
            .scorer
            .work_per_chain(self.first_cost(context), context.chains);
        // More chains do the same work sooner. Slow trials must not take the time in which the other arms are tried.
        let pairs = lineup::pairs(context.chains) as f64;
        let affordable = TUNING.most_of_rest / TUNING.growth * context.work_left;
        let shared = (TUNING.first_work / pairs).max((trials * trial / pairs).min(affordable));
        let work = shared.max(trial).max(TUNING.first_scorings * scoring);
        let share = work / context.work_left * (1.0 - context.spent);
        Size { work, share }
    }

    /// With `rest`, it is the arm's last bracket and takes that share of the budget.
    pub fn open_bracket(
        &mut self,
        rest: Option<f64>,
        context: &Context,
        rng: &mut Generator,
    ) -> Bracket {
        let size = self.next_size(context);
        let share = rest.unwrap_or(size.share);
        let work = size.work * share / size.share;
        let allowance = Allowance {
            work,
            until: (context.spent + rest.unwrap_or(TUNING.overrun * share)).min(1.0),
            is_last: rest.is_some(),
        };
        let lineup = match self.improves() {
            true => self.line_up_graphs(work, context),
            false => {
                let candidates = self.candidates(context);
                let restarts =
                    self.family().can_hunt() || candidates.len() as f64 > TUNING.few_candidates;
                // The last bracket is the middle one of Hyperband's three, unless it is also the first.
                let turn = if allowance.is_last {
                    self.brackets.min(1)
                } else {
                    self.brackets
                };
                lineup::draw(
                    candidates,
                    &self.ledger,
                    restarts.then_some(turn),
                    work,
                    context,
                    rng,
                )
            }
        };
        self.cost = Some(self.first_cost(context));
        self.brackets += 1;
        self.last = Some(Size { work, share });
        self.took_the_rest = allowance.is_last;
        self.opened_at = context.spent;
        Bracket::new(lineup, allowance)
    }

    fn line_up_graphs(&mut self, work: f64, context: &Context) -> Lineup {
        let (improver, graphs) = (family::improver(&self.entrant.key), self.graphs(context));
        let contender = |&(_, graph): &(Rank, &Scored)| {
            let state = improver.state(context.settings, graph, work);
            Contender::new(
                0,
                0,
                state.continuing(graph.graph.clone(), graph.origin.clone()),
            )
        };
        let contenders = graphs.iter().map(contender).collect();
        (self.result, self.challenger) = (graphs[0].0.into(), None);
        Lineup {
            contenders,
            rounds: 0,
            finalists: context.chains,
            purpose: Purpose::Polish,
        }
    }

    pub fn close_bracket(&mut self, spent: f64) {
        if let Some(Size { share, .. }) = &mut self.last {
            // A bracket whose chains settle at once must not look free, or the race would open them without end.
            *share = (spent - self.opened_at).max(*share / TUNING.overrun);
            self.spent += *share;
        }
    }

    pub fn rescale(&mut self, factor: f64) {
        self.took_the_rest = false;
        self.spent *= factor;
        self.opened_at *= factor;
        self.last.iter_mut().for_each(|last| last.share *= factor);
    }
}
