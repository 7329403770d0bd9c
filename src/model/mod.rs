//! The nouns that every later folder shares.

mod amount;
mod arrangement;
mod group_by;
mod measures;
mod notes;
pub(crate) mod path_text;
mod placement;
mod record;
pub mod tags;
mod track;
pub(crate) mod track_number;
pub mod units;

pub use self::amount::Amount;
pub use self::arrangement::Arrangement;
pub use self::group_by::GroupBy;
pub(crate) use self::measures::{Estimate, Flaw, Measures};
pub(crate) use self::notes::WarningKind;
pub use self::notes::{Skipped, Warning};
pub use self::placement::Side;
pub(crate) use self::placement::{
    AlbumPlace, Conversion, ExtraFile, PictureFormat, Placement, PlacementDetails, TargetFormat,
};
pub(crate) use self::record::Record;
pub use self::tags::{Field, Tags};
pub use self::track::Track;
pub(crate) use self::track::{Location, TrackKey, are_of_one_album, name_of};
