//! Items sorted into classes, with look-up in both directions.

use foldhash::HashMap;

/// A partition of the items, used for groups and for families.
///
/// Classes are numbered in order of first appearance. An item with no label gets a class of its
/// own, so that no algorithm needs a special case for it.
#[derive(Debug, Clone)]
pub(crate) struct Classes {
    class_of: Vec<u32>,
    /// Class `c` is `members[starts[c]..starts[c + 1]]`.
    starts: Vec<usize>,
    members: Vec<usize>,
}

impl Classes {
    pub fn new(labels: impl Iterator<Item = Option<u32>>) -> Self {
        let mut numbers: HashMap<u32, usize> = HashMap::default();
        let mut counts: Vec<usize> = Vec::new();
        let mut class_of = Vec::new();
        for label in labels {
            let fresh = counts.len();
            let class = label.map_or(fresh, |label| *numbers.entry(label).or_insert(fresh));
            if class == fresh {
                counts.push(0);
            }
            counts[class] += 1;
            class_of.push(class as u32);
        }

        let mut starts = vec![0];
        for (class, count) in counts.into_iter().enumerate() {
            starts.push(starts[class] + count);
        }
        let mut next_free = starts.clone();
        let mut members = vec![0; class_of.len()];
        for (item, &class) in class_of.iter().enumerate() {
            members[next_free[class as usize]] = item;
            next_free[class as usize] += 1;
        }
        Self { class_of, starts, members }
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn of(&self, item: usize) -> usize {
        self.class_of[item] as usize
    }

    /// The items of one class, in input order.
    pub fn members(&self, class: usize) -> &[usize] {
        &self.members[self.starts[class]..self.starts[class + 1]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[usize]> {
        (0..self.count()).map(|class| self.members(class))
    }

    /// The members of the largest class; of several, the earliest.
    pub fn largest(&self) -> &[usize] {
        self.iter().min_by_key(|members| std::cmp::Reverse(members.len())).unwrap_or_default()
    }
}
