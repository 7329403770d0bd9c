//! Checks a saved plan from first principles, since it may have been edited or outlived its files.

use std::fs;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::{Disc, Plan, Rules};
use crate::library::Mention;
use crate::util::human::{count, number};
use crate::{Medium, Track, error};

impl Plan {
    /// Every rule or capacity that the plan breaks, and every file that is missing or has changed
    /// in size, each in plain words. Empty for a sound plan.
    pub fn faults(&self) -> Vec<String> {
        self.faults_of(&Vec::from_iter(&self.discs))
    }

    /// The faults of the plan as a whole, and of these of its discs.
    pub(crate) fn faults_of(&self, discs: &[&Disc]) -> Vec<String> {
        let mut faults: Vec<String> = self.medium.fault().into_iter().collect();
        faults.extend(self.claim_faults());
        faults.extend(self.repeats());
        faults.par_extend(discs.par_iter().flat_map_iter(|disc| {
            let mut faults = broken_limits(disc, &self.medium, self.rules);
            faults.extend(understatements(disc, &self.medium));
            faults.extend(disc.tracks.iter().filter_map(|track| {
                Some(format!("disc {}: {}: {}", disc.number, track.mention(), file_fault(track)?))
            }));
            faults
        }));
        faults
    }

    fn claim_faults(&self) -> Option<String> {
        let (discs, bound) = (count(self.discs.len(), "disc"), number(self.lower_bound));
        if self.discs.is_empty() {
            Some("the plan has no discs".to_owned())
        } else if self.lower_bound > self.discs.len() {
            Some(format!("the plan has {discs}, below its own lower bound of {bound}"))
        } else if self.optimal && self.lower_bound < self.discs.len() {
            Some(format!(
                "the plan claims to be optimal with {discs}, and its lower bound is {bound}"
            ))
        } else {
            None
        }
    }

    fn repeats(&self) -> Vec<String> {
        let (mut faults, mut numbers, mut first_disc) =
            (Vec::new(), HashSet::default(), HashMap::default());
        for disc in &self.discs {
            if disc.number == 0 || !numbers.insert(disc.number) {
                faults.push(format!(
                    "disc {}: each disc needs a number of its own, from 1",
                    disc.number
                ));
            }
            for track in &disc.tracks {
                if let Some(first) = track
                    .location
                    .as_ref()
                    .map(|at| Mention::new(at, &track.tags, track.group()))
                    .and_then(|listing| first_disc.insert(listing, disc.number))
                {
                    faults.push(format!(
                        "disc {}: {} is already on disc {first}",
                        disc.number,
                        track.mention()
                    ));
                }
            }
        }
        faults
    }
}

/// The limits that a disc breaks, with its sizes worked out afresh.
pub fn broken_limits(disc: &Disc, medium: &Medium, rules: Rules) -> Vec<String> {
    let mut faults = Vec::new();
    let sizes = disc.tracks.iter().filter_map(|track| medium.size(track).max(track.room()));
    let used = medium.used(sizes).max(disc.used);
    if used > medium.capacity() {
        let excess = used - medium.capacity();
        faults.push(format!(
            "it is over the capacity of {} by {}",
            medium.name(),
            medium.describe(excess)
        ));
    }
    let most_tracks = rules.most_tracks(medium);
    match disc.tracks.len() {
        0 => faults.push("it has no tracks".to_owned()),
        tracks if tracks > most_tracks => {
            faults
                .push(format!("it has {}, and the limit is {most_tracks}", count(tracks, "track")));
        }
        _ => {}
    }
    let mut groups: Vec<&str> = disc.tracks.iter().filter_map(Track::group).collect();
    groups.sort_unstable();
    for same in groups.chunk_by(|a, b| a == b).filter(|same| same.len() > rules.max_per_album.get())
    {
        let (noun, limit) = (rules.group_by.noun_for(&disc.tracks), rules.max_per_album);
        faults.push(format!(
            "it has {} tracks of the {noun} \"{}\", and the limit is {limit}",
            same.len(),
            same[0]
        ));
    }
    faults.into_iter().map(|fault| format!("disc {}: {fault}", disc.number)).collect()
}

/// Figures in the plan that are missing, or lower than they can be.
fn understatements(disc: &Disc, medium: &Medium) -> Vec<String> {
    let mut faults = Vec::new();
    for track in &disc.tracks {
        let problem = match (track.room(), medium.payload(track)) {
            (Some(size), Some(payload)) if size >= payload => continue,
            (Some(_), Some(_)) => "has a size below its own bytes or duration",
            _ => "lacks its size, bytes or duration",
        };
        faults.push(format!("disc {}: {} {problem}", disc.number, track.mention()));
    }
    let least = medium.least_used(disc.tracks.iter().filter_map(|track| track.room()));
    if disc.used < least {
        faults.push(format!(
            "disc {}: \"used\" is {}, and its tracks need {least}",
            disc.number, disc.used
        ));
    }
    faults
}

fn file_fault(track: &Track) -> Option<String> {
    match (fs::metadata(track.path()?), track.bytes()) {
        (Err(cause), _) if cause.kind() == std::io::ErrorKind::NotFound => {
            Some("the file is missing".to_owned())
        }
        (Err(cause), _) => Some(error::explain(&cause)),
        (Ok(metadata), _) if !metadata.is_file() => Some("it is not a regular file".to_owned()),
        (Ok(metadata), Some(bytes)) if metadata.len() != bytes => {
            Some(format!("the file has changed in size, from {bytes} to {} bytes", metadata.len()))
        }
        (Ok(_), _) => None,
    }
}
