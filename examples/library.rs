//! Packs a source with the library, once with each algorithm, and lists the best plan's first disc.
//!
//! ```sh
//! cargo run --example library -- examples/catalogue.csv
//! ```

use mixtape::packing::ALGORITHMS;
use mixtape::{Error, Library, Medium, Plan, ReadOptions, Request};

fn main() -> Result<(), Error> {
    let source = std::env::args_os().nth(1).unwrap_or_else(|| "examples/catalogue.csv".into());
    let medium = Medium::cd("80min")?;
    let mut options = ReadOptions::default();
    options.durations = medium.durations();
    let library = Library::read([source], &options)?;

    let mut request = Request::new(medium);
    let best = Plan::new(library.clone(), &request)?;
    for &algorithm in ALGORITHMS {
        request.algorithm = algorithm;
        let plan = Plan::new(library.clone(), &request)?;
        println!("{:<9}{} discs", plan.algorithm, plan.discs.len());
    }

    println!("\nDisc 1 of {}:", best.discs.len());
    for track in &best.discs[0].tracks {
        println!(
            "  {} - {}",
            track.artist().unwrap_or("Unknown"),
            track.title().unwrap_or("Untitled")
        );
    }
    Ok(())
}
