//! One self-contained page: a picture and searchable lists on screen, jewel-case inserts in print.

use std::io::{self, Write};

use maud::{Markup, PreEscaped, html};

use super::Locations;
use crate::util::human::{self, count};
use crate::util::text::one_line;
use crate::{Disc, Medium, Plan, Track};

pub const OPENING: &str = "<!DOCTYPE html>\n<html lang=\"en\" data-generator=\"mixtape\">";

/// The page may load nothing, so no tag could make it call out even if escaping failed.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
/// Three columns of 52 lines are what an insert holds at 5.5 pt. More go onto further inserts.
const MOST_ON_AN_INSERT: usize = 156;

pub fn write(plan: &Plan, discs: &[&Disc], _: &Locations, out: &mut dyn Write) -> io::Result<()> {
    let mut put = |markup: Markup| writeln!(out, "{}", markup.into_string());
    put(
        html! { (PreEscaped(OPENING)) (head(discs)) (PreEscaped("<body>")) (header(plan, discs)) },
    )?;
    // Disc by disc, so that a large plan is never in memory twice.
    put(PreEscaped(r#"<nav aria-label="How full each disc is">"#.into()))?;
    discs.iter().try_for_each(|disc| put(bar(disc, &plan.medium)))?;
    put(PreEscaped("</nav><main>".into()))?;
    discs.iter().try_for_each(|disc| put(inserts(disc, plan)))?;
    put(html! {
        (PreEscaped("</main>"))
        (skipped(plan))
        script { (PreEscaped(include_str!("search.js"))) }
        (PreEscaped("</body></html>"))
    })
}

fn head(discs: &[&Disc]) -> Markup {
    html! {
        head {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            meta http-equiv="Content-Security-Policy" content=(POLICY);
            title { "Mixtapes: " (count(discs.len(), "disc")) }
            style { (PreEscaped(include_str!("screen.css"))) (PreEscaped(include_str!("print.css"))) }
        }
    }
}

fn header(plan: &Plan, discs: &[&Disc]) -> Markup {
    let tracks = discs.iter().map(|disc| disc.tracks.len()).sum();
    html! {
        header {
            h1 { (count(tracks, "track")) " on " (count(discs.len(), "disc")) }
            p {
                (plan.medium.name()) " · packed by " (plan.algorithm) " · "
                @if plan.optimal { "no fewer discs are possible" } @else { "at least " (count(plan.lower_bound, "disc")) " needed" }
                " · print this page for jewel-case inserts"
            }
            input #search type="search" placeholder="Which disc is this song on? Type a title, artist or album"
                aria-label="Search the tracks" autocomplete="off";
            p #answer role="status" {}
        }
    }
}

fn bar(disc: &Disc, medium: &Medium) -> Markup {
    html! {
        a.row href={ "#disc-" (disc.number) } {
            b { (disc.number) }
            span.bar {
                @for track in &disc.tracks {
                    @let width = 100.0 * medium.share(track.size().unwrap_or_default());
                    i style=(format!("width:{width:.3}%;--hue:{}", hue(track))) title=(one_line(&track.caption())) {}
                }
            }
            small { (human::percent(medium.share(disc.used))) }
        }
    }
}

/// One colour for each group, so that the eye can follow an album across the discs.
fn hue(track: &Track) -> u32 {
    crc32fast::hash(track.group().unwrap_or(&track.name()).as_bytes()) % 360
}

fn inserts(disc: &Disc, plan: &Plan) -> Markup {
    let millis: Option<u64> =
        disc.tracks.iter().try_fold(0u64, |sum, track| sum.checked_add(track.millis()?));
    let sheets = disc.tracks.len().div_ceil(MOST_ON_AN_INSERT).max(1);
    let per_sheet = disc.tracks.len().div_ceil(sheets).max(1);
    html! {
        section id={ "disc-" (disc.number) } data-number=(disc.number) {
            @for (sheet, tracks) in disc.tracks.chunks(per_sheet).enumerate() {
                @let columns = match per_sheet { ..=32 => 1, 33..=96 => 2, _ => 3 };
                div class={ "insert columns-" (columns) @if per_sheet <= 16 { " roomy" } } style=(format!("--rows:{}", per_sheet.div_ceil(columns))) {
                    h2 {
                        "Disc " (disc.number) " "
                        small {
                            (count(disc.tracks.len(), "track")) " · "
                            (millis.map_or_else(|| plan.medium.describe(disc.used), human::clock))
                            @if sheets > 1 { span.sheet { " · sheet " (sheet + 1) " of " (sheets) } }
                        }
                    }
                    ol { @for (index, track) in tracks.iter().enumerate() { (line(sheet * per_sheet + index + 1, track)) } }
                }
            }
        }
    }
}

fn line(position: usize, track: &Track) -> Markup {
    html! {
        li {
            b { (position) } " "
            span.words {
                bdi.title { (one_line(&track.name())) } " "
                bdi.artist { (one_line(track.performer().unwrap_or_default())) } " "
                bdi.album { (one_line(track.album().or(track.group()).unwrap_or_default())) }
            }
            @if let Some(millis) = track.millis() { " " small { (human::clock(millis)) } }
        }
    }
}

fn skipped(plan: &Plan) -> Markup {
    html! {
        @if !plan.skipped.is_empty() {
            details {
                summary { (count(plan.skipped.len(), "track")) " skipped" }
                ul { @for skipped in &plan.skipped { li { (one_line(&skipped.describe())) } } }
            }
        }
    }
}
