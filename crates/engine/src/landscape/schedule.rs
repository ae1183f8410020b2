//! The temperature of a chain.

use serde::{Deserialize, Serialize};

use crate::{Schedule, ScheduleKind};

/// The paper's c.
const PAPER_CONSTANT: f64 = 11.0;

/// The share by which one step may change the temperature never falls below this, so that it can follow the cooling.
const LEAST_GAIN: f64 = 0.01;

/// The range over which a landscape is best cooled.
#[derive(Debug, Clone, Copy)]
pub enum Cooling {
    /// For energies whose steps have a known size.
    Temperatures { hot: f64, cold: f64 },
    /// For the others: the share of steps that should move, and a temperature to start looking from.
    Acceptance { hot: f64, cold: f64, guess: f64 },
}

impl Cooling {
    pub const FROZEN: Self = Self::Temperatures {
        hot: 0.0,
        cold: 0.0,
    };
}

/// What sets the temperature during one epoch.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Setpoint {
    Fixed(f64),
    /// c / ln(k + 1) at step k.
    Paper(f64),
    /// The landscape's cooling, this far (0 to 1) from hot to cold.
    Cooling(f64),
}

impl Schedule {
    /// `progress` runs from 0 to 1 over the stage.
    pub(crate) fn setpoint(&self, progress: f64) -> Setpoint {
        let first = self.temperature.unwrap_or(PAPER_CONSTANT);
        match self.kind {
            ScheduleKind::Auto => Setpoint::Cooling(progress),
            ScheduleKind::Paper => Setpoint::Paper(first),
            ScheduleKind::Geometric => Setpoint::Fixed(between(
                first,
                self.final_temperature.unwrap_or(first),
                progress,
            )),
            ScheduleKind::Constant => Setpoint::Fixed(first),
        }
    }
}

/// Geometric interpolation.
pub fn between(from: f64, to: f64, progress: f64) -> f64 {
    if from == to {
        from
    } else {
        from * (to / from).powf(progress)
    }
}

/// Follows a [`Setpoint`] step by step.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Thermostat {
    pub temperature: f64,
    /// The moves that should have happened so far. The more there are, the gentler the steering.
    expected_moves: f64,
}

/// A [`Setpoint`] with the cooling filled in.
#[derive(Debug, Clone, Copy)]
pub enum Regulation {
    Hold(f64),
    Paper(f64),
    Steer { acceptance: f64, guess: f64 },
}

impl Setpoint {
    pub fn regulation(self, cooling: Cooling) -> Regulation {
        match (self, cooling) {
            (Self::Fixed(temperature), _) => Regulation::Hold(temperature),
            (Self::Paper(constant), _) => Regulation::Paper(constant),
            (Self::Cooling(progress), Cooling::Temperatures { hot, cold }) => {
                Regulation::Hold(between(hot, cold, progress))
            }
            (Self::Cooling(progress), Cooling::Acceptance { hot, cold, guess }) => {
                Regulation::Steer {
                    acceptance: between(hot, cold, progress),
                    guess,
                }
            }
        }
    }
}

impl Thermostat {
    /// One that has found its temperature, and steers gently from there. At 0 it has yet to find one.
    pub fn at(temperature: f64) -> Self {
        let expected_moves = if temperature > 0.0 {
            LEAST_GAIN.powi(-2)
        } else {
            0.0
        };
        Self {
            temperature,
            expected_moves,
        }
    }

    /// The temperature for the chain's `step`th step, counted from 1.
    #[inline]
    pub fn read(&mut self, regulation: Regulation, step: u64) -> f64 {
        match regulation {
            Regulation::Hold(temperature) => self.temperature = temperature,
            Regulation::Paper(constant) => self.temperature = constant / (step as f64 + 1.0).ln(),
            Regulation::Steer { guess, .. } if self.expected_moves == 0.0 => {
                self.temperature = guess
            }
            Regulation::Steer { .. } => {}
        }
        self.temperature
    }

    /// Cools after a move and warms after none, in the ratio that balances at the wanted acceptance.
    #[inline]
    pub fn observe(&mut self, regulation: Regulation, moved: bool) {
        if let Regulation::Steer { acceptance, guess } = regulation {
            self.expected_moves += acceptance;
            let gain = (self.expected_moves + 16.0).sqrt().recip().max(LEAST_GAIN);
            let factor = 1.0 + gain * (acceptance - f64::from(u8::from(moved)));
            self.temperature = (self.temperature * factor).clamp(guess / 100.0, guess * 1e4);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn steering_finds_the_temperature_of_the_wanted_acceptance() {
        let (mut thermostat, mut rng) = (Thermostat::default(), rand_pcg::Pcg64::seed_from_u64(1));
        let regulation = Regulation::Steer {
            acceptance: (-3f64).exp(),
            guess: 1.0,
        };
        for step in 1..100_000 {
            // Every move costs 60, so the wanted temperature is 20.
            let moved = rng.random_bool((-60.0 / thermostat.read(regulation, step)).exp());
            thermostat.observe(regulation, moved);
        }
        assert!(
            (thermostat.temperature - 20.0).abs() < 3.0,
            "{}",
            thermostat.temperature
        );
    }

    #[test]
    fn the_named_schedules_follow_their_formulas() {
        let at = |kind, temperature, progress: f64| {
            let schedule = Schedule {
                kind,
                temperature,
                final_temperature: Some(1.0),
            };
            Thermostat::default().read(schedule.setpoint(progress).regulation(Cooling::FROZEN), 99)
        };
        assert_eq!(at(ScheduleKind::Paper, None, 0.5), 11.0 / 100f64.ln());
        assert_eq!(at(ScheduleKind::Geometric, Some(4.0), 0.5), 2.0);
        assert_eq!(at(ScheduleKind::Constant, Some(4.0), 0.5), 4.0);
    }
}
