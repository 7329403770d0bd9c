//! Packs a source with the library, once with each algorithm, and lists the best plan's first disc.
//!
//! ```sh
//! cargo run --example library -- examples/catalogue.csv
//! ```

use mixtape::{Error, Medium, PackOptions, Sources};

fn main() -> Result<(), Error> {
    let source = std::env::args_os().nth(1).unwrap_or_else(|| "examples/catalogue.csv".into());
    let sources = Sources::new([source]);
    let mut options = PackOptions::default();
    options.medium = Some(Medium::cd("80min")?);

    for outcome in mixtape::compare(&sources, mixtape::packing::ALGORITHMS, &options)?.results {
        println!("{:<9}{} discs", outcome.algorithm, outcome.discs);
    }
    let best = mixtape::pack(&sources, options)?;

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
