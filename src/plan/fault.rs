//! What can be wrong with a saved plan.

use std::fmt;

use crate::util::human::{count, number};
use crate::{Amount, Disc, Track};

/// One finding of [`Plan::check`](crate::Plan::check). It prints as a sentence.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The number of the disc, unless it concerns the whole plan.
    pub disc: Option<usize>,
    /// The path or name of the track, if it concerns one.
    pub track: Option<String>,
    /// What is wrong.
    pub kind: FaultKind,
    /// What the disc is called.
    pub(crate) noun: &'static str,
}

/// What is wrong with a plan, a disc or a track.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant says what its fields are")]
pub enum FaultKind {
    /// The medium is not the one that its name stands for.
    WrongMedium { problem: String },
    /// The plan has no discs.
    NoDiscs,
    /// The lower bound, or the claim to be optimal, does not agree with the number of discs.
    FalseBound { discs: usize, bound: usize },
    /// The disc's number is 0, or another disc's.
    BadNumber,
    /// The track is also on the disc with the number `first`.
    Repeated { first: usize },
    /// The disc holds `excess` too much, in its medium's unit. `shown` says so in words.
    Overfull { excess: Amount, shown: String },
    /// The disc has no tracks.
    Empty,
    /// The disc has more tracks than the limit.
    TooManyTracks { tracks: usize, limit: usize },
    /// The disc has more tracks of one group than the limit. `noun` is what a group is called.
    Conflict { noun: &'static str, group: String, tracks: usize, limit: usize },
    /// The track lacks its size, or the measure that its size comes from.
    Unmeasured,
    /// The track's size is below its own bytes or duration.
    SizeTooSmall,
    /// The disc's `used` is below what its tracks need.
    UsedTooSmall { used: Amount, needed: Amount },
    /// The track's file is gone.
    Missing,
    /// The track's file cannot be read.
    Unreadable { cause: String },
    /// The track's file holds other audio than was packed. Both sizes are in bytes.
    Replaced { planned: u64, actual: u64 },
    /// The track's file holds the same audio with other tags. Both sizes are in bytes.
    Retagged { planned: u64, actual: u64 },
    /// The track's `convert` is missing, has no bit rate of MP3, or has too few bytes for its length.
    BadConversion,
    /// A cassette has tracks with no side, or side B before side A.
    BadSides,
    /// The plan claims to keep the order of its sources, and the track comes too late.
    OutOfOrder,
    /// The plan claims whole albums, and this one is on several discs though it would fit on one.
    AlbumSplit { album: String },
    /// The plan claims whole albums, and this one does not play in one piece and in track order.
    AlbumInterrupted { album: String },
    /// The `proof.json` beside the plan does not prove its lower bound.
    BadProof { problem: String },
}

impl FaultKind {
    /// As JSON has it.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::WrongMedium { .. } => "wrong_medium",
            Self::NoDiscs => "no_discs",
            Self::FalseBound { .. } => "false_bound",
            Self::BadNumber => "bad_number",
            Self::Repeated { .. } => "repeated",
            Self::Overfull { .. } => "overfull",
            Self::Empty => "empty",
            Self::TooManyTracks { .. } => "too_many_tracks",
            Self::Conflict { .. } => "conflict",
            Self::Unmeasured => "unmeasured",
            Self::SizeTooSmall => "size_too_small",
            Self::UsedTooSmall { .. } => "used_too_small",
            Self::Missing => "missing",
            Self::Unreadable { .. } => "unreadable",
            Self::Replaced { .. } => "replaced",
            Self::Retagged { .. } => "retagged",
            Self::BadConversion => "bad_conversion",
            Self::BadSides => "bad_sides",
            Self::OutOfOrder => "out_of_order",
            Self::AlbumSplit { .. } => "album_split",
            Self::AlbumInterrupted { .. } => "album_interrupted",
            Self::BadProof { .. } => "bad_proof",
        }
    }
}

impl Disc {
    pub(crate) fn fault(&self, track: Option<&Track>, kind: FaultKind) -> Fault {
        Fault {
            disc: Some(self.number),
            track: track.map(Track::description),
            ..Fault::of_plan(kind)
        }
    }
}

impl Fault {
    pub(crate) fn of_plan(kind: FaultKind) -> Self {
        Self { disc: None, track: None, kind, noun: "disc" }
    }

    /// Whether the plan can be exported all the same.
    pub fn is_harmless(&self) -> bool {
        matches!(self.kind, FaultKind::Retagged { .. }) || self.is_false_claim()
    }

    /// Whether the discs are fine, but do not keep a rule that the plan claims.
    pub(crate) fn is_false_claim(&self) -> bool {
        matches!(
            self.kind,
            FaultKind::OutOfOrder
                | FaultKind::AlbumSplit { .. }
                | FaultKind::AlbumInterrupted { .. }
        )
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(disc) = self.disc {
            write!(f, "{} {disc}: ", self.noun)?;
        }
        let track = self.track.as_deref().unwrap_or_default();
        match &self.kind {
            FaultKind::WrongMedium { problem } => write!(f, "{problem}"),
            FaultKind::NoDiscs => write!(f, "the plan has no discs"),
            FaultKind::FalseBound { discs, bound } => {
                let has = count(*discs, "disc");
                let bound_text = number(*bound);
                if bound > discs {
                    write!(f, "the plan has {has}, below its own lower bound of {bound_text}")
                } else {
                    write!(
                        f,
                        "the plan claims to be optimal with {has}, and its lower bound is {bound_text}"
                    )
                }
            }
            FaultKind::BadNumber => write!(f, "each disc needs a number of its own, from 1"),
            FaultKind::Repeated { first } => write!(f, "{track} is already on disc {first}"),
            FaultKind::Overfull { shown, .. } => write!(f, "{shown}"),
            FaultKind::Empty => write!(f, "it has no tracks"),
            FaultKind::TooManyTracks { tracks, limit } => {
                write!(f, "it has {}, and the limit is {limit}", count(*tracks, "track"))
            }
            FaultKind::Conflict { noun, group, tracks, limit } => {
                write!(
                    f,
                    "it has {tracks} tracks of the {noun} \"{group}\", and the limit is {limit}"
                )
            }
            FaultKind::Unmeasured => write!(f, "{track} lacks its size, bytes or duration"),
            FaultKind::SizeTooSmall => {
                write!(f, "{track} has a size below its own bytes or duration")
            }
            FaultKind::UsedTooSmall { used, needed } => {
                write!(f, "\"used\" is {used}, and its tracks need {needed}")
            }
            FaultKind::BadConversion => {
                write!(f, "{track} cannot be written as its \"convert\" says")
            }
            FaultKind::BadSides => write!(f, "each track needs a side, and side A comes first"),
            FaultKind::OutOfOrder => write!(f, "{track} is not in the order of the sources"),
            FaultKind::AlbumSplit { album } => {
                write!(f, "the album \"{album}\" is split, though it fits on one disc")
            }
            FaultKind::AlbumInterrupted { album } => {
                write!(f, "the album \"{album}\" does not play from its first track to its last")
            }
            FaultKind::BadProof { problem } => write!(f, "proof.json is wrong: {problem}"),
            FaultKind::Missing => write!(f, "{track}: the file is missing"),
            FaultKind::Unreadable { cause } => write!(f, "{track}: {cause}"),
            FaultKind::Replaced { planned, actual } if planned == actual => {
                write!(f, "{track}: the file was replaced by other audio of the same size")
            }
            FaultKind::Replaced { planned, actual } => write!(
                f,
                "{track}: the file has changed in size, from {planned} to {actual} bytes: it was \
                 replaced by other audio"
            ),
            FaultKind::Retagged { planned, actual } => write!(
                f,
                "{track}: the file has changed in size, from {planned} to {actual} bytes, but was \
                 only retagged"
            ),
        }
    }
}
