//! What `pack` says about a plan. Its length does not grow with the number of discs.

use crate::util::human::{count, number, on_or_in, percent};
use crate::{AlbumLimit, Disc, Plan, Skipped, Track, export, packing};
use foldhash::HashSet;

use super::wrap::line;
use super::{listing, next, tips};
use crate::export::Song;
use crate::folder::manifest::Manifest;
use crate::medium::{DiscFormat, layout};
use crate::pack::report::{Obstacle, Report};
use crate::util::human;
use crate::util::text::capitalised;

/// An audio disc holds no more.
const MAX_TRACKS_LISTED: usize = 99;
/// This many themes are named.
const MAX_THEMES: usize = 8;

/// `names_algorithm` says whether the user has chosen one, and so wants to hear how it did.
pub fn lines(
    plan: &Plan,
    report: &Report,
    names_algorithm: bool,
    instead: Option<[String; 2]>,
) -> Vec<String> {
    let fair_shares = tips::fair_shares(plan, report).filter(|_| instead.is_none());
    let tips: Vec<String> = fair_shares.into_iter().chain(tips::others(plan, report)).collect();
    let mix = single_mix_disc(plan);
    let of_whole_plan = mix.is_none() || plan.kept.is_some();
    let lines = [
        ("Title", if mix.is_none() { plan.title.clone() } else { None }),
        (&*capitalised(&format!("{}s", plan.item_noun())), of_whole_plan.then(|| tracks(plan))),
        (&*label_of_discs(plan), Some(discs(plan, names_algorithm))),
        ("Proof", proof(plan, names_algorithm)),
        ("Fill", if mix.is_none() { fill(plan) } else { None }),
        ("Themes", themes(plan)),
        ("Convert", conversion(plan)),
        ("Kept", kept(plan)),
        ("Added", added(plan)),
        ("Export", turnover(plan, report)),
        ("Left out", left_out(plan, report)),
        (
            "Skipped",
            (!plan.skipped.is_empty()).then(|| count(plan.skipped.len(), plan.item_noun())),
        ),
        ("Missing", missing_files(plan)),
    ]
    .map(|(label, text)| Some(line(label, &text?)));
    let list = mix
        .into_iter()
        .flat_map(|disc| listing::lines(plan, disc, |_| true))
        .chain(mix.map(|_| String::new()));
    list.chain(lines.into_iter().flatten())
        .chain(instead.into_iter().flatten())
        .chain(tips.iter().map(|tip| line("Tip", tip)))
        .collect()
}

/// The one new disc, if it is a mix that the user will want to look over.
fn single_mix_disc(plan: &Plan) -> Option<&Disc> {
    let [disc] = plan.new_discs() else { return None };
    let is_a_mix = plan.medium.has_gaps() || plan.left_out.is_some() || plan.title.is_some();
    (is_a_mix && !plan.medium.is_refilled() && disc.tracks.len() <= MAX_TRACKS_LISTED)
        .then_some(disc)
}

fn label_of_discs(plan: &Plan) -> String {
    match plan.noun() {
        _ if plan.medium.is_refilled() => "Stick".to_owned(),
        "cassette" => "Tapes".to_owned(),
        "playlist" => "Lists".to_owned(),
        noun => capitalised(noun) + "s",
    }
}

/// Counts the tracks that were left out before any was packed, by their reasons.
pub fn omitted(unmatched: usize, omitted: &[Skipped]) -> Vec<String> {
    let by_query =
        unless_zero(unmatched, |it| format!("{} not matching --where", count(it, "track")));
    let same_reasons = omitted.chunk_by(|a, b| a.reason == b.reason);
    let on_purpose =
        same_reasons.map(|same| format!("{} ({})", count(same.len(), "track"), same[0].reason));
    by_query.into_iter().chain(on_purpose).collect()
}

fn left_out(plan: &Plan, report: &Report) -> Option<String> {
    let track = plan.item_noun();
    let cause = match report.obstacle {
        Obstacle::Room => " that did not fit".to_owned(),
        limit => format!(", since {}", limit.in_words(plan)),
    };
    let unchosen = unless_zero(plan.left_out.unwrap_or(0), |it| count(it, track) + &cause);
    let is_unique = plan.request.as_ref().is_some_and(|request| request.unique);
    let way_back =
        (!plan.omitted.is_empty() && !is_unique).then(|| "--all takes such tracks too".to_owned());
    joined(
        unchosen.into_iter().chain(omitted(report.unmatched, &plan.omitted)).chain(way_back),
        "; ",
    )
}

fn joined(parts: impl IntoIterator<Item = String>, separator: &str) -> Option<String> {
    parts.into_iter().reduce(|all, part| all + separator + &part)
}

fn unless_zero(count: usize, text: impl Fn(usize) -> String) -> Option<String> {
    (count > 0).then(|| text(count))
}

/// Of a stick, only the new selection.
fn tracks(plan: &Plan) -> String {
    let discs = if plan.medium.is_refilled() && !plan.new_discs().is_empty() {
        plan.new_discs()
    } else {
        &plan.discs
    };
    let tracks = discs.iter().flat_map(|disc| &disc.tracks);
    let groups: HashSet<&str> = tracks.clone().filter_map(Track::group).collect();
    let noun = plan.rules.group_by.noun_for(plan.tracks());
    let all = count(tracks.clone().count(), plan.item_noun());
    match (groups.len(), tracks.filter(|track| track.group().is_none()).count()) {
        (0, _) => all,
        (groups, 0) => format!("{all} from {}", count(groups, noun)),
        (groups, others) if noun == "album" => {
            format!("{all} from {} and {}", count(groups, noun), count(others, "single"))
        }
        (groups, others) => format!(
            "{all}: {} with no {noun}, and the others from {}",
            number(others),
            count(groups, noun)
        ),
    }
}

fn discs(plan: &Plan, names_algorithm: bool) -> String {
    let name = plan.medium.name();
    let discs = match plan.medium.disc_format() {
        None if plan.medium.is_refilled() => {
            format!("{name}, with {} of usable space", plan.medium.describe(plan.medium.capacity()))
        }
        // `dvd` and `bd` say nothing of their size.
        Some(DiscFormat::Data) if name.starts_with(char::is_alphabetic) => {
            let room = plan.medium.describe(plan.medium.capacity());
            format!("{} of {room} ({name})", count(plan.discs.len(), plan.noun()))
        }
        _ => format!("{} of {name}", count(plan.discs.len(), plan.noun())),
    };
    if names_algorithm {
        format!("{discs}, packed by {} (lower bound {})", plan.algorithm, number(plan.lower_bound))
    } else {
        discs
    }
}

fn proof(plan: &Plan, names_algorithm: bool) -> Option<String> {
    let noun = plan.noun();
    let scope = match (plan.kept, plan.left_out) {
        _ if plan.new_discs().is_empty() => return None,
        // Nobody doubts that one disc is needed, or that discs which were asked for are.
        (_, left_out)
            if !names_algorithm && (plan.new_discs().len() == 1 || left_out > Some(0)) =>
        {
            return None;
        }
        _ if plan.rules.in_order => " for this order".to_owned(),
        (_, Some(1..)) => format!(" for the chosen {}s", plan.item_noun()),
        (Some(_), _) => format!(" for the new {}s", plan.item_noun()),
        _ => String::new(),
    };
    let reason = match &plan.bound_reason {
        Some(reason) if !plan.rules.in_order => format!(", since {reason}"),
        _ => String::new(),
    };
    let spare = count(plan.discs.len() - plan.lower_bound, noun);
    Some(if plan.optimal {
        let fewest = count(plan.new_discs().len(), noun);
        format!("optimal: {fewest} is the fewest{scope}{}{reason}", rule(plan))
    } else {
        let how = if packing::algorithm(&plan.algorithm).is_some_and(|packer| packer.searches()) {
            "a longer --time-limit"
        } else {
            "--algo best"
        };
        format!("at most {spare} could be saved{scope}, perhaps by {how}")
    })
}

/// The rule under which the number of discs is the fewest, where one applies.
fn rule(plan: &Plan) -> String {
    match plan.rules.asked_limit() {
        AlbumLimit::AtMost(limit) if plan.tracks().any(|track| track.group().is_some()) => {
            let tracks = count(limit.get(), plan.item_noun());
            let (group, disc) = (plan.rules.group_by.noun_for(plan.tracks()), plan.noun());
            format!(" with {tracks} of each {group} {} a {disc}", on_or_in(disc))
        }
        _ => String::new(),
    }
}

/// Leaves out what the user can best do without, until the labelled `lines` are few enough.
pub fn shorten(lines: &mut Vec<String>) {
    const MAX_LINES: usize = 10;
    // The list of a single disc ends with an empty line, and is no part of the summary.
    let start = lines.iter().position(String::is_empty).map_or(0, |empty| empty + 1);
    for label in ["Tip ", "Title ", "Fill ", "Old plan ", "Kept ", "Themes ", "Convert "] {
        while lines.len() - start > MAX_LINES
            && let Some(last) = lines[start..].iter().rposition(|line| line.starts_with(label))
        {
            lines.remove(start + last);
        }
    }
}

/// The themes with the most discs, each with its numbers.
fn themes(plan: &Plan) -> Option<String> {
    let runs = plan.new_discs().chunk_by(|a, b| a.theme == b.theme);
    let mut runs: Vec<_> = runs.filter_map(|run| Some((run[0].theme.as_deref()?, run))).collect();
    let others = runs.len().saturating_sub(MAX_THEMES);
    runs.sort_by_key(|(_, run)| std::cmp::Reverse(run.len()));
    runs.truncate(MAX_THEMES);
    runs.sort_by_key(|(_, run)| run[0].number);
    let named = runs.iter().map(|(theme, run)| match run {
        [first, .., last] => format!("{theme} {}-{}", first.number, last.number),
        _ => format!("{theme} {}", run[0].number),
    });
    let named: Vec<_> =
        named.chain((others > 0).then(|| format!("and {} more", number(others)))).collect();
    (!named.is_empty()).then(|| named.join(", "))
}

fn fill(plan: &Plan) -> Option<String> {
    let shares = plan.new_discs().iter().map(|disc| plan.medium.share(disc.used));
    let least = percent(shares.clone().reduce(f64::min)?);
    let most = percent(shares.clone().reduce(f64::max)?);
    let mean = percent(shares.sum::<f64>() / plan.new_discs().len() as f64);
    Some(if least == most { mean } else { format!("{mean} on average, from {least} to {most}") })
}

fn new_tracks(plan: &Plan) -> impl Iterator<Item = &Track> + Clone {
    plan.new_discs().iter().flat_map(|disc| &disc.tracks)
}

fn conversion(plan: &Plan) -> Option<String> {
    plan.convert?;
    let mut converted = new_tracks(plan).filter_map(Track::conversion);
    let tracks = converted.clone().count();
    let encoded = converted
        .next()
        .map(|first| format!("{} to MP3 at {} kbit/s", count(tracks, "track"), first.kbps));
    let copied = unless_zero(new_tracks(plan).count() - tracks, |copied| {
        format!("{} copied", count(copied, "MP3"))
    });
    joined(encoded.into_iter().chain(copied), ", and ")
}

fn kept(plan: &Plan) -> Option<String> {
    let kept = plan.kept.filter(|_| !plan.medium.is_refilled())?;
    let [disc, track] = [plan.noun(), plan.item_noun()];
    let moved =
        unless_zero(kept.moved, |moved| format!("{} found in a new place", count(moved, track)));
    let gone =
        unless_zero(kept.gone, |gone| format!("{} no longer in the library", count(gone, track)));
    let changes =
        joined(moved.into_iter().chain(gone), ", ").map(|changes| format!(" ({changes})"));
    Some(count(kept.discs, disc) + &changes.unwrap_or_default())
}

fn added(plan: &Plan) -> Option<String> {
    plan.kept.filter(|_| !plan.medium.is_refilled())?;
    let noun = plan.noun();
    let discs = match plan.new_discs() {
        [] => return None,
        [only] => format!("{noun} {}", only.number),
        [first, .., last] => format!("{noun}s {} to {}", first.number, last.number),
    };
    Some(format!("{discs}, with {}", count(new_tracks(plan).count(), plan.item_noun())))
}

/// What exporting will do to the songs on a stick.
fn turnover(plan: &Plan, report: &Report) -> Option<String> {
    let [disc] = plan.new_discs() else { return None };
    let name = plan.files.name.as_deref();
    let manifest = plan.medium.mount_point().map(|stick| Manifest::open(&stick));
    let present: Vec<Song> = match &manifest {
        Some(manifest) => {
            let ours =
                manifest.files().filter(|file| file.is_owned_by(name) && file.is_in_disc_folder());
            ours.map(Song::from).collect()
        }
        None => {
            let songs = report.replaced.as_ref()?;
            songs.iter().map(|(id, name)| Song { name, id: Some(*id) }).collect()
        }
    };
    let names = layout::track_paths(&disc.tracks);
    let new =
        names.iter().zip(&disc.tracks).map(|(name, it)| Song { name, id: Some(it.song_id()) });
    let export::Turnover { added, removed } = export::turnover(present.iter().copied(), new);
    let names = human::some_of(&removed);
    (!present.is_empty()).then(|| match (added, removed.len()) {
        (0, 0) => "will leave the same tracks on the stick".to_owned(),
        (_, 0) => format!("will add {} to the stick", count(added, "track")),
        (0, removed) => format!("will remove {} from the stick: {names}", count(removed, "track")),
        (_, removed) => format!(
            "will add {} to the stick, and remove {}: {names}",
            count(added, "track"),
            number(removed)
        ),
    })
}

/// Songs of a table or a streaming service can be planned, but not burned.
pub fn missing_files(plan: &Plan) -> Option<String> {
    let missing = next::tracks_without_files(plan);
    let how = if missing.is_sample { "at least " } else { "" };
    (missing.count > 0 && plan.item_noun() == "track").then(|| {
        format!(
            "no file for {how}{}; to play or burn them, add --match with your music folder",
            count(missing.count, "track")
        )
    })
}
