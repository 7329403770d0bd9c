//! A lower bound in a form that anyone can check.

/// The claim that no bin within the limits weighs more than `bin`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Weights {
    /// For each item.
    pub items: Vec<u64>,
    pub bin: u64,
}

impl Weights {
    /// Every reader of JSON keeps a number below this exact.
    pub const LIMIT: u64 = 1 << 53;

    /// Rounding every weight down keeps the claim true.
    pub fn below_limit(mut self) -> Self {
        while self.bin >= Self::LIMIT {
            self.bin /= 2;
            self.items.iter_mut().for_each(|weight| *weight /= 2);
        }
        self
    }
    /// The number of bins that the total weight needs.
    pub fn bound(&self) -> usize {
        let total: u128 = self.items.iter().copied().map(u128::from).sum();
        total.div_ceil(self.bin.max(1).into()).try_into().unwrap_or(usize::MAX)
    }
}
