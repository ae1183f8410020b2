//! `fewhops groups`: lists the groups that a search lifts over at an order.

use std::process::ExitCode;

use fewhops_core::Problem;
use fewhops_core::construct::lift::{Lift, catalogue};

use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(clap::Args)]
#[command(
    after_help = "Each line has a name for --group and, after a tab, the sizes that its orbits may have.

Examples:
  fewhops groups -n 252 -d 5
  fewhops run -n 252 -d 5 --group A_7 --target-diameter 4"
)]
pub struct Args {
    /// The number of nodes
    #[arg(short = 'n', long, value_name = "N")]
    order: usize,
    /// The links per node, which limit the stabilisers
    #[arg(short, long, value_name = "D", default_value_t = 12)]
    degree: usize,
}

pub fn run(Args { order, degree }: Args) -> Outcome {
    Problem::new(order, degree.min(order.saturating_sub(1))).map_err(Failure::input)?;
    let mut lifts = catalogue::all(order, degree);
    lifts.sort_by_cached_key(|lift| (lift.symmetry.group.order(), lift.symmetry.group.to_string()));
    let line = |alike: &[Lift]| {
        let mut choices = Vec::from_iter(alike.iter().map(orbits));
        choices.sort();
        choices.dedup();
        format!("{}\t{}", alike[0].symmetry.group, choices.join(", "))
    };
    let groups = lifts.chunk_by(|left, right| left.symmetry.group == right.symmetry.group);
    output::print(Vec::from_iter(groups.map(line)).join("\n"))?;
    Ok(ExitCode::SUCCESS)
}

/// Such as `2×105 + 42`.
fn orbits(lift: &Lift) -> String {
    let sizes = Vec::from_iter(lift.symmetry.sizes());
    let term = |alike: &[usize]| match alike {
        [size] => size.to_string(),
        _ => format!("{}×{}", alike.len(), alike[0]),
    };
    Vec::from_iter(sizes.chunk_by(usize::eq).map(term)).join(" + ")
}
