//! What goes to the user: results on standard output, the log on standard error. Neither minds a closed pipe.

use std::fmt::{self, Display};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::time::SystemTime;

use anyhow::Context;
use fewhops_core::{Score, ServerScore};
use tracing_subscriber::fmt::format::Writer;

use crate::failure::{Failure, Outcome};
use crate::terminal;

const NAME_COLUMNS: usize = 14;
const LINE_COLUMNS: usize = 80;

/// Sends `tracing` lines to standard error.
pub fn start_log() {
    terminal::take();
    // The subscriber's own complaint about a closed pipe would panic.
    let log = tracing_subscriber::fmt()
        .with_writer(terminal::stderr)
        .with_target(false)
        .log_internal_errors(false);
    if io::stderr().is_terminal() {
        log.without_time().init();
    } else {
        log.with_timer(to_the_second as fn(&mut Writer) -> fmt::Result)
            .init();
    }
}

fn to_the_second(writer: &mut Writer) -> fmt::Result {
    write!(
        writer,
        "{}",
        humantime::format_rfc3339_seconds(SystemTime::now())
    )
}

/// Prints `text` and a line break. A reader that has left, such as `head`, is no failure.
pub fn print(text: impl Display) -> Outcome<()> {
    let mut stdout = io::stdout().lock();
    match writeln!(stdout, "{text}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written.context("cannot write to standard output")?),
    }
}

/// Says why the command failed, if anyone is listening.
pub fn report(failure: &Failure) {
    let _ = writeln!(io::stderr(), "error: {failure}");
}

/// One line of a summary, with the values of all lines in a column.
pub fn field(name: &str, value: impl Display) -> String {
    format!("{name:<NAME_COLUMNS$}{value}")
}

/// Like [`field`], for a text that may need several lines.
pub fn folded_field(name: &str, text: &str) -> String {
    let lines = fold(text, LINE_COLUMNS - NAME_COLUMNS);
    field(name, lines.join(&format!("\n{}", field("", ""))))
}

/// A paragraph in lines that fit a terminal.
pub fn folded(text: &str) -> String {
    fold(text, LINE_COLUMNS).join("\n")
}

fn fold(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < columns => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// A path as one word of a shell's command, in which nothing is expanded.
pub fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = |letter: char| letter.is_alphanumeric() || "/._-".contains(letter);
    if text.chars().all(is_plain) {
        text.into_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// A length without the noise of its last binary digits.
pub fn length(length: f64) -> String {
    ((length * 1e6).round() / 1e6).to_string()
}

/// A score for people, without a final line break.
pub fn describe(score: &Score) -> String {
    let degree = if score.min_degree == score.max_degree {
        score.max_degree.to_string()
    } else {
        format!("{} to {}", score.min_degree, score.max_degree)
    };
    let mut lines = vec![
        field("order", score.order),
        field("degree", degree),
        field("edges", score.edges),
    ];
    if let (Some(diameter), Some(aspl), Some(sum)) =
        (score.diameter, score.aspl, score.distance_sum)
    {
        let diameter_bound = score
            .diameter_bound
            .map(|bound| format!(" (lower bound {bound})"));
        // Graph Golf's bound counts on every port, so with an odd order × degree even the best graph is above it.
        let spares_a_port = score.optimal && score.servers.is_none() && score.gap > Some(1e-12);
        let aspl_bound = if spares_a_port {
            Some(" (the lowest possible, since one port must stay free)".to_owned())
        } else {
            score
                .aspl_bound
                .map(|bound| format!(" (lower bound {bound:.6})"))
        };
        lines.push(field(
            "diameter",
            format!("{diameter}{}", diameter_bound.unwrap_or_default()),
        ));
        lines.push(field(
            "ASPL",
            format!("{aspl:.6}{}", aspl_bound.unwrap_or_default()),
        ));
        if let Some((gap, bound)) = score.gap.zip(score.aspl_bound)
            && !spares_a_port
        {
            lines.push(field(
                "gap",
                format!("{gap:.6} ({:.3}%)", 100.0 * gap / bound),
            ));
        }
        lines.push(field("distance sum", sum));
    } else {
        lines.push(field("disconnected", components(&score.component_sizes)));
    }
    lines.extend([
        field("triangles", score.triangles),
        field("squares", score.squares),
    ]);
    if let Some((longest, total)) = score.longest_edge.zip(score.total_length) {
        lines.extend([
            field("longest edge", length(longest)),
            field("total length", length(total)),
        ]);
    }
    lines.extend(score.cable_cost.map(|cost| field("cable cost", cost)));
    lines.extend(score.servers.iter().flat_map(between_servers));
    if score.optimal {
        let pairs = score.servers.as_ref().map_or("nodes", |_| "servers");
        lines.push(format!(
            "This graph is optimal in hops, over all pairs of {pairs}."
        ));
    }
    if !score.exact {
        lines.push(
            "These are estimates from a sample of nodes; `fewhops score` measures all pairs."
                .to_owned(),
        );
    }
    lines.join("\n")
}

fn between_servers(score: &ServerScore) -> Vec<String> {
    let mut lines = vec![field("servers", score.servers)];
    if let Some((diameter, aspl)) = score.server_diameter.zip(score.server_aspl) {
        let (least, least_aspl) = (score.server_diameter_bound, score.server_aspl_bound);
        lines.extend([
            field("  diameter", format!("{diameter} (lower bound {least})")),
            field("  ASPL", format!("{aspl:.6} (lower bound {least_aspl:.6})")),
        ]);
    }
    lines
}

fn components(sizes: &[usize]) -> String {
    const SHOWN: usize = 10;
    let largest: Vec<String> = sizes.iter().take(SHOWN).map(usize::to_string).collect();
    let more = if sizes.len() > SHOWN { ", …" } else { "" };
    format!(
        "{} components, of {}{more} nodes",
        sizes.len(),
        largest.join(", ")
    )
}
