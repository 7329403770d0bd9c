//! The bin packing files of Beasley's OR-Library: the number of problems, and for each its name, a
//! line with its capacity, count and best known value, and a size on each line.

use std::path::Path;

use super::bpplib::{items, lines};
use crate::Error;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::options::ReadJob;
use crate::library::text::document::{self, Document};
use crate::library::text::limits;
use crate::model::{Amount, Track};
use crate::util::human::count;

pub struct NamedInstance {
    pub name: String,
    pub capacity: String,
    sizes: Vec<Amount>,
}

impl NamedInstance {
    pub fn tracks(&self) -> Vec<Track> {
        items(self.sizes.iter().copied()).map(Entry::into_track).collect()
    }
}

pub fn is_one(document: &Document) -> bool {
    let head: Vec<Vec<&str>> = lines(document).take(3).map(|(_, words)| words).collect();
    matches!(&head[..], [count, name, header]
        if matches!(count[..], [count] if count.parse::<usize>().is_ok()) && Amount::parse(name[0]).is_none() && capacity_and_count(header).is_some())
}

fn capacity_and_count(words: &[&str]) -> Option<(Amount, usize)> {
    let [capacity, count, _best_known] = words else { return None };
    Amount::parse(capacity).zip(count.parse().ok())
}

/// The problems of `source`, if it is such a file.
pub fn instances_in(source: &Path, job: &ReadJob) -> Option<Result<Vec<NamedInstance>, Error>> {
    // A pipe could not be read again, if it held something else.
    let document = source.is_file().then(|| document::load_text(source, job))?.ok()?;
    is_one(&document).then(|| parse(&document))
}

pub fn read(document: &Document, found: &mut Listing, _: &ReadJob) -> Result<(), Error> {
    match &parse(document)?[..] {
        [only] => {
            found.capacities.push(only.capacity.clone());
            found.entries.extend(items(only.sizes.iter().copied()));
            Ok(())
        }
        all => Err(document
            .fault(format!("this holds {} of the OR-Library", count(all.len(), "problem")))
            .with_advice("give the file to mixtape compare --each")),
    }
}

fn parse(document: &Document) -> Result<Vec<NamedInstance>, Error> {
    let mut lines = lines(document);
    let promised = lines.next().and_then(|(_, words)| words[0].parse().ok()).unwrap_or(0);
    let mut instances = Vec::new();
    while let Some((offset, name)) = lines.next() {
        let header = lines.next().and_then(|(_, words)| capacity_and_count(&words));
        let (capacity, wanted) = header.ok_or_else(|| document.fault_at(offset, "this must name a problem, above its capacity, count and best known value; check the count of the problem before"))?;
        let sizes = lines.by_ref().take(wanted.min(limits::MAX_ROWS));
        let sizes: Vec<Amount> =
            sizes.map_while(|(_, words)| Amount::parse(&words.join(" "))).collect();
        if sizes.len() != wanted {
            let problem = format!(
                "this problem promises {}, and has {}; correct the count",
                count(wanted, "size"),
                sizes.len()
            );
            return Err(document.fault_at(offset, problem));
        }
        instances.push(NamedInstance {
            name: name.join(" "),
            capacity: capacity.to_string(),
            sizes,
        });
    }
    if instances.len() != promised {
        return Err(document.fault(format!(
            "the first line promises {}, and there are {}; correct it",
            count(promised, "problem"),
            instances.len()
        )));
    }
    Ok(instances)
}
