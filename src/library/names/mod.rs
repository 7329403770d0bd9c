//! The one reader of a song's title, its artists and its album. Album detection, the search for
//! copies and `--match` all go by it, and each draws its own conclusions.

mod album;
mod artist;
mod title;

use regex::Regex;

pub use self::album::{
    album_folders, album_key, edition, is_common_title, key_of_all_editions, plain_title,
    without_disc,
};
pub use self::artist::{Credit, VARIOUS, VARIOUS_NAME, artist_key, lead_artist_key};
pub use self::title::{Album, Lyrics, Title};

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the patterns of this folder are valid")
}
