//! Jobs that cannot be done as asked, though another setting might do. Each says what is wrong,
//! as data; the command line adds which flag to change.

use std::path::PathBuf;

use crate::util::human;

/// What a medium measures its tracks by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum Measure {
    Bytes,
    Time,
    Size,
}

impl Measure {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Bytes => "size in bytes",
            Self::Time => "duration",
            Self::Size => "size",
        }
    }

    fn column(self) -> &'static str {
        match self {
            Self::Bytes => "bytes",
            Self::Time => "seconds",
            Self::Size => "size",
        }
    }
}

/// Why a job cannot be done as asked. `medium` is always as a sentence has it: `a 650MB disc`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant has its message")]
pub enum Refusal {
    #[error("no tracks found in {sources}")]
    #[non_exhaustive]
    NoTracks { sources: String, is_filtered: bool },
    #[error(
        "{medium} needs each track's {}, and no track has one (the first is {first}); give a \
         table with a \"{}\" column",
        needed.noun(), needed.column()
    )]
    #[non_exhaustive]
    MissingMeasure {
        medium: String,
        bare_capacity: Option<String>,
        needed: Measure,
        first: String,
        known: Vec<Measure>,
    },
    #[error("the discs to keep do not suit these settings: {problem}")]
    #[non_exhaustive]
    KeptDiscs { problem: String },
    #[error("even at {kbps} kbit/s these tracks need {}, and not {wanted}", human::count(*needed, "disc"))]
    #[non_exhaustive]
    NoBitrateFits { kbps: u32, wanted: usize, needed: usize, is_for_albums: bool },
    #[error("the sources state different capacities")]
    SeveralCapacities,
    #[error("every album is too large to fit whole")]
    NoAlbumFits,
    #[error("{}: only MP3s and converted tracks can be made equally loud on a data disc", path.display())]
    #[non_exhaustive]
    CannotNormalize { path: PathBuf },
    #[error("{program} is not installed; {how_to_install}")]
    #[non_exhaustive]
    MissingProgram { program: &'static str, how_to_install: &'static str },
    #[error("no track has a value for {field}")]
    #[non_exhaustive]
    NoTrackHas { field: &'static str },
    #[error("the date {date:?} in the source is unclear; write dates as 2024-06-30")]
    #[non_exhaustive]
    UnclearDate { date: String },
    #[error("the query matches none of the {}{clue}", human::count(*tracks, "track"))]
    #[non_exhaustive]
    NothingMatches { tracks: usize, clue: String },
    #[error("{}", not_one_match(query, *matches))]
    #[non_exhaustive]
    NotOneMatch { query: String, matches: usize, names: Vec<String> },
    #[error("no track of the plan's sources matches {query}")]
    #[non_exhaustive]
    NotInSources { query: String },
    #[error("each disc has its own numbers")]
    NumberWithoutDisc,
    #[error("there is no track {number}, as the disc has {}", human::count(*tracks, "track"))]
    #[non_exhaustive]
    NoSuchNumber { number: String, tracks: usize },
    #[error("there is no edit to undo, or the plan from before it has been deleted")]
    NothingToUndo,
    #[error("after this edit, {problem}")]
    #[non_exhaustive]
    DoesNotFit { problem: String },
    #[error("{track} does not fit: {reason}")]
    #[non_exhaustive]
    NoRoom { track: String, reason: String },
    #[error("disc {disc} has been burned, and this would change it")]
    #[non_exhaustive]
    Burned { disc: usize },
    #[error("this needs the sources, but {reason}")]
    #[non_exhaustive]
    NoSources { reason: &'static str },
    #[error("{reason}")]
    #[non_exhaustive]
    NotRepeatable { reason: &'static str },
    #[error("{} was changed, and this would overwrite it", playlist.display())]
    #[non_exhaustive]
    EditedPlaylist { playlist: PathBuf },
    #[error("this removes {} from {}", human::count(*songs, "song"), folder.display())]
    #[non_exhaustive]
    WouldRemoveSongs { folder: PathBuf, songs: usize },
    #[error("{cause}. Before that, {} had to be removed to free space", human::count(removed.len(), "file"))]
    #[non_exhaustive]
    RefillFailed { cause: String, removed: Vec<PathBuf> },
    #[error("no track is usable: all are streamed from the cloud or copy-protected")]
    OnlyStreamedTracks,
    #[error("{} has no playlist to take changes from", folder.display())]
    #[non_exhaustive]
    NoPlaylists { folder: PathBuf },
    #[error("the plan has {}, so nothing was written", human::count(faults.len(), "fault"))]
    #[non_exhaustive]
    InvalidPlan { faults: Vec<String> },
    #[error("there is no disc {disc}, as the plan has {}", human::count(*discs, "disc"))]
    #[non_exhaustive]
    NoSuchDisc { disc: usize, discs: usize },
    #[error(transparent)]
    Drive(DriveFault),
    #[error(
        "this disc is longer than 80 minutes, which is all that the blank claims to hold. Even a \
         blank of 90 or 99 minutes would have to be overburned, and mixtape does not do that"
    )]
    NeedsOverburning,
    #[error("there are several drives: {}", drives.join(", "))]
    #[non_exhaustive]
    SeveralDrives { drives: Vec<String> },
    #[error("only a data disc or an audio disc can be burned, and this plan is for {medium}")]
    #[non_exhaustive]
    NotForBurning { medium: String },
    #[error("{format} playlists need each track's path, and these tracks have none")]
    #[non_exhaustive]
    PlaylistsNeedPaths { format: &'static str },
    #[error("{}: this file is in the way; mixtape did not write it, or it has changed since", path.display())]
    #[non_exhaustive]
    InTheWay { path: PathBuf },
    #[error("{}: the plan is made from this file, and writing there would change or remove it", path.display())]
    #[non_exhaustive]
    SourceInOutput { path: PathBuf },
    #[error(
        "{}: the export needs {} and the drive has {} free",
        folder.display(), human::bytes(*needed), human::bytes(*free)
    )]
    #[non_exhaustive]
    NoSpace { folder: PathBuf, needed: u64, free: u64 },
    #[error("an ISO image is for a data disc, and this plan is for {medium}")]
    #[non_exhaustive]
    NotForIso { medium: String },
    #[error(
        "an audio image needs a plan for an audio disc or a cassette, and this one is for {medium}"
    )]
    #[non_exhaustive]
    NotForAudio { medium: String, minutes: Option<u64> },
    #[error("the image of disc {disc} would be {} too large for {medium}", human::bytes(*excess))]
    #[non_exhaustive]
    ImageTooLarge { disc: usize, excess: u64, medium: String },
}

/// What keeps a drive from burning now. The user can fix each, and try again.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant has its message")]
pub enum DriveFault {
    #[error("no drive for burning was found")]
    NoDrive,
    #[error("there is no drive {drive}")]
    #[non_exhaustive]
    NoSuchDrive { drive: String },
    #[error("{drive} is busy: its disc is mounted, or another program is using it")]
    #[non_exhaustive]
    Busy { drive: String },
    #[error("you have no permission to use {drive}")]
    #[non_exhaustive]
    NoPermission { drive: String },
    #[error("there is no disc in {drive}")]
    #[non_exhaustive]
    NoDisc { drive: String },
    #[error("the disc in {drive} is not blank, and was left untouched")]
    #[non_exhaustive]
    NotBlank { drive: String },
    #[error(
        "the blank in {drive} is too small: it has {} sectors, and {} are needed",
        human::number(*free as usize), human::number(*needed as usize)
    )]
    #[non_exhaustive]
    TooSmall { drive: String, free: u64, needed: u64 },
}

fn not_one_match(query: &str, matches: usize) -> String {
    match matches {
        0 => format!("no track matches {query}"),
        _ => format!("{query} must match one track, and matches {}", human::number(matches)),
    }
}
