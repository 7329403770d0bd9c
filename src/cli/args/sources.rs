//! The flags that say what to read, and which of its tracks are wanted.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueHint};

use super::expand;
use super::values::one_of;
use crate::{GroupBy, Query, Sources};

#[derive(Args)]
#[command(next_help_heading = "Which songs")]
pub struct SourceFlags {
    /// Folders, audio files, playlists or tables
    ///
    /// Exports from iTunes, Rhythmbox, Mp3tag and streaming services work too. - is standard input.
    #[arg(value_name = "SOURCE", required = true, help_heading = None)]
    #[arg(value_hint = ValueHint::AnyPath, value_parser = expand::path())]
    sources: Vec<PathBuf>,
    /// Only tracks that match, such as "genre:rock"
    ///
    /// A bare word is looked for in the title, artist and album. The fields are title, artist,
    /// album_artist, album, composer, genre, path, format, year, rating, plays, bpm, length, added and playlist.
    /// field:=text is the whole value, field::text a regular expression, ^term the opposite, and
    /// "a , b" either. A range is year:1990..1999 or rating:4..
    /// Given twice, both must match.
    #[arg(long = "where", value_name = "QUERY", allow_hyphen_values = true)]
    queries: Vec<Query>,
    /// Take a song once, even if several albums have it
    #[arg(long)]
    unique: bool,

    /// Also take spoken word, copies and damaged files
    ///
    /// Without this, a mix has no audiobooks or podcasts, and of several files of one track only the best.
    #[arg(long)]
    all: bool,
    /// Look up the songs of a list in this music folder
    ///
    /// The list may be a streaming service's export, another machine's playlist, or lines of
    /// "Artist - Title". Each song that is not found gets a warning.
    #[arg(long = "match", value_name = "SOURCE")]
    #[arg(value_hint = ValueHint::AnyPath, value_parser = expand::path())]
    own_files: Vec<PathBuf>,
    /// One track per album, artist or folder on each disc [default: album]
    #[arg(long, value_name = "WHAT", ignore_case = true)]
    #[arg(value_parser = one_of(&GroupBy::ALL, |kind| kind.name()))]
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
    /// The encoding of text and tags that are not Unicode, such as windows-1250 [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// What separates decimals in a table where 1,234 could be read both ways
    #[arg(long, value_name = "MARK")]
    #[arg(value_parser = PossibleValuesParser::new([".", ","]))]
    decimal_mark: Option<String>,
}

impl SourceFlags {
    pub fn sources(&self) -> Sources {
        Sources {
            queries: self.queries.clone(),
            unique: self.unique,
            all: self.all,
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            own_files: expand::wildcards(&self.own_files),
            group_by: self.group_by,
            encoding: self.encoding.clone(),
            decimal_mark: self.decimal_mark.as_ref().and_then(|mark| mark.chars().next()),
            cache: if self.no_cache { None } else { cache_folder() },
            ..Sources::new(expand::wildcards(&self.sources))
        }
    }
}

/// `XDG_CACHE_HOME` counts on every system.
pub fn cache_folder() -> Option<PathBuf> {
    let chosen =
        std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(chosen.or_else(dirs::cache_dir)?.join("mixtape"))
}
