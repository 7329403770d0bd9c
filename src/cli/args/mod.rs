//! The flags that several commands share, and the checks of their values.

pub mod algorithm;
pub mod cleared;
pub mod disc_list;
pub mod expand;
pub mod formats;
pub mod help;
pub mod keep;
pub mod medium;
pub mod out;
pub mod plan_path;

pub mod rules;
pub mod sound;
pub mod sources;
pub mod values;
