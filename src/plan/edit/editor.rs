//! A plan in the middle of an edit, and the steps that all changes are made of.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::find::{self, Place};
use super::{Outcome, bound, fit};
use crate::error::Refusal;
use crate::library::Query;
use crate::model::{Cover, Placement};
use crate::plan::problem::{self, Problem};
use crate::plan::{SavedRequest, albums, keep};
use crate::util::text::Text;
use crate::{Error, Library, Plan, ReadOptions, Request, Skipped, Track, library};

pub struct Editor<'a> {
    pub plan: &'a mut Plan,
    /// The index of the disc that the user has named.
    pub named: Option<usize>,
    burned: HashSet<usize>,
    options: ReadOptions<'a>,
    sources: Option<Vec<Track>>,
    pub covers: HashMap<Text, Cover>,
    /// Indices of discs.
    pub changed: BTreeSet<usize>,
    /// Whether a disc has gained or lost a track.
    pub has_other_tracks: bool,
    pub changes: Vec<String>,
    pub notes: Vec<String>,
}

impl<'a> Editor<'a> {
    pub fn new(
        plan: &'a mut Plan,
        disc: Option<usize>,
        burned: HashSet<usize>,
        options: ReadOptions<'a>,
    ) -> Result<Self, Error> {
        let named = plan.discs.iter().position(|it| Some(it.number) == disc);
        if let (Some(number), None) = (disc, named) {
            return Err(Error::Impossible(format!("the plan has no {} {number}", plan.noun())));
        }
        let covers = albums::covers(plan.tracks());
        Ok(Self {
            plan,
            named,
            burned,
            options,
            sources: None,
            covers,
            changed: BTreeSet::new(),
            has_other_tracks: false,
            changes: Vec::new(),
            notes: Vec::new(),
        })
    }

    /// `disc 2`
    pub fn name_of(&self, disc: usize) -> String {
        format!("{} {}", self.plan.noun(), self.plan.discs[disc].number)
    }

    /// The discs that may get a track without being named. A stick has only its last filling.
    pub fn open_discs(&self) -> Vec<usize> {
        let count = self.plan.discs.len();
        let first = if self.plan.medium.is_refilled() { count.saturating_sub(1) } else { 0 };
        match self.named {
            Some(disc) => vec![disc],
            None => (first..count)
                .filter(|&disc| !self.burned.contains(&self.plan.discs[disc].number))
                .collect(),
        }
    }

    /// The tracks of a disc that is about to change.
    pub fn tracks_to_change(&mut self, disc: usize) -> Result<&mut Vec<Track>, Error> {
        let number = self.plan.discs[disc].number;
        if self.burned.contains(&number) && self.named != Some(disc) {
            return Err(Refusal::Burned { disc: number }.into());
        }
        self.changed.insert(disc);
        Ok(&mut self.plan.discs[disc].tracks)
    }

    pub fn take(&mut self, place: Place) -> Result<Track, Error> {
        Ok(self.tracks_to_change(place.disc)?.remove(place.position))
    }

    /// Each query is matched against the plan as it was, so that two may name one track.
    pub fn drop_matches(&mut self, queries: &[Query], also_adds: bool) -> Result<(), Error> {
        let mut places = BTreeSet::new();
        for query in queries {
            let mut found = find::all(self.plan, query, self.named)?;
            // The named disc may be meant only for what is added.
            if found.is_empty() && also_adds {
                found = find::all(self.plan, query, None)?;
            }
            if found.is_empty() {
                return Err(find::not_one(query, &[]));
            }
            places.extend(found);
        }
        let mut taken = Vec::new();
        for &place in places.iter().rev() {
            taken.push((place.disc, self.take(place)?));
        }
        taken.into_iter().rev().for_each(|(disc, track)| self.note_as_dropped(disc, track));
        Ok(())
    }

    pub fn note_as_dropped(&mut self, disc: usize, mut track: Track) {
        self.changes.push(format!("Dropped {} from {}", track.caption(), self.name_of(disc)));
        self.has_other_tracks = true;
        track.placement = Some(Box::new(Placement::taking(track.units())));
        self.plan.request.get_or_insert_default().dropped.push(track);
    }

    /// Counts a track that has come from the sources.
    pub fn note_as_added(&mut self, disc: usize, track: &Track) {
        self.changes.push(format!("Added {} to {}", track.caption(), self.name_of(disc)));
        self.has_other_tracks = true;
        let twin = keep::twins_of(self.plan.dropped().iter(), std::slice::from_ref(track))[0];
        match (twin, &mut self.plan.request) {
            (Some(twin), Some(request)) => _ = request.dropped.remove(twin as usize),
            _ => self.plan.left_out = self.plan.left_out.map(|tracks| tracks.saturating_sub(1)),
        }
    }

    pub fn set_ends(&mut self, first: Option<&Query>, last: Option<&Query>) -> Result<(), Error> {
        let [opener, closer] = [first, last]
            .map(|query| query.map(|query| find::one(self.plan, query, self.named)).transpose());
        if let (Some(opener), Some(closer)) = (opener?, closer?)
            && opener == closer
            && self.plan.discs[opener.disc].tracks.len() > 1
        {
            return Err(Error::Impossible(
                "one track cannot be both the first and the last".into(),
            ));
        }
        for (query, verb) in [(first, "opens"), (last, "closes")] {
            let Some(query) = query else { continue };
            let place = find::one(self.plan, query, self.named)?;
            let tracks = &self.plan.discs[place.disc].tracks;
            let end = if verb == "opens" { 0 } else { tracks.len() - 1 };
            if place.position != end {
                let side = tracks[end].side();
                let mut track = self.take(place)?;
                track.placement.get_or_insert_default().side = side;
                self.changes.push(format!(
                    "{} now {verb} {}",
                    track.caption(),
                    self.name_of(place.disc)
                ));
                self.plan.discs[place.disc].tracks.insert(end, track);
            }
        }
        Ok(())
    }

    /// All tracks of the plan's sources, whatever its queries say.
    pub fn sources(&mut self) -> Result<&[Track], Error> {
        if self.sources.is_none() {
            let saved = self.plan.request.clone().unwrap_or_default();
            if let Some(reason) = saved.why_not_repeatable() {
                return Err(Refusal::NoSources { reason }.into());
            }
            self.sources = Some(self.read(&saved)?);
        }
        Ok(self.sources.as_deref().unwrap_or_default())
    }

    pub fn read(&self, saved: &SavedRequest) -> Result<Vec<Track>, Error> {
        let request = Request::from_plan(self.plan);
        let options = ReadOptions {
            group_by: self.plan.rules.group_by,
            cache: self.options.cache.clone(),
            progress: self.options.progress,
            ..request.read_options()
        };
        let Library { mut tracks, skipped, .. } = saved.read(options)?;
        if tracks.is_empty() {
            return Err(problem::nothing_usable(&skipped));
        }
        problem::take_sizes_as_bytes(&mut tracks, &request.medium);
        if request.takes_files_whole() {
            library::join_parts(&mut tracks);
        }
        Ok(tracks)
    }

    /// Works out the room of new tracks. Those that fit no disc go to `skipped`.
    pub fn measure(
        &mut self,
        tracks: Vec<Track>,
        skipped: &mut Vec<Skipped>,
    ) -> Result<Vec<Track>, Error> {
        let tracks = Problem::new(
            tracks,
            &Request::from_plan(self.plan),
            self.plan.rules.group_by,
            skipped,
        )?
        .into_tracks();
        for (album, cover) in albums::covers(tracks.iter()) {
            self.covers.entry(album).or_insert(cover);
        }
        Ok(tracks)
    }

    pub fn finish(mut self) -> Result<Outcome, Error> {
        for &index in &self.changed {
            let Plan { discs, medium, rules, .. } = &mut *self.plan;
            let sides: Vec<_> = discs[index].tracks.iter().map(Track::side).collect();
            fit::recount(&mut discs[index], medium, *rules, &self.covers)
                .map_err(|fault| Error::Impossible(format!("after this edit, {fault}")))?;
            if !discs[index].tracks.iter().map(Track::side).eq(sides) {
                self.notes.push(format!(
                    "cassette {} now turns over at another track, so that both sides fit",
                    discs[index].number
                ));
            }
        }
        let discs: Vec<usize> =
            self.changed.iter().map(|&disc| self.plan.discs[disc].number).collect();
        self.remove_empty_discs()?;
        let kept = self.plan.discs.len() - self.plan.new_discs().len();
        self.plan.rules =
            self.plan.rules.widened_to_fit(&self.plan.discs[..kept], &self.plan.discs[kept..]);
        if self.has_other_tracks || (self.plan.rules.in_order && !discs.is_empty()) {
            bound::update(self.plan)?;
        }
        Ok(Outcome { changes: self.changes, notes: self.notes, discs })
    }

    /// The others keep their numbers, which may be written on them.
    fn remove_empty_discs(&mut self) -> Result<(), Error> {
        for index in self.changed.clone().into_iter().rev() {
            if self.plan.discs[index].tracks.is_empty() {
                self.notes
                    .push(format!("{} is empty now, and has left the plan", self.name_of(index)));
                self.plan.discs.remove(index);
                if let Some(kept) = self.plan.kept.as_mut().filter(|kept| index < kept.discs) {
                    kept.discs -= 1;
                }
            }
        }
        if self.plan.discs.is_empty() {
            return Err(Error::Impossible("this edit would leave no track in the plan".into()));
        }
        Ok(())
    }
}
