//! Text files as people save them: their encodings, their limits, and the syntax that several
//! readers share.

pub mod cue_sheet;
pub mod document;
pub mod encoding;
pub mod limits;
pub mod xml;
