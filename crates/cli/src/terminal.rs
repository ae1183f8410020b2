//! What depends on a terminal: its width, and one line of progress that is drawn over and over.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use console::Term;

const SHORTEST_PAUSE: Duration = Duration::from_millis(50);
const BAR_CELLS: usize = 12;
/// From the cursor to the end of the screen. It follows some text, because in the top left corner tmux would save
/// the screen to its history first.
const ERASE: &str = "\x1b[J";

/// The shortest time between two lines of a log. It grows with the time spent.
const LOG_PAUSE: Duration = Duration::from_secs(2);
const FRAME: Duration = Duration::from_millis(100);

/// False inside another program, such as Python, whose terminal is not ours to draw on.
static IS_OURS: AtomicBool = AtomicBool::new(false);

/// Says that the process is the command's own.
pub fn take() {
    IS_OURS.store(true, Ordering::Relaxed);
}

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
    IS_OURS.load(Ordering::Relaxed)
        && io::stderr().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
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

/// The progress of work that is mostly quick: nothing at first, and then a bar or sparse lines in a log.
pub struct Meter {
    bar: Option<Bar>,
    began: Instant,
    due: Duration,
}

impl Meter {
    pub fn new() -> Self {
        let (bar, began) = (Bar::new(), Instant::now());
        let due = if bar.is_some() { FRAME } else { LOG_PAUSE };
        Self { bar, began, due }
    }

    /// `share` runs from 0 to 1.
    pub fn show(&mut self, share: f64, work: impl Display) {
        let spent = self.began.elapsed();
        if spent < self.due {
            return;
        }
        let text = format!("{work}: {:.0}%", 100.0 * share);
        if let Some(bar) = &self.bar {
            bar.draw(share, &text);
            self.due = spent + FRAME;
        } else {
            tracing::info!("{text}");
            self.due = spent + LOG_PAUSE.max(spent / 4);
        }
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
