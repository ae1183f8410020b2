//! The order/radix problem: so many servers, on as many switches of one radix as serve them best.

use serde::{Deserialize, Serialize};

use crate::score::hops::Hops;
use crate::{MAX_ORDER, MAX_PORTS, Problem};

/// The most servers that a fabric may have.
pub const MAX_SERVERS: u64 = 100_000_000;
/// The most ports that a switch may have.
pub const MAX_RADIX: u32 = 65_536;

/// Servers of one port each, and the ports of a switch.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "(u64, u32)", into = "(u64, u32)")]
pub struct Sizing {
    servers: u64,
    radix: u32,
}

/// Why servers cannot be put on switches as asked.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SizingError(String);

impl Sizing {
    /// Checks that some number of switches can connect the servers.
    pub fn new(servers: u64, radix: u32) -> Result<Self, SizingError> {
        let cause = if !(2..=MAX_SERVERS).contains(&servers) {
            format!("a fabric has from 2 to {MAX_SERVERS} servers, not {servers}")
        } else if radix > MAX_RADIX {
            format!("a switch may have at most {MAX_RADIX} ports, not {radix}")
        } else if radix < 3 {
            format!(
                "switches of radix {radix} have too few ports to branch; use a radix of at least 3"
            )
        } else {
            return Ok(Self { servers, radix });
        };
        Err(SizingError(cause))
    }

    /// How many servers there are.
    pub fn servers(self) -> u64 {
        self.servers
    }

    /// The ports of a switch, for servers and cables together.
    pub fn radix(self) -> u32 {
        self.radix
    }

    /// So many switches hold the servers and the cables of a tree.
    pub fn fewest_switches(self) -> usize {
        (self.servers - 2)
            .div_ceil(u64::from(self.radix) - 2)
            .max(1) as usize
    }

    /// The regular graph on so many switches that leaves every switch room for its share of the servers.
    ///
    /// Where only a tree would leave enough, it is a ring, which loses an edge to them.
    pub fn problem(self, switches: usize) -> Result<Problem, SizingError> {
        let Self { servers, radix } = self;
        let fewest = self.fewest_switches().max(2);
        if fewest > MAX_ORDER {
            let least = (servers - 2).div_ceil(MAX_ORDER as u64) + 2;
            return Err(SizingError(format!(
                "{servers} servers take more than {MAX_ORDER} switches of radix {radix}; use a radix of at least {least}"
            )));
        } else if switches < fewest {
            return Err(SizingError(format!(
                "{switches} is too few switches of radix {radix} to connect {servers} servers; the fewest is {fewest}"
            )));
        } else if switches > MAX_ORDER || switches * radix as usize > MAX_PORTS {
            return Err(SizingError(format!(
                "{switches} switches of radix {radix} are too many: there may be {MAX_ORDER}, with {MAX_PORTS} ports in all"
            )));
        }
        let degree = (radix - self.most_on_each(switches)).max(2) as usize;
        Ok(Problem::new(switches, degree.min(switches - 1)).expect("it is within the limits"))
    }

    /// The servers of the fullest switch, if they are spread evenly.
    #[doc(hidden)]
    pub fn most_on_each(self, switches: usize) -> u32 {
        self.servers.div_ceil(switches as u64) as u32
    }

    /// No fabric ranks before this, on any number of switches.
    #[doc(hidden)]
    pub fn hop_bound(self) -> Hops {
        self.of_complete_graph().unwrap_or_else(|| self.of_tree())
    }

    /// Graph Golf's bound, from a tree of full switches around one server.
    fn of_tree(self) -> Hops {
        let (others, onward) = (self.servers - 1, u64::from(self.radix) - 1);
        let depth = others.ilog(onward);
        let leaves = onward.pow(depth);
        let branching = (others - leaves).div_ceil(onward - 1);
        let sum = u64::from(depth + 2) * others - (leaves - branching);
        Hops {
            diameter: depth + 1 + u32::from(branching > 0),
            aspl: sum as f64 / others as f64,
        }
    }

    /// The diameter is at most 3 only if all switches with servers are joined. Then it is best to have the fewest
    /// switches and to fill them one by one, since that puts the most pairs of servers on one switch.
    fn of_complete_graph(self) -> Option<Hops> {
        let (servers, radix) = (self.servers, u64::from(self.radix));
        let switches = (1..=radix).find(|switches| switches * (radix + 1 - switches) >= servers)?;
        let room = radix + 1 - switches;
        let pairs = |count: u64| count * count.saturating_sub(1);
        let together = servers / room * pairs(room) + pairs(servers % room);
        Some(Hops {
            diameter: 2 + u32::from(switches > 1),
            aspl: (3 * pairs(servers) - together) as f64 / pairs(servers) as f64,
        })
    }
}

impl TryFrom<(u64, u32)> for Sizing {
    type Error = SizingError;

    fn try_from((servers, radix): (u64, u32)) -> Result<Self, SizingError> {
        Self::new(servers, radix)
    }
}

impl From<Sizing> for (u64, u32) {
    fn from(sizing: Sizing) -> Self {
        (sizing.servers, sizing.radix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_are_those_of_the_contest_unless_the_switches_can_all_be_joined() {
        // The first three are from the samples of mnakao/ORP. The last is 7 switches of 17 servers and one of 9.
        for (servers, radix, diameter, aspl) in [
            (32, 4, 5, 4.1935483871),
            (1024, 5, 6, 6.0),
            (65_536, 64, 4, 3.9545891508),
            (128, 24, 3, 3.0 - 988.0 / 8128.0),
        ] {
            let bound = Sizing::new(servers, radix).unwrap().hop_bound();
            assert_eq!(bound.diameter, diameter);
            assert!((bound.aspl - aspl).abs() < 1e-9, "{bound:?}");
        }
    }

    #[test]
    fn too_few_switches_are_refused_with_the_fewest_that_do() {
        let sizing = Sizing::new(2048, 32).unwrap();
        assert!(
            sizing
                .problem(68)
                .unwrap_err()
                .0
                .ends_with("the fewest is 69")
        );
        assert_eq!(sizing.problem(69), Ok(Problem::new(69, 2).unwrap()));
        assert_eq!(sizing.problem(205), Ok(Problem::new(205, 22).unwrap()));
    }
}
