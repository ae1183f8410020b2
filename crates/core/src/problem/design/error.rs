//! Why a design cannot be met.

/// What is wrong with a [`Design`](crate::Design), with the nodes at fault and the remedy.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{key}: {reason}")]
#[non_exhaustive]
pub struct DesignError {
    /// The config key, such as `problem.max_length`.
    pub key: &'static str,
    /// What is wrong, and the remedy.
    pub reason: String,
}

pub fn refusal(key: &'static str, reason: impl Into<String>) -> DesignError {
    DesignError {
        key,
        reason: reason.into(),
    }
}

/// Refuses `key` if there is a list of what is at fault.
pub fn refuse_any(
    key: &'static str,
    list: Option<String>,
    reason: impl FnOnce(String) -> String,
) -> Result<(), DesignError> {
    list.map_or(Ok(()), |list| Err(refusal(key, reason(list))))
}
