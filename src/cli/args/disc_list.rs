//! `--disc`: some discs of a plan.

use std::path::Path;

use clap::Args;

use crate::util::human::count;
use crate::{Disc, Error, Plan};

const FORMS: &str = "give disc numbers and rising ranges, such as 1,4-6, or last, or new";

#[derive(Args)]
pub struct DiscList {
    /// Only these discs: numbers and ranges such as 1,4-6, last, or new for those that --keep added
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice)]
    disc: Vec<DiscChoice>,
}

#[derive(Clone, Copy, PartialEq)]
enum DiscChoice {
    /// Nothing as an end means the last disc.
    Range(Option<usize>, Option<usize>),
    New,
}

/// Whether `--disc` would accept this text.
pub fn is_disc_list(text: &str) -> bool {
    text.split(',').all(|part| choice(part).is_ok())
}

fn choice(text: &str) -> Result<DiscChoice, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    if text == "new" {
        return Ok(DiscChoice::New);
    }
    let (first, last) = text.split_once('-').unwrap_or((&text, &text));
    let first = end_of_range(first)?;
    let last = end_of_range(last)?;
    if first.unwrap_or(usize::MAX) > last.unwrap_or(usize::MAX) {
        return Err(FORMS);
    }
    Ok(DiscChoice::Range(first, last))
}

fn end_of_range(word: &str) -> Result<Option<usize>, &'static str> {
    match (word.trim(), word.trim().parse()) {
        ("last", _) => Ok(None),
        (_, Ok(number @ 1..)) => Ok(Some(number)),
        _ => Err(FORMS),
    }
}

impl DiscList {
    pub fn is_given(&self) -> bool {
        !self.disc.is_empty()
    }

    /// Whether the list has this disc by its number, or as `last`.
    pub fn names(&self, disc: &Disc, plan: &Plan) -> bool {
        let highest = plan.discs.last().map_or(0, |last| last.number);
        self.disc.iter().any(|choice| match choice {
            DiscChoice::Range(first, last) => {
                (first.unwrap_or(highest)..=last.unwrap_or(highest)).contains(&disc.number)
            }
            DiscChoice::New => false,
        })
    }

    /// The numbers of the discs that are named. Empty if there is no list, or no new disc for it.
    pub fn numbers(&self, plan: &Plan, file: &Path) -> Result<Vec<usize>, Error> {
        Ok(self
            .select(plan, file)?
            .iter()
            .filter(|_| self.is_given())
            .map(|disc| disc.number)
            .collect())
    }

    /// Every disc if none is named. `file` is the plan's.
    pub fn select<'a>(&self, plan: &'a Plan, file: &Path) -> Result<Vec<&'a Disc>, Error> {
        let ends = self.disc.iter().flat_map(|choice| match *choice {
            DiscChoice::Range(first, last) => [first, last],
            DiscChoice::New => [None, None],
        });
        if let Some(missing) =
            ends.flatten().find(|&number| plan.discs.iter().all(|disc| disc.number != number))
        {
            let discs = count(plan.discs.len(), "disc");
            return Err(Error::in_file(
                file,
                format!("there is no disc {missing}, as the plan has {discs}; change --disc"),
            ));
        }

        let first_new = plan.discs.len() - plan.new_discs().len();
        let wants_new = self.disc.contains(&DiscChoice::New);
        let chosen = plan.discs.iter().enumerate().filter(|&(index, disc)| {
            !self.is_given() || self.names(disc, plan) || (wants_new && index >= first_new)
        });
        Ok(chosen.map(|(_, disc)| disc).collect())
    }
}
