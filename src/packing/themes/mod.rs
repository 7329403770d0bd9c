//! Gathers like items into the same bins, without adding a bin.
//!
//! Each bin is given a kind ([`labels`]), and items then move to the bins of their kinds ([`gather`]).

mod gather;
mod labels;

pub(crate) use self::gather::{Shape, gather};

/// What the items are like.
pub(crate) struct Themes {
    /// For each item, an index into `kinds`.
    pub kind_of: Vec<u32>,
    pub kinds: Vec<Style>,
}

/// One spelling of a genre, or one decade.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// One number for all spellings. `None` for the items of which nothing is known.
    pub theme: Option<u32>,
    /// The closer two places are, the more akin are their kinds.
    pub place: u32,
}

impl Themes {
    /// How well an item of one kind suits a bin of another. Each step outweighs those below it.
    pub fn affinity(&self, item: u32, bin: u32) -> i32 {
        let of_item = self.kinds[item as usize];
        let of_bin = self.kinds[bin as usize];
        match (of_item.theme, of_bin.theme) {
            (None, None) => 3,
            (None, _) | (_, None) => 0,
            _ if item == bin => 20,
            (theme, other) if theme == other => 8,
            _ => 4 - of_item.place.abs_diff(of_bin.place).min(4) as i32,
        }
    }
}
