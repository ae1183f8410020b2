//! Searches for a second and prints the best graph: `cargo run --release --example search`.

use std::time::Duration;

use fewhops_core::Problem;
use fewhops_core::format::{self, Format};
use fewhops_engine::{Budget, Controls, Machine, Run, Settings};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let settings = Settings::new(Problem::new(256, 8)?);
    let mut run = Run::new(
        settings,
        Budget::time(Duration::from_secs(1)),
        Machine::detect(),
    )?;
    run.drive(&Controls::default())?;
    let best = run.best().ok_or("a finished run has a graph")?;
    eprintln!(
        "diameter {:?}, ASPL {:?}",
        best.score.diameter, best.score.aspl
    );
    Ok(format::write(
        &best.graph,
        Format::EdgeList,
        std::io::stdout().lock(),
    )?)
}
