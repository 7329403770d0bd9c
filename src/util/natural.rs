//! The order in which people count: 2 before 10, and capitals like small letters.

use super::number_words;
use super::text::searchable;

/// Whether a name has a number, in digits or in words.
pub fn has_number(name: &str) -> bool {
    number_words::with_digits(&searchable(name)).contains(|c: char| c.is_ascii_digit())
}

/// Bytes that sort as `name` should.
pub fn key(name: &[u8]) -> Vec<u8> {
    let text = number_words::with_digits(&searchable(&String::from_utf8_lossy(name)));
    let mut key = Vec::with_capacity(text.len() + 8);
    for run in text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            key.extend([b'0', digits.len().min(255) as u8]);
            key.extend(digits);
        } else {
            key.extend(run.iter().map(|&byte| match byte {
                // A name that ends comes before one that goes on.
                b'/' | b'\\' => 0,
                b'.' => 1,
                _ => byte,
            }));
        }
    }
    key
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn names_sort_as_people_count() {
        let names = [
            "Book/1.mp3",
            "Book/1 b.mp3",
            "book/02.mp3",
            "Book/10.mp3",
            "Book 2/1.mp3",
            "Élan/1.mp3",
            "Fin/1.mp3",
        ];
        assert!(names.is_sorted_by_key(|name| key(name.as_bytes())));
        let books: [&[&str]; 4] = [
            &[
                "Prologue.mp3",
                "Chapter One.mp3",
                "Chapter Two.mp3",
                "Chapter 3.mp3",
                "Epilogue.mp3",
            ],
            &[
                "Chapter Nine",
                "Chapter Twenty",
                "Chapter Twenty-One",
                "Chapter One Hundred and Two",
            ],
            &["Part IV/a", "Part V/a", "Part IX/a", "Part X/a"],
            &["a/One.mp3", "a/Two.mp3", "a/Three.mp3", "b/Kapitel Zwei", "b/Kapitel Drei"],
        ];
        for names in books {
            assert!(names.is_sorted_by_key(|name| key(name.as_bytes())), "{names:?}");
        }
    }
}
