//! A config value that names nodes.

use fewhops_core::Constraints;
use serde::{Deserialize, Serialize};

/// Given as a list, or as one text with commas between the names.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(from = "Given")]
pub struct NameList(pub Vec<String>);

#[derive(Deserialize)]
#[serde(untagged, expecting = r#"expected names, such as "a,b" or ["a", "b"]"#)]
enum Given {
    Text(String),
    List(Vec<Name>),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Name {
    Text(String),
    Number(i64),
}

impl From<Given> for NameList {
    fn from(given: Given) -> Self {
        let spelled = |name| match name {
            Name::Text(text) => text,
            Name::Number(number) => number.to_string(),
        };
        Self(match given {
            Given::Text(text) => text.split(',').map(|name| name.trim().into()).collect(),
            Given::List(names) => names.into_iter().map(spelled).collect(),
        })
    }
}

impl NameList {
    /// `None` if no node retires.
    pub fn of_retired(constraints: &Constraints) -> Option<Self> {
        let mut names = Vec::from_iter(constraints.retired().iter().map(|node| node.name.clone()));
        names.sort();
        (!names.is_empty()).then_some(Self(names))
    }
}
