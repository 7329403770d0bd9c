//! One audio file at a time: its tags, its duration, and its sound.
//!
//! Each folder imports only from those before it: `container`, `metadata`, `dsp`, `decode`,
//! `analysis`, `encode`.

pub mod analysis;
pub mod container;
pub mod decode;
pub mod dsp;
pub mod encode;
pub mod metadata;

pub use self::analysis::confirm::DAMAGE_MILLIS;
pub use self::analysis::info::{AudioInfo, Durations, FileIssue, checked_millis, fingerprint_of};
pub use self::container::formats::{
    has_audio_extension, is_lossless, looks_like_audio, may_hold_audio,
};
pub use self::dsp::Sink;
pub use self::metadata::decode_cp1252;
pub use self::metadata::fingerprint::could_be_retagged;

/// Runs every reader of tags, chapters and lengths that is our own.
#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8]) {
    metadata::fuzz(bytes);
    let _ = analysis::confirm::millis(&mut container::window::Window::of_bytes(bytes), None);
}
