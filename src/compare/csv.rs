//! A comparison or a study as a table for plots.

use std::io;
use std::io::Write;
use std::path::Path;

use crate::Comparison;
use crate::util::{cell, paths};

/// A row for each source and algorithm. Times are left out unless the comparisons have them.
pub fn write_csv(instances: &[(&Path, &Comparison)], out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::WriterBuilder::new().from_writer(out);
    let mut outcomes = instances.iter().flat_map(|(_, comparison)| &comparison.results);
    let has_times = outcomes.any(|outcome| outcome.seconds.is_some());
    let header = "source,algorithm,discs,lower_bound,ratio,at_most,tracks,fill,crowding".split(',');
    table.write_record(header.chain(has_times.then_some("seconds")).chain([
        "items",
        "groups",
        "largest_group",
        "capacity",
        "proved",
    ]))?;
    for (source, comparison) in instances {
        let Comparison { items, groups, largest_group, capacity, proved, .. } = comparison;
        let about_instance = [
            items.to_string(),
            groups.to_string(),
            largest_group.to_string(),
            capacity.to_string(),
            proved.to_string(),
        ];
        for outcome in &comparison.results {
            let cells = [
                cell::guard(&paths::to_text(source)).into_owned(),
                cell::guard(outcome.algorithm).into_owned(),
                outcome.discs.to_string(),
                comparison.lower_bound.to_string(),
                outcome.ratio.to_string(),
                outcome.at_most.map(|discs| discs.to_string()).unwrap_or_default(),
                comparison.tracks.to_string(),
                outcome.fill.to_string(),
                outcome.crowding.to_string(),
            ];
            let time = outcome.seconds.map(|seconds| seconds.to_string());
            table.write_record(cells.iter().chain(&time).chain(&about_instance))?;
        }
    }
    table.flush()
}
