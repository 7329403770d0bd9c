//! What `pack` says about a plan. It is a few lines long, however many discs there are.

use foldhash::HashSet;

use crate::medium::conversion::is_mp3;
use crate::medium::{Kind, Unit};
use crate::util::human::{count, number, percent};
use crate::{Plan, Track, audio, packing};

pub fn line(label: &str, text: &str) -> String {
    format!("{label:<9}{text}")
}

pub fn of(plan: &Plan) -> Vec<String> {
    let lines = [
        ("Tracks", Some(tracks(plan))),
        ("Discs", Some(discs(plan))),
        ("Proof", proof(plan)),
        ("Tip", tip(plan)),
        ("Fill", fill(plan)),
        ("Convert", conversion(plan)),
        ("Formats", other_formats(plan)),
        ("Car", too_many_files(plan)),
        ("Kept", kept(plan)),
        ("Left out", plan.left_out.map(|left_out| count(left_out, "track"))),
        ("Skipped", (!plan.skipped.is_empty()).then(|| count(plan.skipped.len(), "track"))),
    ];
    lines.into_iter().filter_map(|(label, text)| Some(line(label, &text?))).collect()
}

fn tracks(plan: &Plan) -> String {
    let groups: HashSet<&str> = plan.tracks().filter_map(Track::group).collect();
    let noun = plan.rules.group_by.noun_for(plan.tracks());
    let singles = match plan.tracks().filter(|track| track.group().is_none()).count() {
        0 => String::new(),
        singles => format!(" and {}", count(singles, "single")),
    };
    format!("{} from {}{singles}", count(plan.tracks().count(), "track"), count(groups.len(), noun))
}

fn discs(plan: &Plan) -> String {
    let (discs, bound) = (count(plan.discs.len(), "disc"), number(plan.lower_bound));
    format!("{discs} of {}, packed by {} (lower bound {bound})", plan.medium.name(), plan.algorithm)
}

fn proof(plan: &Plan) -> Option<String> {
    let scope = match (plan.kept, plan.left_out) {
        _ if plan.new_discs().is_empty() => return None,
        (_, Some(1..)) => " for the chosen tracks",
        (Some(_), _) => " for the new tracks",
        _ => "",
    };
    let reason = plan.bound_reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
    let spare = count(plan.discs.len() - plan.lower_bound, "disc");
    Some(if plan.optimal {
        format!("optimal{scope}, no fewer discs are possible{reason}")
    } else {
        let how = if packing::algorithm(&plan.algorithm).is_some_and(|packer| packer.searches()) {
            "a longer --time-limit"
        } else {
            "--algo best"
        };
        format!("at most {spare} could be saved{scope}, perhaps by {how}{reason}")
    })
}

fn tip(plan: &Plan) -> Option<String> {
    let discs = count(
        plan.remarks.bound_with_one_more?,
        if plan.kept.is_some() { "new disc" } else { "disc" },
    );
    Some(format!(
        "--max-per-album {} could need as few as {discs}",
        plan.rules.max_per_album.saturating_add(1)
    ))
}

fn fill(plan: &Plan) -> Option<String> {
    let shares = plan.new_discs().iter().map(|disc| plan.medium.share(disc.used));
    let (least, most) =
        (percent(shares.clone().reduce(f64::min)?), percent(shares.clone().reduce(f64::max)?));
    let mean = percent(shares.sum::<f64>() / plan.new_discs().len() as f64);
    Some(if least == most { mean } else { format!("{mean} on average, from {least} to {most}") })
}

fn new_tracks(plan: &Plan) -> impl Iterator<Item = &Track> + Clone {
    plan.new_discs().iter().flat_map(|disc| &disc.tracks)
}

fn conversion(plan: &Plan) -> Option<String> {
    plan.convert?;
    let mut converted = new_tracks(plan).filter_map(Track::conversion);
    let copied = count(new_tracks(plan).count() - converted.clone().count(), "MP3");
    let tracks = count(converted.clone().count(), "track");
    Some(match converted.next() {
        Some(first) => format!("{tracks} to MP3 at {} kbit/s, and {copied} copied", first.kbps),
        None => format!("nothing, since {copied} can be copied"),
    })
}

fn other_formats(plan: &Plan) -> Option<String> {
    if plan.medium.unit != Unit::Bytes || plan.convert.is_some() {
        return None;
    }
    let is_audio = |track: &&Track| track.path().is_some_and(audio::has_audio_extension);
    let (tracks, verb) =
        match new_tracks(plan).filter(is_audio).filter(|track| !is_mp3(track)).count() {
            0 => return None,
            1 => (count(1, "track"), "is"),
            tracks => (count(tracks, "track"), "are"),
        };
    Some(format!("{tracks} {verb} not MP3; for a player that needs MP3, add --convert mp3"))
}

fn too_many_files(plan: &Plan) -> Option<String> {
    const MOST_IN_SOME_CARS: usize = 255;
    let most = plan.new_discs().iter().map(|disc| disc.tracks.len()).max()?;
    (plan.medium.kind == Kind::Data && most > MOST_IN_SOME_CARS).then(|| {
        format!(
            "a disc has {}; for a player that stops early, add --max-tracks {MOST_IN_SOME_CARS}",
            count(most, "track")
        )
    })
}

fn kept(plan: &Plan) -> Option<String> {
    let kept = plan.kept?;
    let new_tracks = plan.new_discs().iter().map(|disc| disc.tracks.len()).sum();
    Some(format!(
        "{} kept ({} moved, {} gone from the library); {} on {}",
        count(kept.discs, "disc"),
        count(kept.moved, "track"),
        number(kept.gone),
        count(new_tracks, "new track"),
        count(plan.new_discs().len(), "new disc"),
    ))
}
