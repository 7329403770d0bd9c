//! What the files and folders of discs are called.

use crate::model::Side;
use crate::util::human;

const PREFIX: &str = "disc-";
const MIN_DIGITS: usize = 2;

/// `disc-01`, padded so that the names sort.
#[derive(Clone, Copy)]
pub struct DiscNames {
    highest: usize,
}

impl DiscNames {
    pub fn up_to(highest: usize) -> Self {
        Self { highest }
    }

    pub fn for_disc(self, number: usize) -> String {
        format!("{PREFIX}{}", human::padded(number, self.highest, MIN_DIGITS))
    }

    /// `disc-01-a` for a side of a cassette.
    pub fn for_side(self, number: usize, side: Option<Side>) -> String {
        let suffix = side.map(|side| format!("-{}", side.letter().to_ascii_lowercase()));
        self.for_disc(number) + &suffix.unwrap_or_default()
    }

    /// The disc that a name such as `disc-07.iso` or `disc-007/001.mp3` belongs to.
    pub fn number_in(name: &str) -> Option<usize> {
        let digits = name.strip_prefix(PREFIX)?.split(['.', '/', '\\', '-']).next()?;
        if digits.len() >= MIN_DIGITS { digits.parse().ok() } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_sort_and_read_back() {
        assert_eq!(DiscNames::up_to(120).for_side(7, Some(Side::B)), "disc-007-b");
        assert_eq!(
            ["disc-007-b.wav", "disc-12/a.mp3", "disc-1"].map(DiscNames::number_in),
            [Some(7), Some(12), None]
        );
    }
}
