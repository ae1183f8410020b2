//! What people call the nodes of a graph.

use std::collections::HashMap;
use std::fmt::{self, Write};
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::MAX_ORDER;

/// A different name for each node, in the order of the nodes. Clones share their memory.
///
/// ```
/// let names = fewhops_core::Names::new(vec!["spine".into(), "leaf".into()])?;
/// assert_eq!(names.get(1), "leaf");
/// assert_eq!(names.node("spine"), Some(0));
/// # Ok::<(), fewhops_core::NamesError>(())
/// ```
#[derive(Clone)]
pub struct Names(Arc<NameTable>);

struct NameTable {
    /// All names in one piece, since a million strings would take as long to make as their edges take to read.
    text: String,
    /// The name of node v is `text[bounds[v]..bounds[v + 1]]`.
    bounds: Vec<usize>,
    /// Built at the first look-up, which scoring a file never makes.
    nodes: OnceLock<HashMap<String, u32>>,
}

/// Why a list of strings is not [`Names`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NamesError {
    /// Two nodes have this name.
    #[error("two nodes have the name {0:?}; give each its own")]
    Repeated(String),
    /// There are more than [`MAX_ORDER`] names.
    #[error("a graph may have at most {MAX_ORDER} nodes")]
    TooMany,
}

impl Names {
    /// Gives node 0 the first name, node 1 the second, and so on.
    pub fn new(names: Vec<String>) -> Result<Self, NamesError> {
        if names.len() > MAX_ORDER {
            return Err(NamesError::TooMany);
        }
        let names = Self::distinct(names);
        let repeated = (0..)
            .zip(names.iter())
            .find(|&(node, name)| names.node(name) != Some(node))
            .map(|(_, name)| name.to_owned());
        match repeated {
            Some(name) => Err(NamesError::Repeated(name)),
            None => Ok(names),
        }
    }

    /// Trusts the caller that no name repeats.
    pub(crate) fn distinct(names: impl IntoIterator<Item = impl fmt::Display>) -> Self {
        let mut text = String::new();
        let mut bounds = vec![0];
        for name in names {
            write!(text, "{name}").expect("a string takes any text");
            bounds.push(text.len());
        }
        Self(Arc::new(NameTable {
            text,
            bounds,
            nodes: OnceLock::new(),
        }))
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.0.bounds.len() - 1
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name of `node`. Panics if there is no such node.
    pub fn get(&self, node: u32) -> &str {
        let bounds = &self.0.bounds[node as usize..];
        &self.0.text[bounds[0]..bounds[1]]
    }

    /// The names in the order of the nodes.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|node| self.get(node))
    }

    /// The node of this name.
    pub fn node(&self, name: &str) -> Option<u32> {
        let index = || self.iter().map(str::to_owned).zip(0..).collect();
        self.0.nodes.get_or_init(index).get(name).copied()
    }

    /// Whether every name is a mere whole number, as in a file that counts from 1.
    pub fn are_numbers(&self) -> bool {
        self.iter().all(|name| name.parse::<i64>().is_ok())
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Names {}

impl fmt::Debug for Names {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

impl Serialize for Names {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Names {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(Vec::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use serde::de::IntoDeserializer;
    use serde::de::value::Error;

    use super::*;

    fn deserialized(names: &[&str]) -> Result<Names, Error> {
        Names::deserialize(names.to_vec().into_deserializer())
    }

    #[test]
    fn a_repeated_name_is_refused_even_from_saved_data() {
        let error = deserialized(&["a", "b", "a"]).unwrap_err();
        assert!(error.to_string().contains("\"a\""), "{error}");
    }

    #[test]
    fn numbers_are_told_from_names() {
        assert!(deserialized(&["1", "-7"]).unwrap().are_numbers());
        assert!(!deserialized(&["1", "3,4"]).unwrap().are_numbers());
    }
}
