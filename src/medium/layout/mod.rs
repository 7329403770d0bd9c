//! Where each file of a data disc goes, and what that costs. The planner and the exports both
//! take their names from here, so the room that is planned is the room that is needed.

mod albums;
pub mod fat;
pub mod iso;
mod names;
mod places;
mod playlist;

pub use self::albums::artist_and_title;
pub use self::iso::SECTOR_BYTES;
pub use self::names::folder_name;
pub use self::places::{companion_path, cover_paths, track_paths};
pub use self::playlist::{
    extinf, max_plain_entry_bytes, plain_playlist, plain_playlist_name, playlist, playlist_head,
    playlist_name, source_playlists,
};
