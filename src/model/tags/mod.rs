//! The tags of a track, stored so that a million tracks fit in memory.

mod fields;
mod values;

use std::borrow::Cow;
use std::num::NonZeroU16;
use std::sync::Arc;

use compact_str::CompactString;
use foldhash::HashSet;
use serde::{Deserialize, Serialize};

pub use self::fields::{FIELDS, Field, FieldInfo, FieldKind, Role};
use self::values::leading_number;
pub use self::values::{MAX_TEXT_CHARS, VALUE_SEPARATOR, clean, values};
use crate::util::text::{Text, TextPool};

/// Where [`Tags`] keeps a field. A million tracks cannot each have room for all of them.
#[derive(Clone, Copy)]
enum Slot {
    Title,
    Text(usize),
    Number(usize),
    Rare,
}

impl Field {
    fn slot(self) -> Slot {
        match self {
            Self::Title => Slot::Title,
            Self::Artist => Slot::Text(0),
            Self::AlbumArtist => Slot::Text(1),
            Self::Album => Slot::Text(2),
            Self::Genre => Slot::Text(3),
            Self::Year => Slot::Number(0),
            Self::Rating => Slot::Number(1),
            Self::DiscNumber => Slot::Number(2),
            Self::TrackNumber => Slot::Number(3),
            _ => Slot::Rare,
        }
    }
}

/// A value for each [`Field`], any of them unknown.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Tags {
    /// Most titles are short enough to need no allocation.
    title: Option<CompactString>,
    /// An album's tracks mostly agree in all of these, and then share one copy.
    texts: Option<Arc<CommonTexts>>,
    /// A number that does not fit here is among the rare texts.
    numbers: [Option<Tenths>; 4],
    /// Boxed, since most tracks have none of it.
    rare: Option<Box<RareTags>>,
}

type CommonTexts = [Option<Text>; 4];

/// A number below 6,553 with at most one decimal, such as a year or 4.5 stars, in two bytes.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Tenths(NonZeroU16);

impl Tenths {
    fn new(number: f32) -> Option<Self> {
        let tenths = Self(NonZeroU16::MIN.saturating_add((number * 10.0).round() as u16));
        (tenths.get() == number).then_some(tenths)
    }

    fn get(self) -> f32 {
        f32::from(self.0.get() - 1) / 10.0
    }
}

/// Hands out one copy of what the tags of many tracks repeat.
#[derive(Default)]
pub struct TagPool {
    pub texts: TextPool,
    common: HashSet<Arc<CommonTexts>>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct RareTags {
    /// Numbers are here as text too.
    texts: Vec<(Field, Text)>,
    playlists: Vec<PlaylistEntry>,
}

/// A track's place in a playlist among the sources.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
pub struct PlaylistEntry {
    #[schemars(with = "String")]
    pub name: Text,
    /// Counted from 1.
    pub position: u32,
}

impl Tags {
    pub fn text(&self, field: Field) -> Option<&str> {
        match field.slot() {
            Slot::Title => self.title.as_deref(),
            _ => self
                .shared_text(field)
                .filter(|_| field.info().kind == FieldKind::Text)
                .map(Text::as_str),
        }
    }

    fn shared_text(&self, field: Field) -> Option<&Text> {
        match field.slot() {
            Slot::Text(index) => self.texts.as_ref()?[index].as_ref(),
            Slot::Rare | Slot::Number(_) => {
                self.rare.as_ref()?.texts.iter().find(|(it, _)| *it == field).map(|(_, text)| text)
            }
            Slot::Title => None,
        }
    }

    pub fn number(&self, field: Field) -> Option<f32> {
        match field.slot() {
            Slot::Number(index) if self.numbers[index].is_some() => {
                self.numbers[index].map(Tenths::get)
            }
            _ => self
                .shared_text(field)
                .filter(|_| field.info().kind != FieldKind::Text)?
                .parse()
                .ok(),
        }
    }

    pub fn has(&self, field: Field) -> bool {
        match field.slot() {
            Slot::Title => self.title.is_some(),
            Slot::Number(index) if self.numbers[index].is_some() => true,
            _ => self.shared_text(field).is_some(),
        }
    }

    /// The value of any kind of field, as a table shows it.
    pub fn shown(&self, field: Field) -> Option<Cow<'_, str>> {
        self.text(field).map(Cow::from).or_else(|| Some(self.number(field)?.to_string().into()))
    }

    pub fn playlists(&self) -> &[PlaylistEntry] {
        self.rare.as_ref().map_or(&[], |rare| &rare.playlists)
    }

    pub fn add_to_playlists(&mut self, entries: &[PlaylistEntry]) {
        if !entries.is_empty() {
            self.rare.get_or_insert_default().playlists.extend_from_slice(entries);
        }
    }

    pub fn retain_playlists(&mut self, is_kept: impl Fn(&PlaylistEntry) -> bool) {
        if let Some(rare) = &mut self.rare {
            rare.playlists.retain(is_kept);
        }
    }

    /// Whether nothing here names the track.
    pub fn is_nameless(&self) -> bool {
        ![Field::Title, Field::Artist, Field::Album].into_iter().any(|field| self.has(field))
    }

    /// Stores text as it is. Text from a source goes through [`Tags::set_if_absent`].
    pub fn set_text(&mut self, field: Field, text: Option<Text>) {
        match field.slot() {
            Slot::Title => self.title = text.as_deref().map(Into::into),
            _ if self.shared_text(field) == text.as_ref() => {}
            Slot::Text(index) => Arc::make_mut(self.texts.get_or_insert_default())[index] = text,
            Slot::Rare | Slot::Number(_) => {
                let texts = &mut self.rare.get_or_insert_default().texts;
                texts.retain(|(it, _)| *it != field);
                texts.reserve_exact(1);
                texts.extend(text.map(|text| (field, text)));
            }
        }
    }

    pub fn set_number(&mut self, field: Field, number: Option<f32>) {
        let mut as_text = number;
        if let Slot::Number(index) = field.slot() {
            self.numbers[index] = number.and_then(Tenths::new);
            as_text = number.filter(|_| self.numbers[index].is_none());
        }
        self.set_text(field, as_text.map(|number| number.to_string().into()));
    }

    /// Takes a source's `value` for a field that has none yet, if it makes sense there.
    pub fn set_if_absent(&mut self, field: Field, value: &str) {
        if self.has(field) {
            return;
        }
        match field.info().kind {
            _ if field == Field::Title => self.title = clean(value).map(Into::into),
            FieldKind::Text => self.set_text(field, clean(value).map(|text| Text::from(&*text))),
            kind => self.set_number(field, kind.parse(value)),
        }
    }

    /// Adds to a field that may have several values.
    pub fn add_value(&mut self, field: Field, value: &str) {
        let (Some(known), Some(value)) = (self.text(field), clean(value)) else {
            return self.set_if_absent(field, value);
        };
        if known.len() + value.len() < MAX_TEXT_CHARS
            && !values(known).any(|it| it.eq_ignore_ascii_case(&value))
        {
            self.set_text(field, Some([known, VALUE_SEPARATOR, &value].concat().into()));
        }
    }

    /// Takes a rating from 0 to 100, as iTunes has them.
    pub fn set_percent_rating(&mut self, value: &str) {
        let percent = leading_number(value.trim(), false).filter(|&percent| percent <= 100.0);
        self.set_number(Field::Rating, percent.map(|percent| percent / 20.0));
    }

    /// Swaps what other tracks may repeat for the pool's copy of it, which saves most of the memory
    /// of a large table or plan.
    pub fn share(&mut self, pool: &mut TagPool) {
        let rare = self.rare.iter_mut().flat_map(|rare| &mut rare.texts);
        for (_, text) in rare.filter(|(field, _)| field.repeats()) {
            *text = pool.texts.share(text);
        }
        let Some(common) = &mut self.texts else { return };
        if let Some(known) = pool.common.get(common) {
            *common = known.clone();
            return;
        }
        for text in Arc::make_mut(common).iter_mut().flatten() {
            *text = pool.texts.share(text);
        }
        pool.common.insert(common.clone());
    }

    /// Takes from `other` the value of `field`, if there is none here.
    pub fn fill_field(&mut self, field: Field, other: &Self) {
        match field.slot() {
            _ if self.has(field) => {}
            Slot::Title => self.title.clone_from(&other.title),
            Slot::Number(_) => self.set_number(field, other.number(field)),
            Slot::Text(_) | Slot::Rare => self.set_text(field, other.shared_text(field).cloned()),
        }
    }

    /// Takes from `other` whatever is unknown here.
    pub fn fill(&mut self, other: &Self) {
        if self.texts.is_none() {
            self.texts.clone_from(&other.texts);
        }
        for info in &FIELDS {
            self.fill_field(info.field, other);
        }
        if self.playlists().is_empty() {
            self.add_to_playlists(other.playlists());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_comes_back_as_it_was_set() {
        let mut tags = Tags::default();
        for number in
            [0.0, 4.5, 3.92, 1999.0, 6553.5, 70_000.0, 0.1].map(Some).into_iter().chain([None])
        {
            tags.set_number(Field::Rating, number);
            assert_eq!(tags.number(Field::Rating), number);
            assert_eq!(tags.has(Field::Rating), number.is_some());
        }
    }

    #[test]
    fn changing_shared_tags_leaves_the_other_track_alone() {
        let mut pool = TagPool::default();
        let [mut first, second] = [(); 2].map(|()| {
            let mut tags = Tags::default();
            tags.set_if_absent(Field::Album, "Tide");
            tags.share(&mut pool);
            tags
        });
        first.set_text(Field::Album, Some("Ebb".into()));
        assert_eq!(
            [first.text(Field::Album), second.text(Field::Album)],
            [Some("Ebb"), Some("Tide")]
        );
    }

    #[test]
    fn the_table_is_in_the_order_of_the_fields() {
        for (index, info) in FIELDS.iter().enumerate() {
            assert_eq!(info.field as usize, index);
            let mut tags = Tags::default();
            tags.set_if_absent(info.field, if info.kind == FieldKind::Year { "1999" } else { "1" });
            let is_text = info.kind == FieldKind::Text;
            assert_eq!(tags.text(info.field).is_some(), is_text, "{}", info.name);
            assert_eq!(tags.number(info.field).is_some(), !is_text, "{}", info.name);
            assert_eq!(FIELDS.iter().filter(|other| tags.has(other.field)).count(), 1);
            assert!(
                info.spellings().all(|name| crate::util::text::fold(name) == name),
                "{}",
                info.name
            );
        }
    }
}
