//! How audio files are laid out: their headers, chunks and packets. A file for each format.

pub mod ape;
pub mod asf;
pub mod bitstream;
pub mod chunks;
pub mod dsd;
pub mod flac;
pub mod formats;
pub mod gapless;
pub mod id3;
pub mod matroska;
pub mod mp2;
pub mod mp3;
pub mod mp4;
pub mod ogg;
pub mod opus;
pub mod pcm;
pub mod stream;
pub mod window;
