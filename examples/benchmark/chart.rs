//! Draws how many discs each algorithm needs for the catalogue, as SVG.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::Result;
use mixtape::packing::ALGORITHMS;
use mixtape::{Medium, PackOptions, Silent, Sources};

const DISCS: [&str; 2] = ["650MB", "80min"];
const PANEL: usize = 380;
const LABEL: usize = 80;
const ROW: usize = 24;
const TOP: usize = 44;
/// The width of the lower bound. Bars break off at twice that.
const BOUND: f64 = 120.0;

pub fn run(catalogue: &Path, file: &Path) -> Result<()> {
    let mut sources = Sources::default();
    sources.all = true;
    sources.tracks = mixtape::scan(&Sources::new([catalogue]), &Silent)?.tracks;
    let width = PANEL * DISCS.len();
    let bottom = TOP + ROW * ALGORITHMS.len();
    let height = bottom + 34;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' width='{width}' \
         font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n"
    );
    for (panel, disc) in DISCS.into_iter().enumerate() {
        writeln!(svg, "<g transform='translate({})'>", panel * PANEL + LABEL)?;
        draw_panel(&mut svg, &sources, disc)?;
        writeln!(svg, "</g>")?;
    }
    let legend =
        "Grey: the lower bound. Orange: discs beyond it. A bar breaks off at twice the bound.";
    writeln!(svg, "<text x='{LABEL}' y='{}' fill='#555'>{legend}</text>\n</svg>", bottom + 20)?;
    fs::write(file, svg)?;
    println!("     wrote {}", file.display());
    Ok(())
}

fn draw_panel(svg: &mut String, sources: &Sources, disc: &str) -> Result<()> {
    let mut bound = 1;
    let mut counts = Vec::new();
    for &algorithm in ALGORITHMS {
        let mut options = PackOptions::default();
        options.medium = Some(Medium::cd(disc)?);
        options.algorithm = algorithm;
        let plan = mixtape::pack(sources, options)?;
        bound = bound.max(plan.lower_bound);
        counts.push((algorithm.name(), plan.discs.len()));
    }
    counts.sort_by_key(|&(_, discs)| discs);
    writeln!(svg, "<text y='26' font-weight='bold'>Discs of {disc}</text>")?;
    for (row, (name, discs)) in counts.into_iter().enumerate() {
        let top = TOP + row * ROW;
        let baseline = TOP + row * ROW + 13;
        let length = BOUND * (discs as f64 / bound as f64).min(2.0);
        let broken_off = if discs > 2 * bound { "» " } else { "" };
        writeln!(svg, "<text x='-8' y='{baseline}' text-anchor='end'>{name}</text>")?;
        writeln!(svg, "<rect y='{top}' width='{length:.1}' height='17' fill='#d9692b'/>")?;
        writeln!(svg, "<rect y='{top}' width='{BOUND}' height='17' fill='#9aa5b1'/>")?;
        writeln!(svg, "<text x='{:.1}' y='{baseline}'>{broken_off}{discs}</text>", length + 6.0)?;
    }
    Ok(())
}
