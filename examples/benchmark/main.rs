//! Speed and memory, as ratios within one run. Exits with 1 if a target is missed.
//!
//! ```sh
//! cargo build --release && cargo run --release --example benchmark
//! ```
//!
//! `docs/benchmarks.md` has the results, and says which programs it needs.

mod algorithms;
mod chart;
mod export;
mod growth;
mod measure;
mod million;
mod music;
mod nightly;
mod reading;
mod refill;
mod rivals;
mod scan;
mod solver;
mod splits;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use self::measure::Bench;

#[derive(Parser)]
struct Options {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// The catalogue for `million`, `splits`, `solver`, `rivals` and `chart`
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/catalogue.csv"))]
    catalogue: PathBuf,
    /// A music folder for `scan`, in place of 101,587 made-up files
    #[arg(long)]
    library: Option<PathBuf>,
    /// A folder of BPPLIB instances for `solver`
    #[arg(long)]
    bpplib: Option<PathBuf>,
    /// The time limit for each of those, in seconds
    #[arg(long, default_value_t = 10.0)]
    seconds: f64,
    /// The file that `chart` writes
    #[arg(long, default_value = "chart.svg")]
    chart: PathBuf,
    /// Use a thousandth of the data and judge nothing; this only shows that the benchmark runs
    #[arg(long)]
    smoke: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Algorithms,
    Million,
    Splits,
    Growth,
    Scan,
    Reading,
    Export,
    Refill,
    Nightly,
    Solver,
    Rivals,
    Chart,
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    let parts = if options.parts.is_empty() { Part::value_variants() } else { &options.parts };
    let mut misses = 0;
    for part in parts {
        let mut bench = Bench::new(options.smoke)?;
        match part {
            Part::Algorithms => algorithms::run(&mut bench)?,
            Part::Million => million::run(&mut bench, &options.catalogue)?,
            Part::Splits => splits::run(&mut bench, &options.catalogue)?,
            Part::Growth => growth::run(&mut bench)?,
            Part::Scan => scan::run(&mut bench, options.library.as_deref())?,
            Part::Reading => reading::run(&mut bench)?,
            Part::Export => export::run(&mut bench)?,
            Part::Refill => refill::run(&mut bench)?,
            Part::Nightly => nightly::run(&mut bench)?,
            Part::Solver => match &options.bpplib {
                Some(folder) => {
                    solver::score(folder, Duration::try_from_secs_f64(options.seconds)?)?
                }
                None => solver::run(&mut bench, &options.catalogue)?,
            },
            Part::Rivals => rivals::run(&bench, &options.catalogue)?,
            Part::Chart => chart::run(&options.catalogue, &options.chart)?,
        }
        misses += bench.misses;
    }
    Ok(if misses == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
