//! Instances of packing problems that mixtape does not solve. Each is refused as what it is.

use crate::Error;
use crate::library::listing::Listing;
use crate::library::options::ReadJob;
use crate::library::text::document::Document;
use crate::model::Amount;

pub const GENERAL_CONFLICTS: &str = "this lists general conflicts between pairs of items, and mixtape packs only conflicts within groups; if yours are such, give a table with the columns name,group,size";
const VECTORS: &str = "this has several sizes for each item, as in vector or rectangle packing, and mixtape packs by one size only";

pub fn is_one(document: &Document) -> bool {
    problem(document).is_some()
}

pub fn refuse(document: &Document, _: &mut Listing, _: &ReadJob) -> Result<(), Error> {
    Err(document.fault(problem(document).unwrap_or_default()))
}

fn problem(document: &Document) -> Option<&'static str> {
    let lines = super::bpplib::lines(document).map(|(_, words)| words);
    let head: Vec<Vec<&str>> = lines.filter(|words| words[0] != "c").take(4).collect();
    let are_numbers = head.iter().flatten().all(|word| Amount::parse(word).is_some());
    match &head[..] {
        // A graph in the format of DIMACS.
        [first, ..] if first.starts_with(&["p", "edge"]) => Some(GENERAL_CONFLICTS),
        _ if !are_numbers => None,
        // The count and the capacity, and then each item's number, size and enemies.
        [first, item, ..]
            if first.len() == 2 && item.len() >= 2 && ["0", "1"].contains(&item[0]) =>
        {
            Some(GENERAL_CONFLICTS)
        }
        [first, capacities, _, ..] if first.len() == 1 && capacities.len() > 1 => Some(VECTORS),
        _ => None,
    }
}
