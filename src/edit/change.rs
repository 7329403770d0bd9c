//! One thing that an edit does, as a sentence.

#[derive(Debug, Clone, Copy)]
pub enum Verb {
    Add,
    Drop,
    Move,
    Find,
    Take,
    Set,
}

pub struct Change {
    pub verb: Verb,
    /// The sentence after its verb.
    pub rest: String,
}

impl Change {
    /// A dry run says what it would do.
    pub fn sentence(&self, is_dry_run: bool) -> String {
        let (done, planned) = match self.verb {
            Verb::Add => ("Added", "Would add"),
            Verb::Drop => ("Dropped", "Would drop"),
            Verb::Move => ("Moved", "Would move"),
            Verb::Find => ("Found", "Would use"),
            Verb::Take => ("Took", "Would take"),
            Verb::Set => ("Set", "Would set"),
        };
        format!("{} {}", if is_dry_run { planned } else { done }, self.rest)
    }
}
