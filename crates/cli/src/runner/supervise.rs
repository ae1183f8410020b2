//! Drives a run on threads of its own, while this one listens to it and looks out for a request to stop.

use std::thread;
use std::time::Duration;

use anyhow::anyhow;
use crossbeam::channel::RecvTimeoutError;
use fewhops_engine::{Controls, Event, Run, StopReason};

use super::invocation::Invocation;
use crate::failure::Outcome;

const LOOK_FOR_SIGNALS_EVERY: Duration = Duration::from_millis(20);

/// `listen` hears each event, and `None` in the pauses between them.
pub fn supervise(
    run: &mut Run,
    mut controls: Controls,
    threads: usize,
    invocation: &Invocation,
    mut listen: impl FnMut(Option<Event>),
) -> Outcome<StopReason> {
    let (sender, events) = crossbeam::channel::bounded(1024);
    controls.events = Some(sender);
    controls.wall_limit = invocation.time_left();
    let saved = controls
        .directory
        .as_ref()
        .map_or("", |_| "; its last checkpoint is whole");
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()?;
    let handle = run.handle();
    let stopped = thread::scope(|scope| {
        let search = scope.spawn(move || pool.install(|| run.drive(&controls)));
        loop {
            if invocation.is_interrupted() {
                handle.interrupt();
            }
            match events.recv_timeout(LOOK_FOR_SIGNALS_EVERY) {
                Err(RecvTimeoutError::Disconnected) => return search.join(),
                event => listen(event.ok()),
            }
        }
    });
    Ok(stopped.map_err(|_| anyhow!("the search crashed{saved}"))??)
}
