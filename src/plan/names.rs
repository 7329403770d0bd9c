//! What the files and folders of discs are called.

use crate::Error;
use crate::medium::layout;
use crate::model::Side;

const USUAL_STEM: &str = "disc";
const MIN_DIGITS: usize = 2;
/// With a number and an extension, such a name still fits Joliet's 64 characters.
const MAX_NAME_CHARS: usize = 48;

/// `disc-01`, padded so that the names sort; with a name `Gym-01`, or `Gym` for a single disc.
#[derive(Clone, Copy)]
pub struct DiscNames<'a> {
    name: Option<&'a str>,
    digits: usize,
    is_numbered: bool,
}

impl<'a> DiscNames<'a> {
    /// `digits` are those of an earlier plan, if its names must stay.
    pub fn new(highest: usize, digits: Option<usize>) -> Self {
        let digits = digits.unwrap_or(highest.to_string().len()).clamp(MIN_DIGITS, 20);
        Self { name: None, digits, is_numbered: true }
    }

    /// For so many `discs` that are written together.
    pub fn with_name<'n>(self, name: Option<&'n str>, discs: usize) -> DiscNames<'n> {
        // A stored plan may have been edited, and its name must not lead out of the folder.
        let name = name.filter(|name| check_name(name).is_ok());
        DiscNames { name, digits: self.digits, is_numbered: name.is_none() || discs != 1 }
    }

    pub fn name(self) -> Option<&'a str> {
        self.name
    }

    pub fn digits(self) -> usize {
        self.digits
    }

    pub fn for_disc(self, number: usize) -> String {
        let stem = self.name.unwrap_or(USUAL_STEM);
        if self.is_numbered {
            format!("{stem}-{number:0width$}", width = self.digits)
        } else {
            stem.to_owned()
        }
    }

    /// `disc-01-a` for a side of a cassette.
    pub fn for_side(self, number: usize, side: Option<Side>) -> String {
        let suffix = side.map(|side| format!("-{}", side.letter().to_ascii_lowercase()));
        self.for_disc(number) + &suffix.unwrap_or_default()
    }

    /// The disc that a file such as `disc-07.iso` or `disc-007/001.mp3` belongs to.
    pub fn number_in(self, file: &str) -> Option<usize> {
        let digits =
            self.after_stem(file)?.strip_prefix('-')?.split(['.', '/', '\\', '-']).next()?;
        if digits.len() >= MIN_DIGITS { digits.parse().ok() } else { None }
    }

    /// Whether the file is named as that of a single disc would be: `Gym.iso`, `Gym-a.wav` or `Gym/…`.
    pub fn is_unnumbered(self, file: &str) -> bool {
        let rest = self.after_stem(file).filter(|_| self.name.is_some());
        rest.is_some_and(|rest| {
            rest.is_empty() || [".", "/", "-a.", "-b."].iter().any(|it| rest.starts_with(it))
        })
    }

    /// Whether this export calls its one disc by the name alone.
    pub fn is_single(self) -> bool {
        !self.is_numbered
    }

    /// Letter case does not count, as on FAT.
    fn after_stem(self, file: &str) -> Option<&str> {
        let stem = self.name.unwrap_or(USUAL_STEM);
        let (start, rest) = file.split_at_checked(stem.len())?;
        (start.to_lowercase() == stem.to_lowercase()).then_some(rest)
    }
}

/// A name must do for a file and a folder on every drive.
pub fn check_name(name: &str) -> Result<(), Error> {
    let is_legal = layout::folder_name(name, MAX_NAME_CHARS) == crate::util::text::composed(name);
    if is_legal && !name.starts_with('-') && !name.eq_ignore_ascii_case("previous") {
        return Ok(());
    }
    Err(Error::Setting(format!(
        "{name:?} cannot be the name of a file on every drive; use up to {MAX_NAME_CHARS} letters, digits, spaces and hyphens, and no reserved name such as CON or previous"
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_sort_and_read_back() {
        let names = DiscNames::new(120, None);
        assert_eq!(names.for_side(7, Some(Side::B)), "disc-007-b");
        assert_eq!(
            ["disc-007-b.wav", "disc-12/a.mp3", "disc-1"].map(|it| names.number_in(it)),
            [Some(7), Some(12), None]
        );
        assert_eq!(
            [7, 120].map(|it| DiscNames::new(120, Some(2)).for_disc(it)),
            ["disc-07", "disc-120"]
        );
    }

    #[test]
    fn a_single_disc_has_its_name_alone() {
        assert_eq!(
            [1, 2].map(|discs| DiscNames::new(9, None).with_name(Some("Gym"), discs).for_disc(9)),
            ["Gym", "Gym-09"]
        );
    }

    #[test]
    fn a_name_that_some_drive_would_refuse_is_refused() {
        for name in ["", "a/b", "a\\b", "..", "nul", "Gym.", "-x", "What?", "Previous"] {
            assert!(check_name(name).is_err(), "{name}");
        }
        assert!(check_name("Été 2024").is_ok());
    }
}
