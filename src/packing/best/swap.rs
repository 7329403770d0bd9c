//! Exchanges of pieces between two bins, and how small ones combine into larger ones.

use super::bin::Piece;

/// A swap can name only this many pieces from the front of a bin.
pub const REACH: usize = 64;

/// Some pieces of one bin, by position.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Positions(u64);

impl Positions {
    pub fn only(position: usize) -> Self {
        Self(1 << position)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Highest first, so that removing one piece does not disturb the positions still to come.
    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let highest = rest.checked_ilog2()?;
            rest ^= 1 << highest;
            Some(highest as usize)
        })
    }

    pub fn of(self, pieces: &[Piece]) -> impl Iterator<Item = Piece> + Clone {
        self.iter().map(|position| pieces[position])
    }
}

/// Pieces that a giver hands to a taker, and pieces that it gets back.
#[derive(Debug, Clone, Copy, Default)]
pub struct Swap {
    /// The net size that goes from the giver to the taker.
    pub shift: i64,
    pub given: Positions,
    pub returned: Positions,
    /// In [`combine`], the first part that may still be added.
    next_part: usize,
}

impl Swap {
    pub fn giving(position: usize, piece: Piece) -> Self {
        Self { shift: piece.size as i64, given: Positions::only(position), ..Self::default() }
    }

    pub fn returning(position: usize, piece: Piece) -> Self {
        Self { shift: -(piece.size as i64), returned: Positions::only(position), ..Self::default() }
    }

    /// Both swaps at once. They must have no piece in common.
    pub fn and(self, other: Self) -> Self {
        Self {
            shift: self.shift + other.shift,
            given: self.given.and(other.given),
            returned: self.returned.and(other.returned),
            next_part: 0,
        }
    }
}

/// Fills `swaps` with the empty swap, each of `parts`, each two of them and so on, up to `most`.
pub fn combine(parts: &[Swap], most: usize, swaps: &mut Vec<Swap>) {
    swaps.clear();
    swaps.push(Swap::default());
    let mut next = 0;
    while let Some(&smaller) = swaps.get(next) {
        for (index, &part) in parts.iter().enumerate().skip(smaller.next_part) {
            if swaps.len() >= most {
                return;
            }
            swaps.push(Swap { next_part: index + 1, ..smaller.and(part) });
        }
        next += 1;
    }
}
