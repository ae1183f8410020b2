//! Turns INT, TERM, HUP and USR1 into a request to save and stop. A second INT aborts.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1};

/// `timeout` and other wrappers deliver one signal twice, to the process and to its group.
const ECHO: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Signals {
    first: Arc<OnceLock<i32>>,
}

impl Signals {
    pub fn catch(&self) -> io::Result<()> {
        let hangup = (!is_ignored(SIGHUP)).then_some(SIGHUP);
        let mut signals = signal_hook::iterator::Signals::new(
            [SIGINT, SIGTERM, SIGUSR1].into_iter().chain(hangup),
        )?;
        let first = Arc::clone(&self.first);
        thread::Builder::new().spawn(move || {
            let mut first_interrupt = None;
            for signal in signals.forever() {
                first.get_or_init(|| signal);
                if signal == SIGINT
                    && first_interrupt.get_or_insert_with(Instant::now).elapsed() > ECHO
                {
                    let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
                }
            }
        })?;
        Ok(())
    }

    /// The first signal that came.
    pub fn received(&self) -> Option<i32> {
        self.first.get().copied()
    }
}

/// Whether the parent asked to ignore `signal`, as `nohup` does. Only Linux tells.
fn is_ignored(signal: i32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
