//! Which genres are one theme under different spellings, and which themes are akin.

use crate::util::text::fold;

/// Each row is one theme, in folded spellings.
const SPELLINGS: &[&str] = &[
    "hiphop hiphoprap hiphopandrap rap raphiphop rapandhiphop",
    "randb rnb randbsoul rnbsoul soulandrandb rhythmandblues",
    "electronic electronica electronicadance danceelectronic danceandelectronic electronique elektronisch edm",
    "drumandbass drumnbass dnb dandb drumbass",
    "rockandroll rocknroll rockroll",
    "alternative alternativeandpunk alt alternativerock altrock alternrock alternatif alternativa",
    "alternativemetal altmetal",
    "metal heavymetal",
    "punk punkrock",
    "poprock popandrock rockpop rockandpop",
    "soundtrack soundtracks ost filmsoundtrack originalsoundtrack filmmusik filmscore",
    "classical classicalmusic klassik classique clasica classica",
    "world worldmusic weltmusik",
    "latin latino latina",
    "sciencefiction scifi scifiandfantasy",
];

/// Families of genres, by words in their names, with neighbours in the list nearest in sound. Each
/// has its place on a line. Narrow words come first, so that "folk metal" is metal.
const FAMILIES: &[(u32, &str)] = &[
    (
        40,
        "audiobook podcast speech spoken comedy drama tv fiction scifi horbuch horspiel voicememo",
    ),
    (21, "metal doom thrash djent grind"),
    (20, "punk hardcore emo grunge"),
    (
        12,
        "electr elektr techno house trance dance step bass dnb break triphop idm edm disco synth ambient",
    ),
    (10, "hiphop rap gangst grime"),
    (18, "rock alternat indie wave shoegaze"),
    (9, "soul funk randb rnb motown gospel"),
    (8, "reggae ska dub"),
    (7, "latin salsa bossa samba tango world afro"),
    (5, "jazz swing bebop fusion blues"),
    (15, "folk country bluegrass americana songwriter chanson celtic"),
    (16, "pop schlager easy vocal"),
    (2, "soundtrack score film game instrumental newage musical"),
    (0, "classi klassik clasica opera baroque choral symphon chamber piano"),
];
const NO_FAMILY: u32 = 30;

/// A key that all spellings of one theme share. Of several genres in one tag, the first counts.
pub(crate) fn theme_key(genre: &str) -> String {
    let first = fold(
        genre.split(['/', ',', ';', '|']).find(|part| !part.trim().is_empty()).unwrap_or(genre),
    );
    match spellings_of(&fold(genre)).or_else(|| spellings_of(&first)) {
        Some(row) => row.split(' ').next().unwrap_or_default().to_owned(),
        None => first,
    }
}

fn spellings_of(key: &str) -> Option<&'static &'static str> {
    SPELLINGS.iter().find(|row| row.split(' ').any(|spelling| spelling == key))
}

/// The closer two genres' places are, the better they go together.
pub(crate) fn place_of(genre: &str) -> u32 {
    let key = fold(genre);
    let family = FAMILIES.iter().find(|(_, words)| words.split(' ').any(|word| key.contains(word)));
    family.map_or(NO_FAMILY, |(place, _)| *place)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_share_a_theme_and_kin_lie_close() {
        assert_eq!(theme_key("Hip-Hop/Rap"), theme_key("rap"));
        assert_ne!(theme_key("Rock"), theme_key("Pop"));
        assert_eq!(place_of("Folk Metal"), place_of("Thrash"));
    }
}
