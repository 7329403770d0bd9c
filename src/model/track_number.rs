//! Track numbers that also name a side or a disc, such as `B2` and `2.1`.

/// Such a number is stored as the side times this, plus the track, and so sorts as it plays.
pub const TRACKS_PER_SIDE: u32 = 10_000;

/// Returns `None` for any other text, and for `2.0`, which is a spreadsheet's way to write 2.
pub fn on_side(text: &str) -> Option<f32> {
    let text = text.split('/').next()?.trim();
    let (side, track): (u8, u16) = match text.as_bytes() {
        [letter] if letter.is_ascii_uppercase() => (letter - b'A' + 1, 1),
        [letter, ..] if letter.is_ascii_alphabetic() => {
            let track = text[1..].trim_start_matches([' ', '-', '.']).parse().ok()?;
            (letter.to_ascii_uppercase() - b'A' + 1, track)
        }
        _ => {
            let (disc, track) = text.split_once(['.', '-'])?;
            (disc.parse().ok()?, track.parse().ok()?)
        }
    };
    let track = Some(u32::from(track)).filter(|track| (1..TRACKS_PER_SIDE).contains(track))?;
    Some((u32::from(side) * TRACKS_PER_SIDE + track) as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sides_and_discs_sort_before_their_tracks() {
        for numbers in [["A1", "a2", "A-10", "B"], ["1.2", "1.10", "2-01", "2.3/12"]] {
            assert!(numbers.map(|it| on_side(it).unwrap()).is_sorted_by(|a, b| a < b));
        }
        assert_eq!(["3", "3/12", "2.0", "Dawn"].map(on_side), [None; 4]);
    }
}
