//! A plan in the middle of an edit, and the steps that all changes are made of.

use crate::plan::disc::Slot;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use foldhash::HashSet;

use super::find::Place;
use super::fit::Covers;
use super::insert::Insertions;
use super::reader::Reader;
use super::{fit, insert};
use crate::model::PlacementDetails;
use crate::pack::request::Request;
use crate::pack::{albums, history, problem};
use crate::plan::SourcePath;
use crate::util::paths;
use crate::util::text::Text;
use crate::{Error, ErrorKind, Plan, Skipped, Track};

pub struct Editor<'a> {
    pub plan: &'a mut Plan,
    pub reader: Reader<'a>,
    /// The index of the disc that the user has named.
    pub named: Option<usize>,
    /// Numbers of discs.
    burned: HashSet<usize>,
    pub covers: Covers,
    /// Indices of discs.
    pub changed: BTreeSet<usize>,
    /// The groups that each disc has gained a track of.
    pub gained: BTreeSet<(usize, Option<Text>)>,
    /// Whether a disc has gained or lost a track.
    pub has_other_tracks: bool,
    /// A track that the user has given a number, which making room must not change.
    pub pinned: Option<Place>,
    /// Where dropped tracks were, for added ones to take their places.
    pub vacancies: Vec<Slot>,
    pub changes: Vec<Change>,
    pub notes: Vec<String>,
}

impl<'a> Editor<'a> {
    pub fn new(
        plan: &'a mut Plan,
        disc: Option<usize>,
        burned: HashSet<usize>,
        reader: Reader<'a>,
    ) -> Result<Self, Error> {
        let named = plan.discs.iter().position(|it| Some(it.number) == disc);
        if let (Some(number), None) = (disc, named) {
            return Err(Error::Impossible(format!("the plan has no {} {number}", plan.noun())));
        }
        Ok(Self {
            covers: albums::covers(plan.tracks()),
            plan,
            reader,
            named,
            burned,
            changed: BTreeSet::new(),
            gained: BTreeSet::new(),
            has_other_tracks: false,
            pinned: None,
            vacancies: Vec::new(),
            changes: Vec::new(),
            notes: Vec::new(),
        })
    }

    /// `disc 2`
    pub fn name_of(&self, disc: usize) -> String {
        format!("{} {}", self.plan.noun(), self.plan.discs[disc].number)
    }

    /// The discs that may get a track.
    pub fn open_discs(&self) -> Vec<usize> {
        let discs = &self.plan.discs;
        let first = if self.plan.medium.is_refilled() { discs.len().saturating_sub(1) } else { 0 };
        match self.named {
            Some(disc) => vec![disc],
            None => (first..discs.len())
                .filter(|&it| !self.burned.contains(&discs[it].number))
                .collect(),
        }
    }

    /// The tracks of a disc that is about to change.
    pub fn tracks_to_change(&mut self, disc: usize) -> Result<&mut Vec<Track>, Error> {
        let number = self.plan.discs[disc].number;
        if self.burned.contains(&number) && self.named != Some(disc) {
            return Err(burned_already(number));
        }
        self.changed.insert(disc);
        Ok(&mut self.plan.discs[disc].tracks)
    }

    /// Takes the tracks at these places off their discs, and returns them in the plan's order.
    pub fn take(
        &mut self,
        places: impl IntoIterator<Item = Place>,
    ) -> Result<Vec<(usize, Track)>, Error> {
        let mut by_disc: BTreeMap<usize, HashSet<usize>> = BTreeMap::new();
        for place in places {
            by_disc.entry(place.disc).or_default().insert(place.position);
        }
        let mut taken = Vec::new();
        for (disc, positions) in by_disc {
            for slot in self.vacancies.iter_mut().filter(|slot| slot.disc == disc) {
                slot.position -=
                    positions.iter().filter(|&&position| position < slot.position).count();
            }
            let tracks = self.tracks_to_change(disc)?;
            for (position, track) in std::mem::take(tracks).into_iter().enumerate() {
                if positions.contains(&position) {
                    taken.push((disc, track))
                } else {
                    tracks.push(track)
                }
            }
        }
        Ok(taken)
    }

    pub fn put(&mut self, insertions: Insertions) -> Result<(), Error> {
        for (disc, arriving) in insertions {
            for slot in self.vacancies.iter_mut().filter(|slot| slot.disc == disc) {
                slot.position +=
                    arriving.iter().filter(|(position, _)| *position <= slot.position).count();
            }
            insert::merge(self.tracks_to_change(disc)?, arriving);
        }
        Ok(())
    }

    /// Brings `used` up to date. A disc may be overfull for now; that is checked at the end.
    pub fn add_up(&mut self) {
        let Plan { discs, medium, rules, .. } = &mut *self.plan;
        for &index in &self.changed {
            let mut disc = discs[index].clone();
            let _ = fit::recount(&mut disc, medium, *rules, &self.covers, None);
            discs[index].used = disc.used;
        }
    }

    /// The plan remembers the track, and its place in the order and on its album.
    pub fn note_as_dropped(&mut self, disc: usize, mut track: Track) {
        self.record(Verb::Drop, format!("{} from {}", track.caption(), self.name_of(disc)));
        self.has_other_tracks = true;
        let (sequence, number) = (track.sequence(), track.on_album().map(|place| place.number));
        track.placement = PlacementDetails { room: track.units(), ..Default::default() }.into();
        track.set_sequence(sequence);
        track.set_on_album(
            number.map(|number| crate::model::AlbumPlace { number, ..Default::default() }),
        );
        self.plan.request.get_or_insert_default().dropped.push(track);
    }

    pub fn note_as_moved(&mut self, track: &Track, from: usize, to: usize) {
        self.has_other_tracks = true;
        self.gained.insert((to, track.group.clone()));
        self.record(
            Verb::Move,
            format!("{} from {} to {}", track.caption(), self.name_of(from), self.name_of(to)),
        );
    }

    pub fn record(&mut self, verb: Verb, rest: String) {
        self.changes.push(Change { verb, rest });
    }

    /// Later runs read these files or folders too. A song of a list that had no match is no longer
    /// missing if one of them was its nearest.
    pub fn remember_as_added<'p>(&mut self, paths: impl IntoIterator<Item = &'p Path>) {
        let added = self.plan.request.iter().flat_map(|request| &request.added);
        let mut known: HashSet<_> = added.map(|source| source.0.clone()).collect();
        let real = paths.into_iter().map(paths::real);
        let new: Vec<_> = real.filter(|path| known.insert(path.clone())).map(SourcePath).collect();
        if new.is_empty() {
            return;
        }
        self.plan.skipped.retain(|it| it.nearest.as_ref().is_none_or(|path| !known.contains(path)));
        let request = self.plan.request.get_or_insert_default();
        request.added.extend(new);
        if !request.own_files.is_empty() {
            self.reader.forget_sources();
        }
    }

    /// Counts `tracks` that have come from the sources, each onto its one of `discs`.
    pub fn note_as_added(&mut self, tracks: &[Track], discs: &[usize]) {
        for (track, &disc) in tracks.iter().zip(discs) {
            self.record(Verb::Add, format!("{} to {}", track.caption(), self.name_of(disc)));
            self.gained.insert((disc, track.group.clone()));
            self.has_other_tracks = true;
        }
        let returned: HashSet<u32> =
            history::twins_of(self.plan.dropped().iter(), tracks).into_iter().flatten().collect();
        if let Some(request) = &mut self.plan.request {
            let numbered = std::mem::take(&mut request.dropped).into_iter().zip(0..);
            request.dropped =
                numbered.filter(|(_, index)| !returned.contains(index)).map(|(it, _)| it).collect();
        }
        self.plan.left_out =
            self.plan.left_out.map(|it| it.saturating_sub(tracks.len() - returned.len()));
    }

    pub fn learn_covers(&mut self, tracks: &[Track]) {
        for (album, cover) in albums::covers(tracks.iter()) {
            self.covers.entry(album).or_insert(cover);
        }
    }

    /// Works out the room of new tracks. Those that fit no disc go to `skipped`.
    pub fn measure(&mut self, tracks: Vec<Track>, skipped: &mut Vec<Skipped>) -> Vec<Track> {
        let mut tracks = problem::measure(tracks, &Request::of_plan(self.plan), skipped);
        self.learn_covers(&tracks);
        let twins = history::twins_of(self.plan.dropped().iter(), &tracks);
        for (track, twin) in tracks.iter_mut().zip(twins) {
            let Some(dropped) = twin.map(|it| &self.plan.dropped()[it as usize]) else { continue };
            track.set_sequence(dropped.sequence());
            if let Some((_, place)) = track.on_album().zip(dropped.on_album()) {
                albums::set_number(track, place.number, &self.plan.medium);
            }
        }
        tracks
    }

    /// Works out the room of tracks that the user has named. It is an error if one fits no disc.
    pub fn measure_all(&mut self, tracks: Vec<Track>) -> Result<Vec<Track>, Error> {
        let mut skipped = Vec::new();
        let mut tracks = self.measure(tracks, &mut skipped);
        if let Some(first) = skipped.first() {
            return Err(Error::Impossible(first.describe()));
        }
        if self.plan.rules.in_order && tracks.iter().any(|track| track.sequence().is_none()) {
            self.number_by_sources(&mut tracks);
        }
        Ok(tracks)
    }

    /// Finds where `new` tracks stand in the order. One that the sources lack gets no place in it.
    fn number_by_sources(&mut self, new: &mut [Track]) {
        let Ok(sources) = self.reader.sources(self.plan).map(<[Track]>::to_vec) else { return };
        let sources = problem::measure(sources, &Request::of_plan(self.plan), &mut Vec::new());
        let Plan { discs, request, .. } = &mut *self.plan;
        let mut all: Vec<&mut Track> = new.iter_mut().collect();
        all.extend(discs.iter_mut().flat_map(|disc| &mut disc.tracks));
        all.extend(request.iter_mut().flat_map(|request| &mut request.dropped));
        let twins = history::twins_of(all.iter().map(|track| &**track), &sources);
        all.iter_mut().for_each(|track| track.set_sequence(None));
        for (twin, sequence) in twins.into_iter().zip(1..) {
            if let Some(twin) = twin {
                all[twin as usize].set_sequence(Some(sequence));
            }
        }
    }

    /// A track with no known place in the order can go anywhere, and the order is then lost.
    pub fn give_up_order_unless_placed(&mut self, tracks: &[Track]) {
        if let Some(track) =
            tracks.iter().find(|it| self.plan.rules.in_order && it.sequence().is_none())
        {
            self.plan.rules.in_order = false;
            self.notes.push(format!(
                "{} is not in the list or folder whose order the plan follows, so the plan no longer claims that order",
                track.caption()
            ));
        }
    }
}

pub fn burned_already(disc: usize) -> Error {
    Error::new(
        ErrorKind::Protected,
        format!("disc {disc} has been burned, and this would change it"),
    )
    .with_advice(format!("if you mean to burn it again, add: --disc {disc}"))
}

#[derive(Debug, Clone, Copy)]
pub enum Verb {
    Add,
    Drop,
    Move,
    Find,
    Take,
    Set,
}

pub struct Change {
    pub verb: Verb,
    /// The sentence after its verb.
    pub rest: String,
}

impl Change {
    /// A dry run says what it would do.
    pub fn sentence(&self, is_dry_run: bool) -> String {
        let (done, planned) = match self.verb {
            Verb::Add => ("Added", "Would add"),
            Verb::Drop => ("Dropped", "Would drop"),
            Verb::Move => ("Moved", "Would move"),
            Verb::Find => ("Found", "Would use"),
            Verb::Take => ("Took", "Would take"),
            Verb::Set => ("Set", "Would set"),
        };
        format!("{} {}", if is_dry_run { planned } else { done }, self.rest)
    }
}
