//! The flags that several commands share, and the checks of their values.

pub mod disc_list;
pub mod expand;
pub mod formats;
pub mod medium;
pub mod plan_path;
pub mod rare;
pub mod repeat;
pub mod rules;
pub mod sound;
pub mod sources;
pub mod values;
