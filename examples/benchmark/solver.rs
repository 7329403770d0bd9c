//! How close `best` comes to its bound, on hard cases of its own or on a folder of BPPLIB files.

use std::collections::BTreeMap;
use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use mixtape::packing::{Instance, Item, Limits, Search, algorithm};
use mixtape::{Medium, PackOptions, Silent, Sources};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use walkdir::WalkDir;

use crate::measure::Bench;

pub fn run(bench: &mut Bench, catalogue: &Path) -> Result<()> {
    let mut sources = Sources::default();
    sources.all = true;
    sources.tracks = mixtape::scan(&Sources::new([catalogue]), &Silent)?.tracks;
    let mut widest_gap = 0;
    let mut proved = 0;
    let mut plans = 0;
    for disc in ["45min", "60min", "74min", "80min"] {
        for most_tracks in (8..=20).take(bench.scaled(13)) {
            let mut options = PackOptions::default();
            options.medium = Some(Medium::cd(disc)?);
            options.max_tracks = NonZeroUsize::new(most_tracks);
            let plan = mixtape::pack(&sources, options)?;
            widest_gap = widest_gap.max(plan.discs.len() - plan.lower_bound);
            (proved, plans) = (proved + usize::from(plan.optimal), plans + 1);
        }
    }
    let what = format!("--max-tracks: {proved} of {plans} proved, and the widest gap");
    bench.judge(&what, widest_gap as f64, 1.0, "discs");

    let mut random = ChaCha8Rng::seed_from_u64(0);
    let item = |index| Item::new(250_001 + random.next_u64() % 250_000).in_group(index / 10);
    let items = (0..bench.scaled(500_000) as u32).map(item);
    let instance = Instance::new(items, Limits::new(1_000_000))?;
    let limit = bench.is_smoke.then_some(Duration::ZERO);
    let (bins, bound, seconds) = solve(&instance, limit)?;
    let what = format!("a quarter to half a bin: {bins} for {bound} in {seconds:.1} s");
    bench.judge(&what, 100.0 * (bins - bound) as f64 / bound as f64, 0.5, "percent");

    for limit in [1_000, 2_000, 5_000].map(|millis| bench.scaled(millis) as f64 / 1000.0) {
        let (.., seconds) = solve(&instance, Some(Duration::from_secs_f64(limit)))?;
        let what = format!("the same with a time limit of {limit} s: overrun");
        bench.judge(&what, seconds - limit, (limit / 5.0).max(0.5), "s");
    }
    Ok(())
}

/// Prints how many instances of each subfolder were proved optimal.
pub fn score(folder: &Path, limit: Duration) -> Result<()> {
    #[derive(Default)]
    struct Tally {
        tried: usize,
        proved: usize,
        seconds: f64,
    }
    let mut sets: BTreeMap<String, Tally> = BTreeMap::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if !path.extension().is_some_and(|it| it == "txt" || it.eq_ignore_ascii_case("bpp")) {
            continue;
        }
        let instance =
            read_instance(&path).with_context(|| format!("cannot read {}", path.display()))?;
        let (bins, bound, seconds) = solve(&instance, Some(limit))?;
        if bins > bound {
            println!("{}: {bins} bins, and at least {bound} are needed", path.display());
        }
        let tally = sets.entry(path.parent().unwrap_or(folder).display().to_string()).or_default();
        tally.tried += 1;
        tally.proved += usize::from(bins == bound);
        tally.seconds += seconds;
    }
    ensure!(!sets.is_empty(), "{} holds no .txt files; unpack the archives", folder.display());
    for (name, Tally { tried, proved, seconds }) in sets {
        println!("{name}: {proved} of {tried} proved optimal, in {seconds:.1} s");
    }
    Ok(())
}

/// The capacity is on the second line.
fn read_instance(path: &Path) -> Result<Instance> {
    let tracks = mixtape::scan(&Sources::new([path]), &Silent)?.tracks;
    let capacity = fs::read_to_string(path)?.split_whitespace().nth(1).unwrap_or("").parse()?;
    let sizes = tracks.iter().filter_map(|track| track.size()).map(|size| size.to_string().parse());
    let items: Vec<Item> = sizes.map(|size| size.map(Item::new)).collect::<Result<_, _>>()?;
    Ok(Instance::new(items, Limits::new(capacity))?)
}

/// The bins, their lower bound, and the seconds taken.
fn solve(instance: &Instance, time_limit: Option<Duration>) -> Result<(usize, usize, f64)> {
    let mut search = Search::default();
    search.time_limit = time_limit;
    let start = Instant::now();
    let packing = algorithm("best").context("best is built in")?.pack(instance, &search);
    let seconds = start.elapsed().as_secs_f64();
    packing.check(instance)?;
    Ok((packing.bins.len(), packing.bound.map_or(0, |bound| bound.bins), seconds))
}
