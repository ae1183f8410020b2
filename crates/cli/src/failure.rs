//! Why a command failed, which decides its exit code.

use std::process::ExitCode;

/// A command's result. `?` turns any error into a failure while working.
pub type Outcome<T = ExitCode> = Result<T, Failure>;

/// Each kind has its exit code.
#[derive(Debug)]
pub enum Failure {
    /// Bad arguments, config or input file. Nothing was written.
    Input(anyhow::Error),
    /// Failed while working.
    Work(anyhow::Error),
}

impl Failure {
    pub(crate) fn input(error: impl Into<anyhow::Error>) -> Self {
        Self::Input(error.into())
    }

    pub(crate) fn exit_code(&self) -> ExitCode {
        ExitCode::from(match self {
            Self::Input(_) => 2,
            Self::Work(_) => 1,
        })
    }
}

impl<E: Into<anyhow::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Work(error.into())
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (Self::Input(error) | Self::Work(error)) = self;
        write!(formatter, "{error:#}")
    }
}
