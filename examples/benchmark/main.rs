//! Speed and memory, as ratios within one run. Exits with 1 if a target is missed.
//!
//! ```sh
//! cargo build --release && cargo run --release --example benchmark
//! ```
//!
//! All parts but `algorithms` need a Unix shell and GNU time, and `export` needs ffmpeg.

mod algorithms;
mod export;
mod measure;
mod million;
mod scan;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use self::measure::Bench;

#[derive(Parser)]
struct Options {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// The catalogue that `million` repeats
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/catalogue.csv"))]
    catalogue: PathBuf,
    /// A music folder for `scan`, in place of 101,587 made-up files
    #[arg(long)]
    library: Option<PathBuf>,
    /// Use a thousandth of the data and judge nothing; this only shows that the benchmark runs
    #[arg(long)]
    smoke: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Algorithms,
    Million,
    Scan,
    Export,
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
            Part::Scan => scan::run(&mut bench, options.library.as_deref())?,
            Part::Export => export::run(&mut bench)?,
        }
        misses += bench.misses;
    }
    Ok(if misses == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
