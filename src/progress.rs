//! How long jobs report on themselves without printing.

/// Receives news from a long job, possibly from several threads at once.
pub trait Progress: Sync {
    /// A new stage starts. `total` is its length in steps, where that is known.
    fn begin(&self, _label: &str, _total: Option<u64>) {}

    /// A new stage starts whose steps are bytes.
    fn begin_bytes(&self, label: &str, total: u64) {
        self.begin(label, Some(total));
    }

    /// The current stage did `steps` more steps.
    fn advance(&self, _steps: u64) {}

    /// An algorithm has placed a track, or found a better packing or bound. `step` says so in words.
    fn explain(&self, _step: &str) {}
}

/// The [`Progress`] that tells nobody.
#[derive(Debug, Clone, Copy, Default)]
pub struct Silent;

impl Progress for Silent {}
