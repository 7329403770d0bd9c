//! What is found out about a whole file, from its headers, its tags and its sound.

pub mod confirm;
pub mod duration;
pub mod info;
pub mod loudness;
pub mod pauses;
