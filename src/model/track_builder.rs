//! Making a [`Track`] in memory.

use std::path::PathBuf;
use std::time::Duration;

use super::{Field, Location, Track};
use crate::Amount;

impl Track {
    /// A track with only a title. It needs the measure of its medium to be packed.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let track = mixtape::Track::new("Dawn").with_album("Low Tide").with_duration(Duration::from_secs(200));
    /// assert_eq!(track.seconds(), Some(200.0));
    /// ```
    pub fn new(title: &str) -> Self {
        Self::default().with_text(Field::Title, title)
    }

    /// The same track with this file.
    pub fn with_path(self, path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { location: Some(Location::whole(std::path::absolute(&path).unwrap_or(path))), ..self }
    }

    /// The same track by this artist.
    pub fn with_artist(self, artist: &str) -> Self {
        self.with_text(Field::Artist, artist)
    }

    /// The same track on this album.
    pub fn with_album(self, album: &str) -> Self {
        self.with_text(Field::Album, album)
    }

    /// The same track in this group, which takes the place of its album.
    pub fn with_group(self, group: &str) -> Self {
        Self { group: Some(group.into()), ..self }
    }

    /// The same track with a file of this size.
    pub fn with_bytes(mut self, bytes: u64) -> Self {
        self.measures.set_bytes(Some(bytes));
        self
    }

    /// The same track with this duration, rounded up to the millisecond.
    pub fn with_duration(mut self, duration: Duration) -> Self {
        self.measures.set_millis(duration.as_nanos().div_ceil(1_000_000).try_into().ok());
        self
    }

    /// The same track with this size, for a capacity that is a bare number.
    pub fn with_size(mut self, size: impl Into<Amount>) -> Self {
        self.measures.units = Some(Box::new(size.into()));
        self
    }

    fn with_text(mut self, field: Field, text: &str) -> Self {
        self.tags.set_text(field, None);
        self.tags.set_if_absent(field, text);
        self
    }
}
