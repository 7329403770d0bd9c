//! Numbers that are written as words, as in `Chapter Twenty-One` and `Part IV`.

/// A number is only taken for one beside such a word, or where it is a whole name. All words here
/// are in lower case and without accents.
const COUNTED: &[&str] = &[
    "chapter", "ch", "part", "pt", "book", "disc", "disk", "cd", "side", "act", "scene", "volume",
    "vol", "track", "episode", "lesson", "section", "tape", "canto", "stave", "movement",
    "kapitel", "teil", "chapitre", "partie", "capitulo", "parte", "capitolo",
];
/// Each list counts from 1.
const SMALL_NUMBERS: &[&str] = &[
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
     sixteen seventeen eighteen nineteen",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth \
     fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
    "eins zwei drei vier funf sechs sieben acht neun zehn elf zwolf dreizehn vierzehn funfzehn \
     sechzehn siebzehn achtzehn neunzehn zwanzig",
    "un deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze quinze seize",
    "uno dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince",
];
/// From 20 on.
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
/// These sort before and after all chapters.
const OPENINGS: &[&str] =
    &["opening", "dedication", "foreword", "preface", "introduction", "intro", "prologue"];
const CLOSINGS: &[&str] = &["epilogue", "afterword", "outro", "credits"];
const BEFORE_ALL: char = '\u{2}';
const AFTER_ALL: char = char::MAX;

/// A word, and what follows it up to the next one.
type Word<'a> = (&'a str, &'a str);

/// `path` is in lower case. The result is only for sorting.
pub fn with_digits(path: &str) -> String {
    let mut sorted = String::with_capacity(path.len());
    for name in path.split_inclusive(['/', '\\']) {
        let stem = name.rsplit_once('.').filter(|(_, end)| end.len() <= 4 && !end.contains(' '));
        let stem = stem.map_or(name, |(stem, _)| stem);
        push_name(&words(stem), &mut sorted);
        sorted += &name[stem.len()..];
    }
    sorted
}

/// The value of one word that counts a part, such as `two` or `ii`.
pub fn value(word: &str) -> Option<usize> {
    number_at(&[(word, "")], true).map(|(number, _)| number)
}

fn words(mut text: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    while !text.is_empty() {
        let (word, rest) =
            text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
        let (after, rest) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        words.push((word, after));
        text = rest;
    }
    words
}

fn push_name(words: &[Word], sorted: &mut String) {
    let mut at = 0;
    while let Some(&(word, after)) = words.get(at) {
        let follows_counted = at > 0 && COUNTED.contains(&words[at - 1].0);
        let is_placed = |length: usize| match words.get(at + length) {
            Some((next, _)) => follows_counted || COUNTED.contains(next),
            None => follows_counted || at == 0,
        };
        let number = (follows_counted || at == 0 || is_placed(1))
            .then(|| number_at(&words[at..], follows_counted));
        if let Some((number, length)) = number.flatten().filter(|&(_, length)| is_placed(length)) {
            at += length;
            *sorted += &format!("{number}{}", words[at - 1].1);
            continue;
        }
        if let Some(rank) = OPENINGS.iter().position(|it| *it == word) {
            sorted.extend([BEFORE_ALL, char::from(b'a' + rank as u8)]);
        } else if let Some(rank) = CLOSINGS.iter().position(|it| *it == word) {
            sorted.extend([AFTER_ALL, char::from(b'a' + rank as u8)]);
        }
        sorted.extend([word, after]);
        at += 1;
    }
}

/// The number that `words` start with, and how many of them it takes. A name such as `V` is a letter,
/// so Roman numerals count only after a word such as "part".
fn number_at(words: &[Word], may_be_roman: bool) -> Option<(usize, usize)> {
    let position = |list: &str, at: usize| {
        list.split(' ').position(|it| words.get(at).is_some_and(|word| word.0 == it))
    };
    let small = |at| SMALL_NUMBERS.iter().find_map(|list| position(list, at)).map(|it| it + 1);
    let is_joined = |at: usize| matches!(words[at].1, " " | "-" | "_");
    let below_hundred = |at| match position(TENS, at).map(|it| 20 + 10 * it) {
        Some(tens) => Some(match small(at + 1).filter(|&ones| ones < 10 && is_joined(at)) {
            Some(ones) => (tens + ones, 2),
            None => (tens, 1),
        }),
        None => Some((small(at)?, 1)),
    };
    match below_hundred(0) {
        Some((hundreds, 1)) if position("hundred", 1).is_some() => {
            let and = usize::from(position("and", 2).is_some());
            let rest = below_hundred(2 + and).map_or((0, 0), |(rest, length)| (rest, and + length));
            Some((100 * hundreds + rest.0, 2 + rest.1))
        }
        number => number.or_else(|| Some((roman(words[0].0).filter(|_| may_be_roman)?, 1))),
    }
}

/// Up to 89.
fn roman(word: &str) -> Option<usize> {
    const ONES: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    const TENS: [&str; 9] = ["", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx"];
    let mut ways = TENS.iter().enumerate().filter_map(|(tens, start)| {
        let rest = word.strip_prefix(start)?;
        Some(10 * tens + ONES.iter().position(|it| *it == rest)?)
    });
    ways.find(|&number| number > 0)
}
