//! The range, ticks and labels of an axis. One type serves every scale, so that one function draws every plot.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

const MAX_TICKS: usize = 8;
/// The characters that fit side by side under a plot.
const LABEL_ROOM: usize = 44;
/// Three names of this length still fit.
const NAME_ROOM: usize = 12;

pub enum Scale {
    Linear,
    /// Linear, and reaching down to zero.
    FromZero,
    /// Values must be positive.
    Log,
    /// The value k stands for name number k.
    Names(Vec<String>),
}

pub struct Axis {
    range: Range<f64>,
    is_log: bool,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An axis that holds all `values`, of which there is at least one, and all finite.
    pub fn fit(scale: &Scale, values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        match scale {
            Scale::Linear => Self::linear(padded(low, high)),
            Scale::FromZero => Self::linear(0.0..padded(0.0, high).end),
            Scale::Log => Self::log(padded(low.log10(), high.log10())),
            Scale::Names(names) => Self::names(names),
        }
    }

    /// Drops ticks until the labels fit under a plot.
    pub fn side_by_side(mut self) -> Self {
        let needed = self.ticks.len() * (self.widest_label() + 2);
        let stride = needed.div_ceil(LABEL_ROOM).max(1);
        self.ticks = self.ticks.into_iter().step_by(stride).collect();
        self
    }

    /// In characters.
    pub fn widest_label(&self) -> usize {
        let widths = self.ticks.iter().map(|(_, label)| label.chars().count());
        widths.max().unwrap_or(0)
    }

    fn linear(range: Range<f64>) -> Self {
        // plotters' own choice loses the last tick of a narrow range to rounding.
        let finest = (range.end - range.start) / MAX_TICKS as f64;
        let power = 10f64.powf(finest.log10().floor());
        let step = power
            * [1.0, 2.0, 5.0]
                .into_iter()
                .find(|factor| factor * power >= finest)
                .unwrap_or(10.0);
        let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
        let points = ((range.start / step).ceil() as i64..=(range.end / step).floor() as i64)
            .map(|k| k as f64 * step);
        let ticks = points
            .map(|point| (point, format!("{point:.decimals$}")))
            .collect();
        Self {
            range,
            is_log: false,
            ticks,
        }
    }

    fn log(exponents: Range<f64>) -> Self {
        let (range, decades) = (
            10f64.powf(exponents.start)..10f64.powf(exponents.end),
            exponents.end - exponents.start,
        );
        let mantissas: &[u8] = match decades {
            ..1.0 => {
                return Self {
                    is_log: true,
                    ..Self::linear(range)
                };
            }
            ..3.0 => &[1, 2, 5],
            _ => &[1],
        };
        let powers = exponents.start.floor() as i32..=exponents.end.ceil() as i32;
        let tick = |power: i32, mantissa: u8| {
            let value = f64::from(mantissa) * 10f64.powi(power);
            let decimals = (-power).max(0) as usize;
            (
                value,
                if power.abs() > 3 {
                    format!("{mantissa}e{power}")
                } else {
                    format!("{value:.decimals$}")
                },
            )
        };
        let powers = powers.step_by((decades as usize + 1).div_ceil(MAX_TICKS));
        let ticks =
            powers.flat_map(|power| mantissas.iter().map(move |&mantissa| tick(power, mantissa)));
        Self {
            ticks: ticks.filter(|(value, _)| range.contains(value)).collect(),
            range,
            is_log: true,
        }
    }

    fn names(names: &[String]) -> Self {
        let labels = names.iter().map(|name| shortened(name, NAME_ROOM));
        let ticks = (0..).map(f64::from).zip(labels).collect();
        Self {
            range: -0.5..names.len() as f64 - 0.5,
            is_log: false,
            ticks,
        }
    }
}

/// Keeps the end, where paths differ.
pub fn shortened(text: &str, length: usize) -> String {
    match text.chars().count().checked_sub(length) {
        Some(excess @ 1..) => format!("…{}", text.chars().skip(excess + 1).collect::<String>()),
        _ => text.to_owned(),
    }
}

/// Leaves a margin, also around a single value.
fn padded(low: f64, high: f64) -> Range<f64> {
    let margin = if high - low > 1e-9 * high.abs().max(1.0) {
        0.05 * (high - low)
    } else {
        0.05 * high.abs().max(1.0)
    };
    low - margin..high + margin
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first_pixel, last_pixel): (i32, i32)) -> i32 {
        let [value, start, end] = [*value, self.range.start, self.range.end]
            .map(|x| if self.is_log { x.ln() } else { x });
        first_pixel
            + ((value - start) / (end - start) * f64::from(last_pixel - first_pixel)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.iter().map(|(value, _)| *value).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks
            .iter()
            .find(|(tick, _)| tick == value)
            .map(|(_, label)| label.clone())
            .unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, values: &[f64]) -> String {
        let ticks = Axis::fit(&scale, values.iter().copied()).ticks;
        ticks
            .into_iter()
            .map(|(_, label)| label)
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn ticks_are_round_and_distinct() {
        assert_eq!(
            labels(Scale::Linear, &[2.65, 2.6505]),
            "2.6500 2.6501 2.6502 2.6503 2.6504 2.6505"
        );
        assert_eq!(labels(Scale::Log, &[0.1, 10.0]), "0.1 0.2 0.5 1 2 5 10");
        assert_eq!(
            labels(Scale::FromZero, &[0.0]),
            "0.00 0.01 0.02 0.03 0.04 0.05"
        );
    }
}
