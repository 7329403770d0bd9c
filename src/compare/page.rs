//! One self-contained page, large enough to project. Its size does not grow with the input.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;
use std::io::Write;
use std::path::Path;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::util::human::{count, number, percent};
use crate::util::text::{clip, one_line};
use crate::{Comparison, Outcome, Score, Study, Track};

/// With more tracks than this, a picture could not show each one.
const MAX_TRACKS_DRAWN: usize = 1000;
const MAX_NAME_CHARS: usize = 20;
/// With more discs in a row than this, names would not be legible.
const MAX_DISCS_WITH_NAMES: usize = 16;
const MAX_ROWS: usize = 500;
/// The number of places on the chart's axis. Ratios that fall on one place share a dot.
const CHART_PLACES: f64 = 200.0;

fn write_page(title: &str, body: Markup, out: &mut dyn Write) -> io::Result<()> {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body { h1 { (title) } (body) }
        }
    };
    writeln!(out, "{}", page.into_string())
}

/// Each algorithm's discs in a row, with every track in the colour of its group.
pub fn write_comparison_page(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    let (disc, track) = comparison.nouns;
    let title = comparison.heading();
    // One algorithm that needs ten times the discs would leave no room to see the others.
    let counts = comparison.results.iter().map(|outcome| outcome.discs);
    let most = counts.filter(|&discs| discs <= 3 * comparison.lower_bound).max();
    let most = most.unwrap_or(3 * comparison.lower_bound);
    let blocks = blocks(comparison);
    let body = html! {
        p {
            "The dashed line is the lower bound of " (count(comparison.lower_bound, disc)) ". "
            @if blocks.is_empty() {
                "There are too many " (track) "s to draw, so each row shows how full its " (disc) "s are."
            } @else {
                "Each colour is a group, and grey " (track) "s conflict with no other."
            }
        }
        main.small[most <= MAX_DISCS_WITH_NAMES] {
            @for outcome in &comparison.results { (row(comparison, &blocks, outcome, most)) }
        }
    };
    write_page(&title, body, out)
}

/// All rows have one scale, on which `most` discs fill the width.
fn row(comparison: &Comparison, blocks: &[Block], outcome: &Outcome, most: usize) -> Markup {
    let width = |discs: usize| format!("width:{:.2}%", 100.0 * discs as f64 / most as f64);
    html! {
        section {
            h2 {
                (outcome.algorithm) ": " (count(outcome.discs, comparison.nouns.0)) " "
                small { (outcome.description) ", " (percent(outcome.fill)) " full" }
                @if outcome.discs > most { small { "; the row goes on beyond the page" } }
            }
            .row {
                .bins.dense[most > 100] style=(width(outcome.discs)) {
                    @if blocks.is_empty() {
                        @for fill in &outcome.fills { div { i.fill style=(height(*fill)) {} } }
                    }
                    @for bin in outcome.bins.iter().filter(|_| !blocks.is_empty()) {
                        div { @for &item in bin { (block(&blocks[item], most)) } }
                    }
                }
                .bound style=(width(comparison.lower_bound)) {}
            }
        }
    }
}

/// A track as the picture needs it.
struct Block {
    name: String,
    /// A number for its group, if it shares one with other tracks.
    group: Option<usize>,
    /// The part of a disc that it takes.
    share: f64,
}

/// Empty if there are too many tracks to draw.
fn blocks(comparison: &Comparison) -> Vec<Block> {
    let tracks = if comparison.tracks <= MAX_TRACKS_DRAWN { &comparison.packed[..] } else { &[] };
    let mut groups: Vec<&str> = tracks.iter().filter_map(Track::group).collect();
    groups.sort_unstable();
    let shared: Vec<&str> =
        groups.chunk_by(|a, b| a == b).filter_map(|same| same.get(1).copied()).collect();
    let blocks = tracks.iter().map(|track| Block {
        name: track.name().into_owned(),
        group: track.group().and_then(|group| shared.binary_search(&group).ok()),
        share: track.room().unwrap_or_default().to_f64() / comparison.medium.room().to_f64(),
    });
    blocks.collect()
}

fn block(block: &Block, discs: usize) -> Markup {
    // Steps of the golden angle keep neighbouring groups far apart in hue.
    let hue = block.group.map(|group| format!(";--hue:{}", (210 + group * 1375 / 10) % 360));
    let style = height(block.share) + &hue.unwrap_or_default();
    let name = one_line(clip(&block.name, MAX_NAME_CHARS));
    html! {
        @if discs <= MAX_DISCS_WITH_NAMES && block.share >= 0.1 {
            i style=(style) { (name) }
        } @else {
            i style=(style) title=(name) {}
        }
    }
}

fn height(share: f64) -> String {
    format!("height:{:.2}%", 100.0 * share)
}

/// A dot for each instance on each algorithm's line, and the figures below.
pub fn write_study_page(study: &Study, out: &mut dyn Write) -> io::Result<()> {
    let worst = study.summary.iter().map(|score| score.worst_ratio).fold(1.0, f64::max);
    let steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0];
    let step =
        steps.into_iter().find(|step| 1.0 + 5.0 * step >= worst).unwrap_or((worst / 5.0).ceil());
    let axis = Axis { span: 5.0 * step };
    let body = html! {
        p { "Each dot is the number of bins divided by the lower bound. A larger dot stands for more instances, and the bar marks the mean." }
        table.chart {
            tr {
                th { "algorithm" }
                th.scale { div { @for tick in 0..=5 {
                    @let ratio = 1.0 + f64::from(tick) * step;
                    span style=(axis.left(ratio)) { (format!("{ratio:.2}")) }
                } } }
                th { "mean" } th { "worst" } th { "optimal" }
            }
            @for score in &study.summary { (chart_line(study, score, &axis)) }
        }
        (instance_table(study))
    };
    write_page(
        &format!("The algorithms on {}", count(study.instances.len(), "instance")),
        body,
        out,
    )
}

/// Ratios from 1 to 1 + `span`.
struct Axis {
    span: f64,
}

impl Axis {
    fn left(&self, ratio: f64) -> String {
        format!("left:{:.1}%", 100.0 * (ratio - 1.0) / self.span)
    }
}

fn chart_line(study: &Study, score: &Score, axis: &Axis) -> Markup {
    let mut dots: BTreeMap<u32, usize> = BTreeMap::new();
    for Outcome { ratio, .. } in study.instances.iter().filter_map(|it| score.outcome_on(it)) {
        *dots.entry(((ratio - 1.0) / axis.span * CHART_PLACES).round() as u32).or_default() += 1;
    }
    let style = |place: u32, instances: usize| {
        let size = 0.5 + 1.3 * (instances as f64 / study.instances.len() as f64).sqrt();
        let ratio = 1.0 + f64::from(place) / CHART_PLACES * axis.span;
        format!("{};--size:{size:.2}em", axis.left(ratio))
    };
    html! {
        tr {
            th title=(score.description) { (score.algorithm) }
            td.line { div {
                @for (&place, &instances) in &dots {
                    i style=(style(place, instances)) title=(count(instances, "instance")) {}
                }
                b style=(axis.left(score.mean_ratio)) {}
            } }
            td { (format!("{:.3}", score.mean_ratio)) }
            td { (format!("{:.3}", score.worst_ratio)) }
            td { (number(score.optimal)) }
        }
    }
}

fn instance_table(study: &Study) -> Markup {
    html! {
        table {
            tr { th { "instance" } th { "bound" } @for score in &study.summary { th { (score.algorithm) } } }
            @for instance in study.instances.iter().take(MAX_ROWS) {
                tr {
                    th { (one_line(clip(&public_name(&instance.source), 200))) }
                    td { (number(instance.comparison.lower_bound)) }
                    @for score in &study.summary {
                        @match score.outcome_on(instance) {
                            Some(it) => td.met[it.above_bound == 0] { (number(it.discs)) },
                            None => td { "failed" },
                        }
                    }
                }
            }
        }
        @if study.instances.len() > MAX_ROWS {
            p { "The table shows the first " (MAX_ROWS) " instances. The chart has them all." }
        }
    }
}

/// A page that is given away does not tell where its maker keeps things.
fn public_name(source: &Path) -> Cow<'_, str> {
    source
        .file_name()
        .filter(|_| source.is_absolute())
        .unwrap_or(source.as_os_str())
        .to_string_lossy()
}
