//! Settings that do not go together.

/// Settings that do not go together. The command line adds which flag to change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant has its message")]
pub enum Conflict {
    #[error("there is no plan to take the sources from")]
    NoSources,
    #[error("only audio CDs and cassettes have gaps")]
    GapWithoutAudio,
    #[error(
        "converting saves no space on a medium that is not measured in bytes, such as an audio CD"
    )]
    ConvertWithoutFiles,
    #[error("MP3 does not have this bit rate")]
    UnknownBitrate,
    #[error("the highest bit rate that fits depends on the number of discs")]
    BitrateWithoutDiscs,
    #[error("all tracks are packed, so none can be preferred")]
    PreferWithoutDiscs,
    #[error("rotating tracks needs a fixed number of discs")]
    RotateWithoutDiscs,
    #[error("there can be 64 preferences at most")]
    TooManyPreferences,
    #[error("a stick holds one selection at a time")]
    SeveralSticks,
    #[error("a plan in order takes the beginning of its sources, so no track can be preferred")]
    PreferInOrder,
    #[error("themes would change the order of the sources")]
    ThemeInOrder,
    #[error("another play order would change the order of the sources")]
    SortInOrder,
    #[error("a plan in order has one best split, whatever the algorithm")]
    AlgorithmInOrder,
    #[error("albums can be kept whole, and artists cannot")]
    WholeArtists,
    #[error(
        "whole albums fill the sides of a cassette one by one, so the tracks of both cannot be limited"
    )]
    TrackLimitOnSides,
    #[error("an album cannot stay whole here and also be limited to fewer tracks than it has")]
    AlbumLimitTooLow,
    #[error(
        "weights cannot prove the bound of a plan that keeps an order or whole albums, or whose songs rotate"
    )]
    NoProof,
    #[error(
        "the paper's algorithms can be explained only on the paper's problem: all tracks, on discs of one side, with a fixed limit per album"
    )]
    NoExplanation,
    #[error("standard output takes one file, and so one format")]
    SeveralFormatsInOneStream,
    #[error("a playlist holds one disc, and there are several")]
    SeveralDiscsInOnePlaylist,
    #[error("changing the loudness needs copies of the files, and not links")]
    NormalizeLinks,
}
