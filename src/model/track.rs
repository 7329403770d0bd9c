//! A track: where its audio is, its tags, its measures and its group.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::num::NonZeroU32;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::notes::Skipped;
use super::{AlbumPlace, Conversion, ExtraFile, Field, Measures, Placement, Side, Tags, units};
use crate::Amount;
use crate::util::text::Text;
use crate::util::{paths, text};

/// One thing to pack: an audio file, a part of one, or a row of a table.
#[derive(Debug, Clone, Default)]
pub struct Track {
    pub(crate) location: Option<Location>,
    pub(crate) tags: Tags,
    pub(crate) group: Option<Text>,
    pub(crate) measures: Measures,
    pub(crate) placement: Placement,
}

impl Track {
    /// The file, as an absolute path.
    pub fn path(&self) -> Option<&Path> {
        self.location.as_ref().map(|location| &*location.path)
    }

    /// The title, or a table's `name`.
    pub fn title(&self) -> Option<&str> {
        self.tags.text(Field::Title)
    }

    /// The artist.
    pub fn artist(&self) -> Option<&str> {
        self.tags.text(Field::Artist)
    }

    /// The album artist.
    pub fn album_artist(&self) -> Option<&str> {
        self.tags.text(Field::AlbumArtist)
    }

    /// The album's title, as tagged.
    pub fn album(&self) -> Option<&str> {
        self.tags.text(Field::Album)
    }

    /// The genre. Several are separated by semicolons.
    pub fn genre(&self) -> Option<&str> {
        self.tags.text(Field::Genre)
    }

    /// Any tag, by the name that `scan` prints, such as `year`, `rating` or `composer`.
    ///
    /// ```
    /// let track = mixtape::Track::new("Dawn").with_genre("Folk");
    /// assert_eq!(track.tag("genre").as_deref(), Some("Folk"));
    /// ```
    pub fn tag(&self, name: &str) -> Option<Cow<'_, str>> {
        self.shown(crate::model::tags::FIELDS.iter().find(|info| info.name == name)?.field)
    }

    /// Tracks conflict exactly when this is equal and not `None`.
    pub fn group(&self) -> Option<&str> {
        self.group.as_deref()
    }

    /// The size of the file.
    pub fn bytes(&self) -> Option<u64> {
        self.measures.bytes()
    }

    /// The duration, to the millisecond.
    pub fn seconds(&self) -> Option<f64> {
        self.millis().map(|millis| millis as f64 / 1000.0)
    }

    /// In a plan, the room that the track takes on its medium. In a library, a table's `size`.
    pub fn size(&self) -> Option<Amount> {
        if self.placement.is_none() { self.units() } else { self.room() }
    }

    /// The path, unless it is the address of a stream.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.path().filter(|path| !paths::is_url(path))
    }

    pub(crate) fn millis(&self) -> Option<u64> {
        self.measures.millis()
    }

    pub(crate) fn units(&self) -> Option<Amount> {
        self.measures.units.as_deref().copied()
    }

    pub(crate) fn room(&self) -> Option<Amount> {
        self.placement.room()
    }

    pub(crate) fn set_room(&mut self, room: Option<Amount>) {
        self.placement.change(|it| it.room = room);
    }

    pub(crate) fn conversion(&self) -> Option<Conversion> {
        self.placement.details()?.conversion
    }

    /// In a plan for cassettes, the side that the track is on.
    pub fn side(&self) -> Option<Side> {
        self.placement.details()?.side
    }

    pub(crate) fn set_side(&mut self, side: Option<Side>) {
        self.placement.change(|it| it.side = side);
    }

    /// Where the order is kept, the track's place in it.
    pub(crate) fn sequence(&self) -> Option<u32> {
        self.placement.details()?.sequence.map(u32::from)
    }

    pub(crate) fn set_sequence(&mut self, sequence: Option<u32>) {
        self.placement.change(|it| it.sequence = sequence.and_then(NonZeroU32::new));
    }

    /// Whether no gap comes before it.
    pub(crate) fn runs_on(&self) -> bool {
        self.placement.details().is_some_and(|it| it.runs_on)
    }

    pub(crate) fn set_runs_on(&mut self, runs_on: bool) {
        self.placement.change(|it| it.runs_on = runs_on);
    }

    /// Whether this part of a file starts where the one `before` ends.
    pub(crate) fn continues(&self, before: &Self) -> bool {
        let sectors = before.part().zip(self.part());
        sectors.is_some_and(|(earlier, later)| earlier.end == later.start)
            && self.path() == before.path()
    }

    pub(crate) fn on_album(&self) -> Option<&AlbumPlace> {
        self.placement.details()?.on_album.as_deref()
    }

    pub(crate) fn set_on_album(&mut self, place: Option<AlbumPlace>) {
        self.placement.change(|it| it.on_album = place.map(Box::new));
    }

    pub(crate) fn cover(&self) -> Option<&ExtraFile> {
        self.on_album()?.cover.as_ref()
    }

    /// The lyrics and the cue sheet that go onto a disc with it.
    pub(crate) fn companions(&self) -> &[ExtraFile] {
        self.on_album().map_or(&[], |place| &place.companions)
    }

    /// Its companions, and the cover of its album if it brings that.
    pub(crate) fn extra_files(&self) -> impl Iterator<Item = &ExtraFile> {
        self.cover().into_iter().chain(self.companions())
    }

    /// The size of the file that a data disc gets.
    pub(crate) fn bytes_on_disc(&self) -> Option<u64> {
        self.conversion().map(|conversion| conversion.bytes).or(self.bytes())
    }

    /// Whether the duration is a table's, in whole seconds.
    pub(crate) fn has_rough_length(&self) -> bool {
        let is_measured = self.measures.fingerprint.is_some() || self.start_sector().is_some();
        !is_measured && self.millis().is_some_and(|millis| millis % 1000 == 0)
    }

    /// See [`Location::start`].
    pub(crate) fn start_sector(&self) -> Option<u32> {
        self.location.as_ref()?.start
    }

    /// The sectors of its file that the track is, if it is only a part.
    pub(crate) fn part(&self) -> Option<Range<u64>> {
        let start = u64::from(self.start_sector()?);
        Some(
            start
                ..self
                    .millis()
                    .map_or(u64::MAX, |millis| start.saturating_add(units::sectors(millis))),
        )
    }

    /// A field as tables and queries see it. A file's format is its extension unless it says otherwise.
    pub(crate) fn shown(&self, field: Field) -> Option<Cow<'_, str>> {
        self.tags
            .shown(field)
            .or_else(|| if field == Field::Format { self.extension() } else { None })
    }

    fn extension(&self) -> Option<Cow<'_, str>> {
        Some(paths::extension(self.file()?)).filter(|it| !it.is_empty()).map(Cow::from)
    }

    /// The title, or else the file's name.
    pub(crate) fn name(&self) -> Cow<'_, str> {
        name_of(&self.tags, self.path())
    }

    /// The artist, or else the album artist.
    pub(crate) fn performer(&self) -> Option<&str> {
        self.artist().or(self.album_artist())
    }

    /// `Artist - Title`
    pub(crate) fn caption(&self) -> String {
        match self.performer() {
            Some(performer) => [performer, " - ", &self.name()].concat(),
            None => self.name().into_owned(),
        }
    }

    /// `Artist - Title (Album)`
    pub(crate) fn caption_with_album(&self) -> String {
        match self.album() {
            Some(album) => format!("{} ({album})", self.caption()),
            None => self.caption(),
        }
    }

    /// A number for the song that stays the same when its file is moved or converted.
    pub(crate) fn song_id(&self) -> u32 {
        let folder = self.path().and_then(Path::parent).and_then(Path::file_name);
        let album = self.album().map(Cow::from).or(folder.map(OsStr::to_string_lossy));
        let names = text::caseless_key(&[&self.caption(), &*album.unwrap_or_default()].join("\n"));
        crc32fast::hash(format!("{names}\n{}", self.whole_seconds()).as_bytes())
    }

    /// The duration as playlists give it, where -1 means unknown.
    pub(crate) fn whole_seconds(&self) -> i64 {
        self.seconds().map_or(-1, |seconds| seconds.round() as i64)
    }

    /// What a message calls the track.
    pub(crate) fn description(&self) -> String {
        match self.path() {
            Some(path) if self.start_sector().is_some() => {
                format!("{} ({})", path.display(), self.name())
            }
            Some(path) => path.display().to_string(),
            None => self.caption(),
        }
    }

    /// Seats and jobs have nothing but a name, a group and a size.
    pub(crate) fn is_music(&self) -> bool {
        self.location.is_some() || self.artist().is_some() || self.album().is_some()
    }

    pub(crate) fn skip(self, reason: impl Into<String>) -> Skipped {
        Skipped {
            title: self.title().map(str::to_owned),
            path: self.location.map(|location| location.path.into()),
            reason: reason.into(),
            nearest: None,
            advice: None,
            playlists: self.tags.playlists().to_vec(),
        }
    }
}

pub(crate) fn name_of<'a>(tags: &'a Tags, path: Option<&'a Path>) -> Cow<'a, str> {
    match (tags.text(Field::Title), path) {
        (Some(title), _) => title.into(),
        (None, Some(address)) if paths::is_url(address) => {
            let address = address.to_string_lossy();
            let place = address.split('?').next().unwrap_or_default().trim_end_matches('/');
            place.rsplit(['/', '@']).next().unwrap_or_default().to_owned().into()
        }
        (None, Some(path)) => {
            let name = paths::split(path).1;
            let dot = name.iter().rposition(|&byte| byte == b'.').filter(|&dot| dot > 0);
            String::from_utf8_lossy(&name[..dot.unwrap_or(name.len())])
        }
        (None, None) => "Untitled".into(),
    }
}

/// A place with its names. Catalogues with made-up paths may repeat a path, but not all of this.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct TrackKey<'a> {
    path: &'a [u8],
    start: Option<u32>,
    names: [Option<&'a str>; 5],
}

impl<'a> TrackKey<'a> {
    pub fn new(location: &'a Location, tags: &'a Tags, group: Option<&'a str>) -> Self {
        let [title, artist, album_artist, album] =
            [Field::Title, Field::Artist, Field::AlbumArtist, Field::Album].map(|it| tags.text(it));
        Self {
            path: paths::to_bytes(&location.path),
            start: location.start,
            names: [title, artist, album_artist, album, group],
        }
    }
}

pub fn are_of_one_album(a: &Track, b: &Track) -> bool {
    a.group().is_some() && a.group() == b.group()
}

#[cfg(test)]
impl Track {
    /// From `key=value` pairs between bars, with the keys of a plan.
    pub(crate) fn for_test(pairs: &str) -> Self {
        let pairs = pairs.split('|').filter_map(|pair| pair.split_once('=')).map(|(key, value)| {
            let is_number = matches!(key, "bytes" | "seconds" | "size" | "start" | "fingerprint");
            if is_number { format!("{key:?}:{value}") } else { format!("{key:?}:{value:?}") }
        });
        serde_json::from_str(&format!("{{{}}}", pairs.collect::<Vec<_>>().join(","))).unwrap()
    }
}

/// A file, or a part of one.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Location {
    pub path: Box<Path>,
    /// Where the track begins if it is only a part of the file, in sectors of 1/75 second. Cue
    /// sheets count in those, so this is exact at every usual sample rate.
    pub start: Option<u32>,
}

impl Location {
    pub fn whole(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into().into_boxed_path(), start: None }
    }
}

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

    /// Sets the file.
    pub fn with_path(self, path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { location: Some(Location::whole(std::path::absolute(&path).unwrap_or(path))), ..self }
    }

    /// Sets the artist.
    pub fn with_artist(self, artist: &str) -> Self {
        self.with_text(Field::Artist, artist)
    }

    /// Sets the album.
    pub fn with_album(self, album: &str) -> Self {
        self.with_text(Field::Album, album)
    }

    /// Sets the genre.
    pub fn with_genre(self, genre: &str) -> Self {
        self.with_text(Field::Genre, genre)
    }

    /// Sets the group, which takes the place of its album.
    pub fn with_group(self, group: &str) -> Self {
        Self { group: Some(group.into()), ..self }
    }

    /// Sets the size of the file.
    pub fn with_bytes(mut self, bytes: u64) -> Self {
        self.measures.set_bytes(Some(bytes));
        self
    }

    /// Sets the duration, rounded up to the millisecond.
    pub fn with_duration(mut self, duration: Duration) -> Self {
        self.measures.set_millis(duration.as_nanos().div_ceil(1_000_000).try_into().ok());
        self
    }

    /// Sets the size, for a capacity that is a bare number.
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
