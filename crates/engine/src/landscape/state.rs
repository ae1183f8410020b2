//! A point of a family's search space, in a form that the rest of the engine can hold without looking inside.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use fewhops_core::{Graph, Problem};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// All that a family needs to build a landscape or a graph.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct State {
    /// The key of the family that can read the details.
    pub family: Arc<str>,
    details: Details,
    /// For families that work on the graph itself. It is apart from the details because it is large and shared.
    pub graph: Option<Arc<Graph>>,
    /// How the graph that the chain set out from was made, if another family or the user made it.
    pub origin: Option<Origin>,
    /// The diameter that the chain hunts for.
    pub aim: Option<u32>,
    /// The order and degree, where they may differ from those of the settings.
    pub problem: Option<Problem>,
}

/// How a graph was made.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Origin {
    /// In one line.
    pub construction: Arc<str>,
    /// The state, without its graph, of the first family that had a hand in it. It holds a lift's group and voltages.
    pub source: Option<Arc<State>>,
}

impl From<&str> for Origin {
    fn from(construction: &str) -> Self {
        Self {
            construction: construction.into(),
            source: None,
        }
    }
}

/// A value of the family's own type. It is saved as JSON, and stays JSON until the family reads it.
#[derive(Debug, Clone)]
enum Details {
    Typed(Arc<dyn Saveable>),
    Json(Arc<str>),
}

trait Saveable: Any + Debug + Send + Sync {
    fn to_json(&self) -> String;
}

impl<T: Serialize + Any + Debug + Send + Sync> Saveable for T {
    fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a family's details can be written as JSON")
    }
}

impl State {
    pub fn new(family: &str, details: impl Serialize + Any + Debug + Send + Sync) -> Self {
        Self::with_details(family, Details::Typed(Arc::new(details)))
    }

    pub fn from_json(family: &str, json: &str) -> Self {
        Self::with_details(family, Details::Json(json.into()))
    }

    fn with_details(family: &str, details: Details) -> Self {
        Self {
            family: family.into(),
            details,
            graph: None,
            origin: None,
            aim: None,
            problem: None,
        }
    }

    pub fn at(self, graph: impl Into<Option<Arc<Graph>>>) -> Self {
        Self {
            graph: graph.into(),
            ..self
        }
    }

    /// At a graph that something else made.
    pub fn continuing(self, graph: Arc<Graph>, origin: Origin) -> Self {
        Self {
            graph: Some(graph),
            origin: Some(origin),
            ..self
        }
    }

    /// A landscape knows only its own part of a state, and the rest is that of the state it was built from.
    pub fn following(self, earlier: &Self) -> Self {
        Self {
            origin: earlier.origin.clone(),
            aim: earlier.aim,
            problem: earlier.problem,
            ..self
        }
    }

    pub fn to_json(&self) -> String {
        match &self.details {
            Details::Typed(value) => value.as_ref().to_json(),
            Details::Json(json) => json.to_string(),
        }
    }

    /// `None` if another release wrote them in another shape.
    pub fn try_details<T: DeserializeOwned + Clone + Any>(&self) -> Option<T> {
        match &self.details {
            Details::Typed(value) => (value.as_ref() as &dyn Any).downcast_ref().cloned(),
            Details::Json(json) => serde_json::from_str(json).ok(),
        }
    }

    pub fn details<T: DeserializeOwned + Clone + Any>(&self) -> T {
        self.try_details()
            .expect("a state is checked when it is loaded")
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.family == other.family
            && self.graph == other.graph
            && self.to_json() == other.to_json()
    }
}

impl Serialize for Details {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Typed(value) => value.as_ref().to_json().serialize(serializer),
            Self::Json(json) => json.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Details {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Arc::deserialize(deserializer).map(Self::Json)
    }
}
