//! Fills a stick with the songs that match a query.
//!
//! ```sh
//! cargo run --example stick -- ~/Music "genre:rock" /media/stick
//! ```

use mixtape::{ExportAs, ExportOptions, Medium, PackOptions, Silent, Sources, Transfer};

fn main() -> anyhow::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [music, query, stick] = &arguments[..] else { anyhow::bail!("give MUSIC QUERY STICK") };

    let mut sources = Sources::new([music]);
    sources.queries.push(query.parse()?);
    let mut options = PackOptions::default();
    options.medium = Some(Medium::stick_at(stick)?);
    let plan = mixtape::pack(&sources, options)?;

    let copies = ExportOptions::new(ExportAs::Folder(Transfer::Copy));
    let report = mixtape::export(&plan, stick, &copies, &Silent)?;
    println!("{} songs; {} files written", plan.tracks().count(), report.written.len());
    Ok(())
}
