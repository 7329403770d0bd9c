//! The flags that several commands share, and their checked forms.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};

use super::advice;
use crate::audio::encode::BITRATES;
use crate::medium::Unit;
use crate::medium::conversion::Convert;
use crate::output::{self, FORMATS, Format};
use crate::{Durations, Error, GroupBy, Library, Medium, Plan, Progress, ReadOptions, Request};

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Sources {
    /// Folders, audio files, playlists, tables or players' exports; - is standard input
    #[arg(value_name = "SOURCE", required = true, help_heading = None, value_hint = ValueHint::AnyPath)]
    sources: Vec<PathBuf>,
    /// What may not share a disc [default: album]
    #[arg(long, value_name = "WHAT", ignore_case = true, value_parser = one_of(&GroupBy::ALL, |kind| kind.name()))]
    group_by: Option<GroupBy>,
    /// Read only files or folders that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Leave out files or folders that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Neither read nor write the scan cache
    #[arg(long)]
    no_cache: bool,
    /// The encoding of text that is not Unicode, such as windows-1250 [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// What separates decimals in a table where 1,234 could be read both ways
    #[arg(long, value_name = "MARK", value_parser = PossibleValuesParser::new([".", ","]))]
    decimal_mark: Option<String>,
}

impl Sources {
    /// What is not given on the command line follows the `earlier` plan.
    pub fn read(
        &self,
        durations: Durations,
        earlier: Option<&Plan>,
        progress: &dyn Progress,
    ) -> Result<Library, Error> {
        let options = ReadOptions {
            group_by: self.group_by.or(earlier.map(|plan| plan.rules.group_by)).unwrap_or_default(),
            durations,
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            cache: cache_folder().filter(|_| !self.no_cache),
            encoding: self.encoding.clone(),
            decimal_mark: self.decimal_mark.as_ref().and_then(|mark| mark.chars().next()),
            progress,
        };
        let mut library = Library::gather(&self.sources, &options)?;
        advice::add_to(&mut library.warnings);
        Ok(library)
    }
}

/// `XDG_CACHE_HOME` counts on every system.
fn cache_folder() -> Option<PathBuf> {
    let chosen =
        std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(chosen.or_else(dirs::cache_dir)?.join("mixtape"))
}

#[derive(Args)]
#[command(next_help_heading = "Discs")]
pub struct Discs {
    /// The disc: 650MB, 700MB, dvd, dvd-dl or bd for data; 74min or 80min for audio; or any other
    /// number of MB, GB or min [default: 700MB]
    #[arg(long, value_name = "NAME", value_parser = disc)]
    cd: Option<Medium>,
    /// A plain container with no overhead: 8GB, 8GiB, 45min, or a number for a table's size column
    #[arg(long, value_name = "AMOUNT", value_parser = Medium::plain, conflicts_with = "cd")]
    capacity: Option<Medium>,
    /// Put every track onto the discs as MP3, for players that know nothing else
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = ["mp3"])]
    convert: Option<String>,
    /// With --convert: the bit rate, or auto for the highest at which all fits on --discs [default: 192]
    #[arg(long, value_name = "KBPS", value_parser = bitrate)]
    bitrate: Option<OrAuto<u32>>,
    /// The silence between the tracks of an audio disc [default: 2]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    gap: Option<Duration>,
    /// The most tracks of one album on a disc [default: 1]
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    max_per_album: Option<NonZeroUsize>,
    /// The most tracks on a disc; some car players stop at 255
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    max_tracks: Option<NonZeroUsize>,
    /// Another seed gives other mixes of the same quality
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Search this long at most, in place of a fixed number of steps (about two seconds)
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Discs {
    /// What is not given on the command line follows the plan to `keep`.
    pub fn request<'a>(
        &self,
        keep: Option<&'a Plan>,
        progress: &'a dyn Progress,
    ) -> Result<Request<'a>, Error> {
        let given = self.cd.as_ref().or(self.capacity.as_ref());
        let medium = match (given, keep.map(|plan| &plan.medium)) {
            (Some(given), Some(kept)) if given.name() == kept.name() => kept.clone(),
            (given, kept) => given.or(kept).cloned().unwrap_or_default(),
        };
        let mut request = Request::new(match self.gap {
            Some(_) if !medium.has_gaps() => {
                let problem = "only an audio disc has gaps; add --cd 80min, or drop --gap";
                return Err(Error::Setting(problem.into()));
            }
            Some(gap) => medium.with_gap(gap.as_secs_f64())?,
            None => medium,
        });
        let rules = keep.map(|plan| plan.rules);
        request.max_per_album = self
            .max_per_album
            .or(rules.map(|rules| rules.max_per_album))
            .unwrap_or(request.max_per_album);
        request.max_tracks = self.max_tracks.or(rules.and_then(|rules| rules.max_tracks));
        self.set_conversion(&mut request, keep)?;
        request.search.seed = self.seed;
        request.search.time_limit = self.time_limit;
        request.search.progress = progress;
        request.keep = keep;
        Ok(request)
    }

    fn set_conversion(&self, request: &mut Request, keep: Option<&Plan>) -> Result<(), Error> {
        let kept =
            keep.and_then(|plan| plan.convert).filter(|_| request.medium.unit == Unit::Bytes);
        request.convert = kept.or(self.convert.as_ref().map(|_| Convert::default()));
        match (&mut request.convert, self.bitrate) {
            (None, None) => {}
            (None, Some(_)) => {
                return Err(Error::Setting("--bitrate works only with --convert mp3".into()));
            }
            _ if request.medium.unit != Unit::Bytes => {
                return Err(Error::Setting(format!(
                    "--convert saves no room on {}, which is not measured in bytes; drop it, or use --cd 700MB",
                    request.medium.one_disc()
                )));
            }
            (Some(convert), Some(OrAuto::Given(kbps))) => convert.kbps = Some(kbps),
            (Some(_), bitrate) => request.chooses_bitrate = bitrate.is_some(),
        }
        Ok(())
    }
}

#[derive(Args)]
pub struct Formats {
    /// What to write, as a comma list [default: m3u8]
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true, value_parser = one_of(FORMATS, |format| format.name))]
    format: Vec<&'static Format>,
    /// Write paths relative to the output folder
    #[arg(long)]
    pub relative: bool,
}

impl Formats {
    pub fn are_given(&self) -> bool {
        !self.format.is_empty()
    }

    /// Each format once. Tracks with no paths get a table where the default is playlists.
    pub fn chosen(&self, plan: &Plan) -> Vec<&'static Format> {
        let default = [if plan.tracks().any(|track| track.path().is_some()) {
            &output::M3U8
        } else {
            &output::CSV
        }];
        let wanted = if self.are_given() { &self.format[..] } else { &default };
        FORMATS
            .iter()
            .copied()
            .filter(|format| wanted.iter().any(|other| other.name == format.name))
            .collect()
    }
}

/// Parses the name of one of `choices`, and lists them all in the help.
fn one_of<T: Copy + Send + Sync>(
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

/// A number, or the word `auto`.
#[derive(Clone, Copy)]
enum OrAuto<T> {
    Given(T),
    Auto,
}

fn bitrate(text: &str) -> Result<OrAuto<u32>, String> {
    let text = text.to_ascii_lowercase();
    match text.trim_end_matches("bps").trim_end_matches('k').parse() {
        Ok(kbps) if BITRATES.contains(&kbps) => Ok(OrAuto::Given(kbps)),
        _ if text == "auto" => Ok(OrAuto::Auto),
        _ => Err(format!(
            "MP3 has the bit rates {}; or give auto",
            BITRATES.map(|it| it.to_string()).join(", ")
        )),
    }
}

fn disc(name: &str) -> Result<Medium, String> {
    Medium::cd(name).map_err(|error| format!("{error}; --capacity takes any amount"))
}

pub fn at_least_one(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "give a whole number, 1 or more")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, 0 or more")
}
