//! Turns INT, TERM, HUP and USR1 into a request to save and stop. A second INT aborts. Windows has only the first two.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

#[derive(Default)]
pub struct Signals {
    /// 0 until one has come.
    first: Arc<AtomicUsize>,
}

impl Signals {
    /// The signal that asked for the stop.
    pub fn received(&self) -> Option<usize> {
        Some(self.first.load(Ordering::SeqCst)).filter(|&signal| signal != 0)
    }

    #[cfg(unix)]
    pub fn catch(&self) -> io::Result<()> {
        use std::time::{Duration, Instant};

        use signal_hook::consts::{SIGHUP, SIGUSR1};

        /// `timeout` and other wrappers deliver one signal twice, to the process and to its group.
        const ECHO: Duration = Duration::from_millis(100);

        let hangup = (!is_ignored(SIGHUP)).then_some(SIGHUP);
        let caught = [SIGINT, SIGTERM, SIGUSR1].into_iter().chain(hangup);
        let mut signals = signal_hook::iterator::Signals::new(caught)?;
        let first = Arc::clone(&self.first);
        std::thread::Builder::new().spawn(move || {
            let mut first_interrupt = None;
            for signal in signals.forever() {
                let _ =
                    first.compare_exchange(0, signal as usize, Ordering::SeqCst, Ordering::SeqCst);
                if signal == SIGINT
                    && first_interrupt.get_or_insert_with(Instant::now).elapsed() > ECHO
                {
                    let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
                }
            }
        })?;
        Ok(())
    }

    #[cfg(not(unix))]
    pub fn catch(&self) -> io::Result<()> {
        use signal_hook::flag;

        // Actions run in this order, so the first INT only arms the abort.
        let was_interrupted = Arc::new(std::sync::atomic::AtomicBool::new(false));
        flag::register_conditional_default(SIGINT, Arc::clone(&was_interrupted))?;
        flag::register(SIGINT, was_interrupted)?;
        for signal in [SIGINT, SIGTERM] {
            flag::register_usize(signal, Arc::clone(&self.first), signal as usize)?;
        }
        Ok(())
    }
}

/// Whether the parent asked to ignore `signal`, as `nohup` does.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: All zeros is a valid `sigaction`. Without a new action, the call only writes the present one into it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
