//! Which arms are worth running, given the best graph so far.

use fewhops_core::Problem;
use serde::{Deserialize, Serialize};

use crate::family;
use crate::plan::stage::Context;

/// What an arm does, on which order and degree.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entrant {
    /// The key of its family or its improver.
    pub key: String,
    pub role: Role,
    pub problem: Problem,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// It makes graphs of its own.
    Search,
    /// It does so with this diameter as its aim.
    Hunt(u32),
    /// It goes on from the best graphs of the others.
    Improve,
}

/// The keys of the families that suit each problem. They are kept because finding them takes time.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Entrants(Vec<(Problem, Vec<String>)>);

impl Entrants {
    /// The likeliest winner first.
    pub fn list(&mut self, context: &Context) -> Vec<Entrant> {
        let (ranking, best) = (context.ranking(), context.best_rank());
        let problems = ranking.problems(best);
        self.0.retain(|(problem, _)| problems.contains(problem));
        let mut entrants = Vec::new();
        let mut enter = |key: &str, role, problem| {
            let key = key.to_owned();
            entrants.push(Entrant { key, role, problem });
        };
        for problem in problems {
            let keys = self.suiting(problem, context);
            let hunts = |key: &&String| family::with_key(key).can_hunt();
            let target = context.target_diameter;
            for key in keys.iter().filter(|key| target.is_none() || !hunts(key)) {
                enter(key, Role::Search, problem);
            }
            let aims = target.map_or_else(|| ranking.aims(problem, best), |target| vec![target]);
            for key in keys.iter().filter(hunts) {
                (aims.iter()).for_each(|&aim| enter(key, Role::Hunt(aim), problem));
            }
        }
        for improver in family::IMPROVERS {
            enter(improver.key(), Role::Improve, context.settings.problem);
        }
        entrants
    }

    fn suiting(&mut self, problem: Problem, context: &Context) -> &[String] {
        let known = self.0.iter().position(|(other, _)| *other == problem);
        let index = known.unwrap_or_else(|| {
            let families = family::suiting(&context.settings.posed(problem), context.scorer);
            let keys = families.iter().map(|family| family.key().to_owned());
            self.0.push((problem, keys.collect()));
            self.0.len() - 1
        });
        &self.0[index].1
    }
}
