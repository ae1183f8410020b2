//! What depends on a terminal: its width, and one line of progress that is drawn over and over.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use console::Term;

const SHORTEST_PAUSE: Duration = Duration::from_millis(50);
const BAR_CELLS: usize = 12;
/// From the cursor to the end of the screen. It follows some text, because in the top left corner tmux would save
/// the screen to its history first.
const ERASE: &str = "\x1b[J";

/// When the bar was drawn, if it is on the screen.
fn drawn() -> MutexGuard<'static, Option<Instant>> {
    static DRAWN: Mutex<Option<Instant>> = Mutex::new(None);
    DRAWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The columns of standard output, if it is a terminal.
pub fn width() -> Option<usize> {
    let (_, columns) = Term::stdout().size_checked()?;
    Some(columns.into())
}

/// Whether standard error is a terminal that can show a [`Bar`].
pub fn is_watched() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// The line of progress on standard error, erased when this is dropped.
///
/// The cursor rests at the start of the line. If a resize folds the line, the next drawing thus erases all its rows.
pub struct Bar(());

impl Bar {
    /// `None` if nobody would see it.
    pub fn new() -> Option<Self> {
        is_watched().then(|| Self(()))
    }

    /// `share` runs from 0 to 1.
    pub fn draw(&self, share: f64, text: &str) {
        let mut stderr = io::stderr().lock();
        if drawn().is_some_and(|drawn| drawn.elapsed() < SHORTEST_PAUSE) {
            return;
        }
        let full = (share.clamp(0.0, 1.0) * BAR_CELLS as f64) as usize;
        let line = format!(
            "{}{} {text}",
            "█".repeat(full),
            "░".repeat(BAR_CELLS - full)
        );
        let (_, columns) = Term::stderr().size();
        // Some terminals go to the next row as soon as the last column is written.
        let room = usize::from(columns).saturating_sub(1);
        let line: String = line.chars().take(room).collect();
        *drawn() = Some(Instant::now());
        let _ = stderr.write_all(format!("\r{line}{ERASE}\r").as_bytes());
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        drop(stderr());
    }
}

/// Standard error, with the bar erased until it is drawn again.
pub fn stderr() -> io::StderrLock<'static> {
    let mut stderr = io::stderr().lock();
    if drawn().take().is_some() {
        let _ = write!(stderr, "\r {ERASE}\r");
    }
    stderr
}
