//! What has become of a track since its disc was planned.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// The library has it, and the plan's path stays.
    Found,
    /// The library has its file under another path.
    Moved,
    Gone,
}
