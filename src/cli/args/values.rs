//! Checks the values of flags. Each message says what would do.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::audio::encode::BITRATES;
use crate::model::tags;
use crate::{AlbumLimit, Bitrate, Error, Medium};

const MAX_TITLE_CHARS: usize = 200;

/// Parses the name of one of `choices`, and lists them all in the help.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [T],
    name: fn(&T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(name)).try_map(move |text| {
        choices
            .iter()
            .copied()
            .find(|choice| name(choice).eq_ignore_ascii_case(&text))
            .ok_or("unknown name")
    })
}

pub fn bitrate(text: &str) -> Result<Bitrate, String> {
    let text = text.to_ascii_lowercase();
    match text.trim_end_matches("bps").trim_end_matches('k').parse() {
        Ok(kbps) if BITRATES.contains(&kbps) => Ok(Bitrate::Fixed(kbps)),
        _ if text == "auto" => Ok(Bitrate::HighestThatFits),
        _ => Err(format!(
            "MP3 has the bit rates {}; or give auto",
            BITRATES.map(|it| it.to_string()).join(", ")
        )),
    }
}

#[derive(Clone, Copy)]
pub struct Seed {
    pub number: u64,
    pub was_drawn: bool,
}

pub fn seed(text: &str) -> Result<Seed, &'static str> {
    if text.eq_ignore_ascii_case("random") {
        // Every reader of JSON keeps a number below 2^53 exact.
        let number = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), 0) >> 11;
        return Ok(Seed { number, was_drawn: true });
    }
    text.parse()
        .map(|number| Seed { number, was_drawn: false })
        .map_err(|_| "give a whole number, such as 7, or random")
}

pub fn at_least_one(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "give a whole number, 1 or more")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, 0 or more")
}

pub fn disc(name: &str) -> Result<Medium, String> {
    Medium::cd(name).map_err(|error| {
        let name = name.trim();
        match (Medium::tape(name), name.parse::<f64>()) {
            (_, Ok(_)) => format!(
                "the unit is missing; use --cd {name}MB or --cd {name}min, or --capacity {name} \
                 for a table's sizes"
            ),
            (Ok(tape), _) if !name.ends_with("min") => {
                format!("that is a cassette; use --tape {}", tape.name())
            }
            _ if Medium::plain(name).is_ok() => format!("{error}; or use --capacity {name}"),
            _ => error.to_string(),
        }
    })
}

pub fn capacity(amount: &str) -> Result<Medium, String> {
    Medium::plain(amount).map_err(|error| {
        match (Medium::tape(amount), Medium::cd(amount), amount.strip_suffix('m')) {
            (Ok(tape), ..) => format!("that is a cassette; use --tape {}", tape.name()),
            (_, Ok(disc), _) => format!("that is a disc; use --cd {}", disc.name()),
            (.., Some(number)) if number.parse::<f64>().is_ok() => {
                format!("write {number}min or {number}MB")
            }
            _ => error.to_string(),
        }
    })
}

pub fn album_limit(text: &str) -> Result<AlbumLimit, &'static str> {
    if text.eq_ignore_ascii_case("auto") {
        return Ok(AlbumLimit::FairShare);
    }
    text.parse().map(AlbumLimit::AtMost).map_err(|_| "give a whole number, 1 or more, or auto")
}

pub fn title(text: &str) -> Result<String, String> {
    let title = tags::clean(text).filter(|title| title.chars().count() <= MAX_TITLE_CHARS);
    title
        .map(String::from)
        .ok_or_else(|| format!("a title has from 1 to {MAX_TITLE_CHARS} characters"))
}

/// Each pair says whether some flags clash, and why.
pub fn refuse_first(misfits: &[(bool, &str)]) -> Result<(), Error> {
    match misfits.iter().find(|(applies, _)| *applies) {
        Some(&(_, problem)) => Err(Error::Setting(problem.into())),
        None => Ok(()),
    }
}
