//! What another flag would do for a plan. Following a tip must give what it says.

use std::num::NonZeroUsize;

use foldhash::HashMap;
use rayon::prelude::*;

use crate::audio::container::mp3::Form;
use crate::medium::conversion::is_mp3;
use crate::medium::{DiscFormat, Unit, stick};
use crate::model::units::CD_RATE;
use crate::pack::report::{Obstacle, Report, SourceKind};
use crate::plan::{Order, StoredRequest};
use crate::util::human::count;
use crate::{Disc, Plan, audio, packing};

pub fn others(plan: &Plan, report: &Report) -> Vec<String> {
    let asked = plan.request.clone().unwrap_or_default();
    let tips = [
        in_order(plan, &asked),
        stick(plan, &asked),
        other_formats(plan),
        inflated(plan),
        gaps_in_album(plan, report),
        unusual_mp3s(plan),
        too_many_files(plan),
    ];
    tips.into_iter().flatten().collect()
}

pub fn is_part_empty(plan: &Plan, disc: &Disc) -> bool {
    const WELL_FILLED: f64 = 0.9;
    plan.medium.share(disc.used) < WELL_FILLED
}

pub fn fair_shares(plan: &Plan, report: &Report) -> Option<String> {
    let forecast = report.with_fair_shares?;
    if plan.left_out > Some(0) {
        let would_help = report.obstacle == Obstacle::GroupLimit
            && plan.new_discs().iter().any(|disc| is_part_empty(plan, disc));
        return would_help.then(|| {
            "to fill the space with more tracks of each album, add --max-per-album auto".to_owned()
        });
    }
    let new = if plan.kept.is_some() { "new " } else { "" };
    let discs = count(forecast.discs, &format!("{new}{}", plan.noun()));
    let need = if forecast.is_certain { "would need" } else { "could need as few as" };
    (forecast.discs < plan.new_discs().len())
        .then(|| format!("to allow more tracks of an album together, add --max-per-album auto; that {need} {discs}"))
}

fn in_order(plan: &Plan, asked: &StoredRequest) -> Option<String> {
    let parts = plan.new_discs().iter().flat_map(Disc::sides).count();
    let is_scrambled = asked.order == Some(Order::Source)
        && !plan.rules.in_order
        && (parts > 1 || plan.left_out > Some(0));
    let clashes = [
        (asked.theme.is_some(), " --theme"),
        (!asked.prefer.is_empty(), " --prefer"),
        (plan.algorithm != packing::ALGORITHMS[0].name(), " --algo"),
    ];
    let clashes: String =
        clashes.into_iter().filter(|(applies, _)| *applies).map(|(_, flag)| flag).collect();
    let without = if clashes.is_empty() { clashes } else { format!(", without{clashes},") };
    let part = plan.medium.side_noun();
    is_scrambled.then(|| {
        format!(
            "--order source only sorts within each {part}; --in-order{without} keeps the order from start to end"
        )
    })
}

fn stick(plan: &Plan, asked: &StoredRequest) -> Option<String> {
    const SMALLEST_STICK: u64 = 128_000_000;
    let size = plan.medium.name();
    let could_be_a_stick = plan.medium.is_abstract()
        && plan.kept.is_none()
        && plan.item_noun() == "track"
        && stick::label_bytes(size) >= Some(SMALLEST_STICK);
    let replaced =
        if asked.discs > Some(NonZeroUsize::MIN) { "--capacity and --discs" } else { "--capacity" };
    could_be_a_stick.then(|| {
        format!(
            "a real stick holds less; for one, use --stick {} in place of {replaced}",
            size.replace(' ', "")
        )
    })
}

/// Data discs of whole albums are mostly kept on a shelf, with the files as they are.
fn is_for_a_player(plan: &Plan) -> bool {
    let is_archive =
        plan.rules.whole_albums && !plan.medium.is_refilled() && plan.convert.is_none();
    plan.medium.unit == Unit::Bytes && !is_archive
}

fn other_formats(plan: &Plan) -> Option<String> {
    if !is_for_a_player(plan) || plan.convert.is_some() {
        return None;
    }
    let (tracks, verb) = match plan
        .new_discs()
        .par_iter()
        .map(|disc| {
            disc.tracks
                .iter()
                .filter(|it| !is_mp3(it))
                .filter(|track| track.path().is_some_and(audio::has_audio_extension))
                .count()
        })
        .sum()
    {
        0 => return None,
        1 => (count(1, "track"), "is"),
        tracks => (count(tracks, "track"), "are"),
    };
    Some(format!("{tracks} {verb} not MP3; for a player that needs MP3, add --convert mp3"))
}

/// Speech at 32 kbit/s grows sixfold at the usual bit rate, and sounds no better.
fn inflated(plan: &Plan) -> Option<String> {
    const ENOUGH_FOR_SPEECH_KBPS: u64 = 64;
    plan.convert.filter(|convert| convert.kbps.is_none())?;
    let tracks = plan.new_discs().iter().flat_map(|disc| &disc.tracks);
    let mut files: HashMap<_, (u64, u64)> = HashMap::default();
    for track in tracks.clone().filter(|track| track.conversion().is_some()) {
        let (bytes, millis) = files.entry(track.path()).or_default();
        (*bytes, *millis) = (track.bytes()?, *millis + track.millis()?);
    }
    let is_thin =
        |&&(bytes, millis): &&(u64, u64)| 8 * bytes <= (ENOUGH_FOR_SPEECH_KBPS + 8) * millis;
    let thin: u64 = files.values().filter(is_thin).map(|(_, millis)| millis).sum();
    (2 * thin > tracks.filter_map(|track| track.millis()).sum()).then(|| {
        format!(
            "most of this has a low bit rate, so the MP3s are much larger than the originals; for \
             speech, add --bitrate {ENOUGH_FOR_SPEECH_KBPS}"
        )
    })
}

fn gaps_in_album(plan: &Plan, report: &Report) -> Option<String> {
    let is_album = report.source_kind == Some(SourceKind::Album);
    let has_gaps = plan.medium.has_usual_gap() && !plan.tracks().any(crate::Track::runs_on);
    (is_album && plan.rules.in_order && has_gaps).then(|| {
        "two seconds of silence come between the tracks; if they run into each other, add --gap 0".into()
    })
}

/// Said when a plan is made, and not each time that it is extended.
fn unusual_mp3s(plan: &Plan) -> Option<String> {
    plan.convert.filter(|_| plan.kept.is_none())?;
    let tracks = plan.new_discs().par_iter().flat_map(|disc| &disc.tracks);
    let copied =
        tracks.filter(|track| track.conversion().is_none() && track.measures.are_from_file);
    let forms: Vec<Form> = copied.filter_map(|track| Form::read(track.path()?)).collect();
    let problems = [
        (
            forms.iter().filter(|it| it.has_newest_tag).count(),
            "shows no titles, change the ID3v2.4 tags of",
            "to ID3v2.3 with a tag editor",
        ),
        (
            forms.iter().filter(|it| it.rate != CD_RATE).count(),
            "skips tracks, resample",
            "to 44.1 kHz",
        ),
    ];
    let advice: Vec<String> = problems
        .into_iter()
        .filter(|(files, ..)| *files > 0)
        .map(|(files, before, after)| {
            format!("if an old player {before} {} {after}", count(files, "MP3"))
        })
        .collect();
    (!advice.is_empty()).then(|| format!("MP3s are copied unchanged; {}", advice.join("; ")))
}

fn too_many_files(plan: &Plan) -> Option<String> {
    const CAR_PLAYER_TRACK_LIMIT: usize = 255;
    let most = plan.new_discs().iter().map(|disc| disc.tracks.len()).max()?;
    is_for_a_player(plan).then_some(())?;
    (plan.medium.disc_format() == Some(DiscFormat::Data) && most > CAR_PLAYER_TRACK_LIMIT).then(|| {
        format!(
            "a disc has {}; for a player that stops early, add --max-tracks {CAR_PLAYER_TRACK_LIMIT}",
            count(most, "track")
        )
    })
}
