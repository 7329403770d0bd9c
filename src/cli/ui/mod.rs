//! All that the user reads: summaries, warnings, advice and progress.

pub mod advice;
pub mod better_command;
pub mod comparison;
pub mod failure;
pub mod listing;
pub mod next;
pub mod playlist_notes;
pub mod report;
pub mod shapes;
pub mod summary;
pub mod terminal;
pub mod tips;
pub mod usage;
pub mod wrap;
