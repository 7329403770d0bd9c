//! Checks a saved plan from first principles, since it may have been edited or outlived its files.

pub(crate) mod arrangement;
mod files;
mod heaviest;
mod limits;
mod proof;
mod way_out;
pub(crate) mod weights;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

pub(crate) use self::limits::broken_limits;
pub use self::proof::ProofCheck;
pub(crate) use self::way_out::invalid_plan;
pub(crate) use self::weights::Proof;
use crate::audio::encode::BITRATES;
use crate::medium::{Unit, conversion};
use crate::model::TrackKey;
use crate::plan::fault::{Fault, FaultKind};
use crate::plan::{Disc, Plan};
use crate::util::human::count;
use crate::{Error, Medium, Track};

impl Plan {
    /// Every rule or capacity that the plan breaks, and every file that is missing or has changed
    /// in size, each in plain words. Empty for a sound plan.
    pub fn faults(&self) -> Vec<String> {
        self.check().iter().map(Fault::to_string).collect()
    }

    /// Every fault of the plan as data. [`Plan::faults`] has them as sentences.
    pub fn check(&self) -> Vec<Fault> {
        self.check_discs(&self.present_discs().iter().collect::<Vec<_>>())
    }

    /// The faults of the plan as a whole, and of these of its discs.
    pub(crate) fn check_discs(&self, discs: &[&Disc]) -> Vec<Fault> {
        let wrong_medium = self.medium.fault().map(|problem| FaultKind::WrongMedium { problem });
        let of_plan = wrong_medium.into_iter().chain(self.false_claim());
        let mut faults: Vec<Fault> = of_plan.map(Fault::of_plan).collect();
        faults.extend(self.repeats());
        faults.extend(self.rules.arrangement().faults(self));
        if self.rules.fair_share && self.rules.album_limit.is_none() {
            faults.extend(limits::unfair_shares(self.new_discs(), self.rules));
        }
        faults.par_extend(discs.par_iter().flat_map_iter(|disc| self.faults_of_disc(disc)));
        faults.iter_mut().for_each(|fault| fault.noun = self.noun());
        faults
    }

    fn faults_of_disc(&self, disc: &Disc) -> Vec<Fault> {
        // The disc must fit with its files as large as they are now.
        let mut today = disc.clone();
        let mut changes = Vec::new();
        for track in &mut today.tracks {
            let Some(kind) = files::change_of(track) else { continue };
            if let FaultKind::Retagged { actual, .. } = kind {
                track.measures.set_bytes(track.bytes().max(Some(actual)));
            }
            changes.push(disc.fault(Some(track), kind));
        }
        for file in disc.tracks.iter().flat_map(Track::extra_files) {
            let track = Some(file.path.display().to_string());
            changes.extend(
                files::change_of_extra(file).map(|kind| Fault { track, ..disc.fault(None, kind) }),
            );
        }
        let broken = broken_limits(&today, &self.medium, self.rules);
        [broken, understatements(disc, &self.medium), changes].concat()
    }

    fn false_claim(&self) -> Option<FaultKind> {
        let discs = self.discs.len();
        let bound = self.lower_bound;
        if discs == 0 {
            return Some(FaultKind::NoDiscs);
        }
        (bound > discs || (self.optimal && bound < discs))
            .then_some(FaultKind::FalseBound { discs, bound })
    }

    fn repeats(&self) -> Vec<Fault> {
        let mut faults = Vec::new();
        let mut numbers = HashSet::default();
        let mut first_disc = HashMap::default();
        for (index, disc) in self.discs.iter().enumerate() {
            if disc.number == 0 || !numbers.insert(disc.number) {
                faults.push(disc.fault(None, FaultKind::BadNumber));
            }
            if self.rules.repeats && index <= self.kept_discs().len() {
                first_disc.clear();
            }
            for track in &disc.tracks {
                let Some(location) = &track.location else { continue };
                // A kept disc may name a path that holds other music by now.
                let content = (track.bytes(), track.millis(), track.measures.fingerprint);
                // A playlist may have a song in two places of its order.
                let place = track.sequence().filter(|_| self.rules.repeats);
                let description = TrackKey::new(location, &track.tags, track.group());
                if let Some(first) = first_disc.insert((description, content, place), disc.number) {
                    faults.push(disc.fault(Some(track), FaultKind::Repeated { first }));
                }
            }
        }
        faults
    }
}

fn bad_conversion(track: &Track, medium: &Medium) -> Option<FaultKind> {
    let Some(planned) = track.conversion() else {
        let is_uncut = track.start_sector().is_some() && medium.unit == Unit::Bytes;
        return is_uncut.then_some(FaultKind::BadConversion);
    };
    let is_possible = medium.unit == Unit::Bytes
        && BITRATES.contains(&planned.kbps)
        && conversion::max_bytes(track, planned.kbps).is_some_and(|needed| needed <= planned.bytes);
    (!is_possible).then_some(FaultKind::BadConversion)
}

/// Figures in the plan that are missing, or lower than they can be.
fn understatements(disc: &Disc, medium: &Medium) -> Vec<Fault> {
    let mut faults = Vec::new();
    for track in &disc.tracks {
        let kind = match (track.room(), medium.payload(track)) {
            (Some(room), Some(payload)) if room >= payload => match bad_conversion(track, medium) {
                Some(kind) => kind,
                None => continue,
            },
            (Some(_), Some(_)) => FaultKind::SizeTooSmall,
            _ => FaultKind::Unmeasured,
        };
        faults.push(disc.fault(Some(track), kind));
    }
    let needed = medium.min_used(disc.tracks.iter().filter_map(Track::room));
    if disc.used < needed {
        faults.push(disc.fault(None, FaultKind::UsedTooSmall { used: disc.used, needed }));
    }
    faults
}

/// Checks the discs that are about to be written. Returns notes on what is amiss but does no harm.
pub(crate) fn require_valid(plan: &Plan, discs: &[&Disc]) -> Result<Vec<String>, Error> {
    let faults = plan.check_discs(discs);
    let harmful: Vec<&Fault> = faults.iter().filter(|fault| !fault.is_harmless()).collect();
    if !harmful.is_empty() {
        return Err(invalid_plan(plan, &harmful, discs, ", so nothing was written"));
    }
    let (claims, retagged): (Vec<Fault>, Vec<Fault>) =
        faults.into_iter().partition(Fault::is_false_claim);
    let mut notes = Vec::new();
    notes.extend(claims.first().map(|fault| {
        format!("the plan breaks one of its own rules ({fault}), and is written anyway")
    }));
    if let Some(first) = retagged.first().and_then(|fault| fault.track.as_ref()) {
        let files = match retagged.len() {
            1 => format!("{first} was"),
            files => format!("{}, such as {first}, were", count(files, "file")),
        };
        notes.push(format!("{files} retagged after packing; every disc still fits"));
    }
    Ok(notes)
}
