//! `--keep`: finds which tracks of a library are already on the discs of an earlier plan.

use foldhash::HashMap;

use super::{Disc, Kept, Plan, Rules, verify};
use crate::util::paths;
use crate::{Error, Medium, Track};

#[derive(Clone, Copy)]
enum Trait {
    Path,
    FileName,
    Title,
    Artist,
    Album,
    Group,
    Bytes,
    Seconds,
    Millis,
}
use Trait::*;

/// The traits that must agree, from the surest match to the loosest. Each kept track is matched
/// once, so a second copy of a song counts as new.
const MATCHES: &[&[Trait]] = &[
    &[Path, Title, Artist, Album, Group],
    &[Path, Title, Artist, Album],
    // Moved or renamed.
    &[FileName, Title, Artist, Album, Bytes],
    &[Title, Artist, Album, Bytes, Millis],
    // Retagged.
    &[Path, Seconds],
    &[Path, Title],
    // Both.
    &[Title, Artist, Album, Seconds],
    &[Title, Bytes, Millis],
];

#[derive(PartialEq, Eq, Hash)]
enum Value<'a> {
    Bytes(&'a [u8]),
    Number(u64),
}

fn key<'a>(track: &'a Track, traits: &[Trait]) -> Option<Vec<Option<Value<'a>>>> {
    let text = |text: Option<&'a str>| text.map(|text| Value::Bytes(text.as_bytes()));
    let value = |which: &Trait| match which {
        Path => track.path().map(|path| Value::Bytes(paths::to_bytes(path))),
        FileName => track.path().map(|path| Value::Bytes(paths::split(path).1)),
        Title => text(track.title()),
        Artist => text(track.artist()),
        Album => text(track.album()),
        Group => text(track.group()),
        Bytes => track.bytes().map(Value::Number),
        Seconds => track.millis().map(|millis| Value::Number(millis.div_ceil(1000))),
        Millis => track.millis().map(Value::Number),
    };
    // What is unknown on both sides shows nothing, so enough of the key must be known.
    let is_telling = match traits {
        [Path, _] => traits.iter().all(|which| value(which).is_some()),
        [Path, ..] => true,
        [.., Bytes] | [.., Bytes, Millis] => {
            track.bytes().is_some() || (track.title().is_some() && track.millis().is_some())
        }
        _ => track.title().is_some() && track.millis().is_some(),
    };
    is_telling.then(|| traits.iter().map(value).collect())
}

/// The earlier plan's discs, with the paths of moved files put right. Their tracks leave `tracks`.
pub fn take_over(
    earlier: &Plan,
    tracks: &mut Vec<Track>,
    medium: &Medium,
    rules: Rules,
) -> Result<(Vec<Disc>, Kept), Error> {
    check_fits(earlier, medium, rules)?;
    let mut discs = earlier.discs.clone();
    let mut burned: Vec<&mut Track> = discs.iter_mut().flat_map(|disc| &mut disc.tracks).collect();
    // Tracks that look alike then pair up in the order of their paths.
    burned.sort_by(|a, b| a.location.cmp(&b.location));
    let partners = pair_up(&burned, tracks);

    let mut kept = Kept { discs: earlier.discs.len(), moved: 0, gone: burned.len() };
    let mut partners = partners.into_iter();
    tracks.retain_mut(|track| {
        let Some(partner) = partners.next().flatten() else { return true };
        kept.gone -= 1;
        let old = &mut *burned[partner];
        if old.location != track.location
            && old.bytes() == track.bytes()
            && track.location.is_some()
        {
            old.location = track.location.take();
            kept.moved += 1;
        }
        false
    });
    Ok((discs, kept))
}

/// For each track of the library, which burned track it is.
fn pair_up(burned: &[&mut Track], tracks: &[Track]) -> Vec<Option<usize>> {
    let mut partners = vec![None; tracks.len()];
    let mut is_taken = vec![false; burned.len()];
    for traits in MATCHES {
        let mut waiting: HashMap<_, Vec<usize>> = HashMap::default();
        for index in (0..burned.len()).rev().filter(|&index| !is_taken[index]) {
            if let Some(key) = key(burned[index], traits) {
                waiting.entry(key).or_default().push(index);
            }
        }
        if waiting.is_empty() {
            continue;
        }
        for (track, partner) in
            tracks.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none())
        {
            *partner = key(track, traits).and_then(|key| waiting.get_mut(&key)?.pop());
            if let Some(index) = *partner {
                is_taken[index] = true;
            }
        }
    }
    partners
}

/// A plan has one medium and one set of rules, and the kept discs must obey them too.
fn check_fits(earlier: &Plan, medium: &Medium, rules: Rules) -> Result<(), Error> {
    let old = &earlier.medium;
    let problem = if (old.kind, old.unit) != (medium.kind, medium.unit) {
        Some(format!("they are for {}, not {}", old.one_disc(), medium.one_disc()))
    } else if old.gap() != medium.gap() {
        Some("they have another gap between their tracks".to_owned())
    } else {
        earlier.discs.iter().flat_map(|disc| verify::broken_limits(disc, medium, rules)).next()
    };
    problem.map_or(Ok(()), |problem| Err(crate::refusal::Refusal::KeptDiscs { problem }.into()))
}
