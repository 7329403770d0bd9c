//! What an earlier plan means for this run: which tracks are taken, which may come back, and which
//! discs have been burned.

mod evidence;
mod pairing;
mod queue;
pub(crate) mod rotation;
mod whole_files;

use super::report::Obstacle;
use crate::model::Arrangement;
use crate::model::Warning;
use crate::plan::{Disc, Kept, Order, Plan, Rules};
use crate::util::permute::sort_by_keys;
use foldhash::HashMap;
use foldhash::HashSet;

pub use self::evidence::is_same_file;
use self::rotation::Waiting;
use self::whole_files::Fate;
use super::request::Request;
use super::{Candidates, albums};
use crate::output::beside;
use crate::plan::burned::BurnRecord;
use crate::plan::json::{FormatTag, Version};
use crate::{Error, Library, Medium, Track, library, output, verify};

/// The discs that one run adds.
pub struct NewDiscs {
    pub discs: Vec<Disc>,
    /// How many tracks are on none of them, and why.
    pub left_out: usize,
    pub obstacle: Obstacle,
    /// No split of their tracks has fewer discs, for this reason.
    pub lower_bound: usize,
    pub reason: Option<String>,
}

/// The plan that a run keeps, if there is one.
#[derive(Default)]
pub(crate) struct History {
    plan: Option<Plan>,
    /// The numbers of its discs that were burned.
    burned: HashSet<usize>,
    /// What has become of each of its tracks.
    fates: Vec<Fate>,
    /// Only where tracks come back.
    waiting: Option<Waiting>,
}

impl History {
    pub fn new(plan: Option<Plan>) -> Result<Self, Error> {
        let Some(mut plan) = plan else { return Ok(Self::default()) };
        beside::recall_files(&mut plan);
        let burned =
            if plan.file.is_some() { BurnRecord::numbers(&plan)? } else { HashSet::default() };
        Ok(Self { plan: Some(plan), burned, ..Self::default() })
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    pub fn discs(&self) -> &[Disc] {
        self.plan().map_or(&[], |plan| &plan.discs)
    }

    pub fn last_number(&self) -> usize {
        self.discs().iter().map(|disc| disc.number).max().unwrap_or(0)
    }

    fn dropped(&self) -> &[Track] {
        self.plan().map_or(&[], Plan::dropped)
    }

    /// Every track that is on a kept disc, or that the user has dropped.
    pub fn known(&self) -> impl Iterator<Item = &Track> + Clone {
        self.discs().iter().flat_map(|disc| &disc.tracks).chain(self.dropped())
    }

    /// The tracks that cannot be packed again. In a rotation, only burned and dropped ones are.
    pub fn used_up(&self, request: &Request) -> impl Iterator<Item = &Track> + use<'_> {
        let rotates = request.rotates;
        let discs =
            self.discs().iter().filter(move |disc| !rotates || self.burned.contains(&disc.number));
        discs.flat_map(|disc| &disc.tracks).chain(self.dropped())
    }

    /// For each of a library's `tracks`, whether it is used up. Puts the paths of moved files right.
    pub fn recognise(&mut self, tracks: &[Track], request: &Request) -> Vec<bool> {
        let barred = match request.rotates {
            true => twins_of(self.used_up(request), tracks),
            false => twins_of(self.dropped().iter(), tracks),
        };
        let Some(plan) = &mut self.plan else { return vec![false; tracks.len()] };
        let is_on_a_disc;
        (is_on_a_disc, self.fates) = follow_files(plan, tracks, &request.medium);
        self.waiting = request.rotates.then(|| Waiting::count(&plan.discs, tracks));
        let verdicts = barred.into_iter().zip(is_on_a_disc);
        verdicts
            .map(|(barred, is_on_a_disc)| barred.is_some() || (is_on_a_disc && !request.rotates))
            .collect()
    }

    /// A plan has one medium and one set of rules, and the kept discs must obey them too.
    pub fn adapt_to(&mut self, request: &Request) -> Result<(), Error> {
        let Some(plan) = &mut self.plan else { return Ok(()) };
        let (medium, mut rules) = (&request.medium, request.rules());
        if plan.rules.group_by != rules.group_by {
            let tracks = plan.discs.iter_mut().flat_map(|disc| &mut disc.tracks);
            library::regroup(&mut tracks.collect::<Vec<_>>(), rules.group_by);
        } else if plan.rules.asked_limit() == rules.asked_limit() {
            // Under the limit that they were made by, the discs stand with whatever was added by hand.
            rules.max_per_album = rules.max_per_album.max(plan.rules.max_per_album);
        }
        // A stick no longer holds its earlier selections, so it may have changed in every way.
        if medium.is_refilled() && plan.medium.is_refilled() {
            return Ok(());
        }
        let mut faults = plan.discs.iter().flat_map(|disc| {
            [verify::broken_limits(disc, medium, rules), request.arrangement.faults_within(disc)]
                .concat()
        });
        let problem =
            medium.mismatch_with(&plan.medium).or_else(|| Some(faults.next()?.to_string()));
        let Some(problem) = problem else { return Ok(()) };
        Err(Error::impossible(format!("the discs to keep do not suit these settings: {problem}"))
            .with_advice(format!(
                "to go on with that plan's own, run: {}",
                plan.command("pack --keep")
            )))
    }

    /// What the kept plan has said of a file already becomes a note, which a quiet run leaves out.
    fn soften_old_warnings(&self, warnings: &mut [Warning]) {
        let old = self.plan.iter().flat_map(|plan| &plan.warnings);
        let old: HashMap<_, _> =
            old.filter_map(|it| Some((it.path.as_deref()?, &it.cause))).collect();
        for warning in warnings {
            // A stored cause goes on with its advice.
            let said = warning.path.as_deref().and_then(|path| old.get(path));
            warning.is_note |= said.is_some_and(|cause| cause.starts_with(&warning.cause));
        }
    }

    /// What is on the stick now, unless another play order has been asked for since.
    fn replaced_selection(&self, request: &Request) -> Option<&Disc> {
        let plan = self.plan().filter(|plan| plan.medium.is_refilled())?;
        let order = plan.request.as_ref().and_then(|stored| stored.order);
        let is_same_mix = plan.rules.arrangement() == Arrangement::Mixed
            && request.arrangement == Arrangement::Mixed
            && order == request.asked_order;
        plan.discs.last().filter(|_| is_same_mix)
    }

    /// The plan that has the kept discs, and the `new` ones after them.
    pub(super) fn extend(
        self,
        mut new: NewDiscs,
        mut candidates: Candidates,
        request: &Request,
    ) -> Plan {
        if let Some((last, disc)) = self.replaced_selection(request).zip(new.discs.first_mut()) {
            keep_familiar_order(&mut disc.tracks, last, request.order());
        }
        let mut stored = request.to_stored();
        stored.dropped = self.dropped().to_vec();
        self.soften_old_warnings(&mut candidates.library.warnings);
        let name_digits = self.plan().map(|plan| plan.disc_names().digits());
        let (mut discs, mut repeats, kept_file) = self
            .plan
            .map_or((Vec::new(), false, None), |plan| (plan.discs, plan.rules.repeats, plan.file));
        if let Some(waiting) = self.waiting {
            let stays = |disc: &Disc| new.discs.is_empty() || self.burned.contains(&disc.number);
            repeats |= waiting.retire(&mut discs, &new.discs, stays);
        }
        repeats |= request.arrangement.keeps_order() && has_a_file_twice(&new.discs);
        let count = |fate| self.fates.iter().filter(|&&it| it == fate).count();
        let kept = Kept { discs: discs.len(), moved: count(Fate::Moved), gone: count(Fate::Gone) };
        let rules = Rules { repeats, ..request.rules() }.widened_to_fit(&discs, &new.discs);
        let lower_bound = discs.len() + new.lower_bound;
        discs.extend(new.discs);

        let Library { skipped, omitted, mut warnings, .. } = candidates.library;
        warnings.extend(output::idle_maps(&request.files, discs.iter().flat_map(|it| &it.tracks)));
        let mut plan = Plan {
            format: FormatTag::Plan,
            version: Version::default(),
            algorithm: request.algorithm.name().to_owned(),
            seed: request.search.seed,
            title: request.title.clone(),
            medium: request.medium.clone(),
            rules,
            convert: request.convert(),
            request: Some(stored),
            files: request.files.clone(),
            name_digits,
            edited_from: None,
            lower_bound,
            optimal: lower_bound == discs.len(),
            bound_reason: new.reason,
            left_out: request.discs.map(|_| new.left_out),
            kept: name_digits.map(|_| kept),
            discs,
            skipped,
            omitted,
            warnings,
            file: None,
            kept_file,
        };
        plan.settle_format();
        plan
    }
}

/// Puts the tracks that the `last` selection had too into the order that they had there. In a
/// shuffle the new ones come last, so that the others keep their numbers.
fn keep_familiar_order(tracks: &mut [Track], last: &Disc, order: Order) {
    let earlier = twins_of(last.tracks.iter(), tracks);
    let mut staying: Vec<usize> =
        (0..tracks.len()).filter(|&index| earlier[index].is_some()).collect();
    let places: Vec<usize> =
        if order == Order::Shuffle { (0..staying.len()).collect() } else { staying.clone() };
    staying.sort_by_key(|&index| earlier[index]);
    let first_new = if order == Order::Shuffle { staying.len() } else { 0 };
    let mut keys: Vec<usize> = (first_new..).take(tracks.len()).collect();
    staying.into_iter().zip(places).for_each(|(index, place)| keys[index] = place);
    sort_by_keys(tracks, &keys);
}

fn has_a_file_twice(discs: &[Disc]) -> bool {
    let mut seen = HashSet::default();
    let mut files =
        discs.iter().flat_map(|disc| &disc.tracks).filter(|track| track.measures.is_listed);
    files.any(|track| track.location.as_ref().is_some_and(|location| !seen.insert(location)))
}

/// Gives the tracks of `plan` the paths that they have in the library. Returns for each of the
/// library's `tracks` whether it is on a disc, and the fate of each track of the plan.
fn follow_files(plan: &mut Plan, tracks: &[Track], medium: &Medium) -> (Vec<bool>, Vec<Fate>) {
    let mut kept: Vec<&mut Track> =
        plan.discs.iter_mut().flat_map(|disc| &mut disc.tracks).collect();
    // Tracks that look alike then pair up in the order of their paths.
    kept.sort_by(|a, b| a.location.cmp(&b.location));
    let repeats = if plan.rules.repeats { take_repeats(&mut kept) } else { Vec::new() };
    let partners = twins_of(kept.iter().map(|track| &**track), tracks);
    let mut fates = vec![Fate::Gone; kept.len()];
    let mut is_on_a_disc = whole_files::find_parts(&mut kept, tracks, &mut fates);
    for (index, partner) in partners.into_iter().enumerate() {
        let Some(partner) = partner else { continue };
        let (old, new) = (&mut *kept[partner as usize], &tracks[index]);
        is_on_a_disc[index] = true;
        let fate = &mut fates[partner as usize];
        if old.location != new.location && evidence::is_same_file(old, new) {
            log::debug!("{} has moved to {}", old.description(), new.description());
            old.location = new.location.clone();
            *fate = Fate::Moved;
        } else if *fate == Fate::Gone {
            *fate = Fate::Found;
        }
    }
    if !repeats.is_empty() {
        // A playlist that has a song twice has it twice among the library's tracks too.
        let repeated: HashSet<_> =
            repeats.iter().map(|&(first, _)| &kept[first].location).collect();
        for (track, is_on_a_disc) in tracks.iter().zip(&mut is_on_a_disc) {
            *is_on_a_disc |= repeated.contains(&track.location);
        }
    }
    for (first, repeat) in repeats {
        repeat.location = kept[first].location.clone();
    }
    kept.iter_mut().for_each(|track| albums::follow_extras(track, medium));
    (is_on_a_disc, fates)
}

/// Leaves one mention of each file in `sorted`. Returns the others, each with the index of that one.
fn take_repeats<'a>(sorted: &mut Vec<&'a mut Track>) -> Vec<(usize, &'a mut Track)> {
    let mut repeats = Vec::new();
    for track in std::mem::take(sorted) {
        let is_same =
            |it: &&mut Track| it.location == track.location && it.title() == track.title();
        if track.location.is_some() && sorted.last().is_some_and(is_same) {
            repeats.push((sorted.len() - 1, track));
        } else {
            sorted.push(track);
        }
    }
    repeats
}

/// For each of a library's `tracks`, which of the `known` ones it is.
pub fn twins_of<'a>(known: impl Iterator<Item = &'a Track>, tracks: &[Track]) -> Vec<Option<u32>> {
    pairing::pair_up(&known.collect::<Vec<_>>(), tracks)
}
