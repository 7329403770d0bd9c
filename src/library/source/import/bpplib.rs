//! The instances of BPPLIB (Delorme, Iori and Martello, Optimization Letters 12, 2018): the number of
//! lines, the capacity, and then on each line a size, or a size and how many items have it.

use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::Document;
use crate::library::text::limits;
use crate::model::Field;
use crate::util::human::{count, number};
use crate::util::text::{clip, tidy};
use crate::{Amount, Error};

/// Each line that is not empty as its words, after its offset in the text.
pub fn lines(document: &Document) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let mut next = 0;
    let lines = document.text.split(['\r', '\n']).map(move |line| {
        let offset = next;
        next += line.len() + 1;
        (offset, line.split([' ', '\t', ';']).filter_map(tidy).collect::<Vec<_>>())
    });
    lines.filter(|(_, words)| !words.is_empty())
}

pub fn is_one(document: &Document) -> bool {
    let head: Vec<Vec<&str>> = lines(document).take(2).map(|(_, words)| words).collect();
    matches!(&head[..], [count, capacity] if count.len() == 1 && capacity.len() == 1
        && count[0].parse::<u64>().is_ok() && Amount::parse(capacity[0]).is_some())
}

pub fn read(document: &Document, found: &mut Listing, _: &ReadJob) -> Result<(), Error> {
    let mut lines = lines(document);
    let head: Vec<&str> = lines.by_ref().take(2).flat_map(|(_, words)| words).collect();
    let promised: usize = head[0].parse().unwrap_or(usize::MAX);
    let capacity = Amount::parse(head[1]).filter(|&capacity| capacity > Amount::ZERO);
    found
        .capacities
        .push(capacity.ok_or_else(|| document.fault("the capacity must be above 0"))?.to_string());

    let mut sizes = Vec::new();
    let mut total = 0usize;
    for (offset, words) in lines {
        let (size, demand) = size_and_demand(&words).ok_or_else(|| {
            let line = words.join(" ");
            let problem = format!("{:?} must be a size, or a size and its count; vectors and lists of conflicts cannot be packed", clip(&line, 40));
            document.fault_at(offset, problem)
        })?;
        total = total.saturating_add(demand);
        if total > limits::MAX_ROWS {
            return Err(limits::too_many_rows(&document.name));
        }
        sizes.push((size, demand));
    }
    if sizes.len() != promised {
        return Err(document.fault(format!(
            "the first line promises {}, and {} follow the capacity; correct it, or add a header such as name,size",
            count(promised, "size"),
            number(sizes.len())
        )));
    }
    let each = sizes.into_iter().flat_map(|(size, demand)| std::iter::repeat_n(size, demand));
    found.entries.extend(items(each));
    Ok(())
}

/// Items that have nothing but their sizes and numbers.
pub fn items(sizes: impl Iterator<Item = Amount>) -> impl Iterator<Item = Entry> {
    sizes.zip(1..).map(|(size, number): (Amount, usize)| {
        let mut entry = Entry::default();
        entry.tags.set_if_absent(Field::Title, &format!("item {number}"));
        entry.measures.units = Some(Box::new(size));
        entry
    })
}

fn size_and_demand(words: &[&str]) -> Option<(Amount, usize)> {
    match words {
        [size] => Some((Amount::parse(size)?, 1)),
        [size, demand] => Some((Amount::parse(size)?, demand.parse().ok()?)),
        _ => None,
    }
}
