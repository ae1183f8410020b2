//! `fewhops._native`: carries arguments to the command's jobs, and their answers back. `_native.pyi` has its types.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Write};
use std::panic;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use fewhops::embed::{self, Failure, Held, HeldGraph, HeldNodes};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

/// Rust's own, for a program that panics.
const PANIC_CODE: u8 = 101;

type Answer<'py> = (String, HashMap<&'static str, Bound<'py, PyBytes>>);

/// A job on threads that never touch the interpreter.
#[pyclass(frozen, module = "fewhops._native")]
struct Task(embed::Task);

#[pymethods]
impl Task {
    #[new]
    fn new(
        job: String,
        keywords: &str,
        paths: HashMap<String, OsString>,
        graphs: HashMap<String, HeldGraph>,
        nodes: Option<HeldNodes>,
    ) -> PyResult<Self> {
        let held = Held { graphs, nodes };
        Ok(Self(embed::start(job, keywords, paths, held)?))
    }

    /// Whether the job has ended, its new warnings and its new progress. Other threads may run meanwhile.
    fn wait(&self, py: Python, milliseconds: u64) -> (bool, Vec<String>, Option<String>) {
        py.detach(|| self.0.wait(Duration::from_millis(milliseconds)))
    }

    /// Asks the job to stop, and returns whether to wait for that.
    fn stop(&self) -> bool {
        self.0.stop()
    }

    /// The JSON and the lists of edges of a job that has ended. Raises what made it fail.
    fn answer<'py>(&self, py: Python<'py>) -> PyResult<Answer<'py>> {
        let early = || PyRuntimeError::new_err("the job has not ended");
        let outcome = self.0.outcome().ok_or_else(early)?;
        let answer = outcome.as_ref().map_err(exception)?;
        let lists = answer.edge_lists.iter();
        let lists = lists.map(|(name, edges)| (*name, PyBytes::new(py, edges)));
        Ok((answer.fields.to_string(), lists.collect()))
    }
}

fn exception(failure: &Failure) -> PyErr {
    match (embed::file_error(failure), failure) {
        (Some(kind), _) => io::Error::new(kind, failure.to_string()).into(),
        (None, Failure::Input(_)) => PyValueError::new_err(failure.to_string()),
        (None, Failure::Work(_)) => PyRuntimeError::new_err(failure.to_string()),
    }
}

/// Runs the `fewhops` command, which takes over the process's signals, and returns its exit code.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>, launcher: Vec<PathBuf>) -> u8 {
    let ended = py.detach(|| panic::catch_unwind(|| fewhops::main(arguments, &launcher)));
    // Only a Rust program does this by itself at its exit.
    let _ = io::stdout().flush();
    // An `ExitCode` does not tell its number, but it can be compared.
    let number = |code| (0..=u8::MAX).find(|&number| ExitCode::from(number) == code);
    ended.ok().and_then(number).unwrap_or(PANIC_CODE)
}

/// The native half of fewhops.
#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Task>()?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add("FLAGS", embed::help())?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))
}
