//! One self-contained page: a picture and searchable lists on screen, inserts in print.

mod covers;
mod insert;

use crate::model::{Skipped, name_of, tags::Tags};
use std::io;
use std::io::Write;

use maud::{Markup, PreEscaped, html};

use self::covers::Covers;
use self::insert::Insert;
use super::Locations;
use crate::util::human;
use crate::util::human::count;
use crate::util::text::one_line;
use crate::{Disc, Medium, Plan, Track};

pub const OPENING: &str = "<!DOCTYPE html>\n<html lang=\"en\" data-generator=\"mixtape\">";

/// The page may load nothing, so no tag could make it call out even if escaping failed.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const STYLES: [&str; 3] =
    [include_str!("screen.css"), include_str!("front.css"), include_str!("print.css")];

pub fn write(plan: &Plan, discs: &[&Disc], _: &Locations, out: &mut dyn Write) -> io::Result<()> {
    let covers = Covers::find(discs);
    put(
        out,
        html! { (PreEscaped(OPENING)) (head(plan, discs, &covers)) (PreEscaped("<body>")) (header(plan, discs)) },
    )?;
    // Disc by disc, so that a large plan is never in memory twice.
    put(out, PreEscaped(r#"<nav aria-label="How full each disc is">"#.into()))?;
    discs.iter().try_for_each(|disc| put(out, bar(disc, &plan.medium)))?;
    put(out, PreEscaped("</nav><main>".into()))?;
    discs
        .iter()
        .try_for_each(|disc| put(out, Insert { plan, disc, pictures: covers.of(disc) }.markup()))?;
    put(
        out,
        html! {
            (PreEscaped("</main>"))
            (skipped(plan))
            script { (PreEscaped(include_str!("search.js"))) }
            (PreEscaped("</body></html>"))
        },
    )
}

fn put(out: &mut dyn Write, markup: Markup) -> io::Result<()> {
    writeln!(out, "{}", markup.into_string())
}

fn head(plan: &Plan, discs: &[&Disc], covers: &Covers) -> Markup {
    html! {
        head {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            meta http-equiv="Content-Security-Policy" content=(POLICY);
            title { (one_line(plan.title.as_deref().unwrap_or("Mixtapes"))) ": " (count(discs.len(), plan.noun())) }
            style { @for sheet in STYLES { (PreEscaped(sheet)) } (PreEscaped(covers.style())) }
        }
    }
}

fn header(plan: &Plan, discs: &[&Disc]) -> Markup {
    let noun = plan.noun();
    let tracks = discs.iter().map(|disc| disc.tracks.len()).sum();
    html! {
        header {
            h1 {
                @if let Some(title) = &plan.title { bdi { (one_line(title)) } ": " }
                (count(tracks, "track")) " on " (count(discs.len(), noun))
            }
            p {
                (plan.medium.name()) " · "
                @if plan.discs.len() > 1 {
                    @if plan.optimal { "no fewer " (noun) "s are possible" }
                    @else { "at least " (count(plan.lower_bound, noun)) " needed" }
                    " · "
                }
                "print this page at 100% for " @if plan.medium.has_two_sides() { "J-cards" } @else { "inserts" }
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

fn skipped(plan: &Plan) -> Markup {
    html! {
        @if !plan.skipped.is_empty() {
            details {
                summary { (count(plan.skipped.len(), "track")) " skipped" }
                ul { @for skipped in &plan.skipped { li { (one_line(&without_places(skipped))) } } }
            }
        }
    }
}

/// The page is given away, so it has no folder or address, in the name or in the reason.
fn without_places(skipped: &Skipped) -> String {
    let name = skipped
        .title
        .clone()
        .unwrap_or_else(|| name_of(&Tags::default(), skipped.path.as_deref()).into());
    if skipped.reason.contains(['/', '\\']) { name } else { format!("{name}: {}", skipped.reason) }
}
