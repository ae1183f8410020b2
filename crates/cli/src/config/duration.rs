//! Durations as people write them, for flags and for `#[serde(with)]`.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

const FORM: &str =
    "expected a duration with a unit, such as \"200ms\", \"90s\", \"45m\", \"1h 30m\" or \"3d\"";
/// Keeps sums of instants and durations far from overflow.
const MAX_DAYS: u64 = 36_500;
pub const LONGEST: Duration = Duration::from_secs(MAX_DAYS * 86_400);

pub fn parse(text: &str) -> Result<Duration, String> {
    match humantime::parse_duration(text) {
        Ok(duration) if duration <= LONGEST => {
            warn_of_months(text);
            Ok(duration)
        }
        Ok(_) => Err(format!("a duration may be at most {MAX_DAYS} days")),
        Err(_) if text.starts_with('+') => {
            Err("expected a total; only the flags --time and --steps can add with +".to_owned())
        }
        Err(_) => Err(FORM.to_owned()),
    }
}

/// Once for each text, though a config's values are parsed many times.
fn warn_of_months(text: &str) {
    static WARNED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let is_new = || {
        WARNED
            .lock()
            .is_ok_and(|mut warned| warned.insert(text.to_owned()))
    };
    if text.contains('M') && is_new() {
        let minutes = text.replace('M', "m");
        tracing::warn!("in `{text}`, M is a month of 30.44 days; for minutes, write `{minutes}`");
    }
}

/// Seconds for people, in the two largest units.
pub fn rounded(seconds: f64) -> String {
    let whole = seconds as u64;
    match whole {
        0..60 => format!("{seconds:.1}s"),
        60..3600 => format!("{}m {}s", whole / 60, whole % 60),
        3600..86_400 => format!("{}h {}m", whole / 3600, whole / 60 % 60),
        _ => format!("{}d {}h", whole / 86_400, whole / 3600 % 24),
    }
}

pub fn serialize<S: Serializer>(
    duration: &Option<Duration>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    duration.map(exact).serialize(serializer)
}

/// Text that [`parse`] reads back. Left alone, humantime would spell 60 days in months, hours and seconds.
pub fn exact(duration: Duration) -> String {
    match duration.as_secs() / 86_400 {
        days @ 1.. if duration == Duration::from_secs(days * 86_400) => format!("{days}d"),
        _ => humantime::format_duration(duration).to_string(),
    }
}

pub fn deserialize<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Duration>, D::Error> {
    let text = String::deserialize(deserializer).map_err(|_| de::Error::custom(FORM))?;
    parse(&text).map(Some).map_err(de::Error::custom)
}
