//! What tracks have in common, in the terms that the packing works with, and what to call it.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::library::group::genre;
use crate::model::Field;
use crate::packing::themes::{Style, Themes};
use crate::{Theme, Track};

/// The themes of some tracks.
pub struct Theming {
    pub themes: Themes,
    /// For each kind.
    names: Vec<String>,
}

#[derive(PartialEq, Eq, Hash, Clone, Copy)]
enum Value<'a> {
    Genre(&'a str),
    Decade(u32),
}

impl Theming {
    pub fn new(theme: Theme, tracks: &[&Track]) -> Self {
        let mut theming =
            Self { themes: Themes { kind_of: Vec::new(), kinds: Vec::new() }, names: Vec::new() };
        let mut kinds: HashMap<Option<Value>, u32> = HashMap::default();
        let mut keys: HashMap<String, Style> = HashMap::default();
        for track in tracks {
            let value = match theme {
                Theme::Genre => track
                    .tags
                    .text(Field::Genre)
                    .and_then(|it| crate::model::tags::values(it).next())
                    .map(Value::Genre),
                Theme::Decade => {
                    track.tags.number(Field::Year).map(|year| Value::Decade(year as u32 / 10))
                }
            };
            let kind = *kinds.entry(value).or_insert_with(|| theming.add_kind(value, &mut keys));
            theming.themes.kind_of.push(kind);
        }
        theming
    }

    fn add_kind(&mut self, value: Option<Value>, keys: &mut HashMap<String, Style>) -> u32 {
        let theme = Some(keys.len() as u32);
        let (name, kind) = match value {
            Some(Value::Genre(name)) => {
                let kind = keys
                    .entry(genre::theme_key(name))
                    .or_insert(Style { theme, place: genre::place_of(name) });
                (name.to_owned(), *kind)
            }
            Some(Value::Decade(place)) => {
                (format!("{place}0s"), Style { theme: Some(place), place })
            }
            None => (String::new(), Style { theme: None, place: u32::MAX }),
        };
        self.names.push(name);
        self.themes.kinds.push(kind);
        self.names.len() as u32 - 1
    }

    /// The commonest kind of each theme among these tracks with the theme's count, the largest first.
    fn ranking(&self, tracks: &[usize]) -> Vec<(usize, usize)> {
        let kinds = tracks.iter().map(|&track| self.themes.kind_of[track] as usize);
        let mut known: Vec<_> =
            kinds.filter_map(|kind| Some((self.themes.kinds[kind].theme?, kind))).collect();
        known.sort_unstable();
        let mut ranking: Vec<_> = known
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| {
                let commonest =
                    same.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).unwrap_or(same);
                (commonest[0].1, same.len())
            })
            .collect();
        ranking.sort_by_key(|&(_, count)| Reverse(count));
        ranking
    }

    /// Puts discs of one theme together, and those of akin themes near them.
    pub fn sort(&self, bins: &mut [Vec<usize>]) {
        bins.sort_by_cached_key(|bin| match self.ranking(bin).first() {
            Some(&(kind, count)) => {
                (self.themes.kinds[kind].place, self.themes.kinds[kind].theme, kind, Reverse(count))
            }
            None => (u32::MAX, None, 0, Reverse(0)),
        });
    }

    /// The theme that most of these tracks have, if there is one.
    pub fn name(&self, tracks: &[usize]) -> Option<String> {
        let &(kind, count) = self.ranking(tracks).first()?;
        (2 * count > tracks.len()).then(|| self.names[kind].clone())
    }
}
