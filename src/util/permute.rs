//! Reordering without a second copy.

/// Moves each item to the position that `targets` has for it.
pub fn permute<T>(items: &mut [T], mut targets: Vec<usize>) {
    for index in 0..items.len() {
        while targets[index] != index {
            let target = targets[index];
            items.swap(index, target);
            targets.swap(index, target);
        }
    }
}

/// A stable sort by keys that were worked out beforehand, one for each item.
pub fn sort_by_keys<T>(items: &mut [T], keys: &[impl Ord]) {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|&index| &keys[index]);
    let mut targets = vec![0; items.len()];
    for (target, index) in order.into_iter().enumerate() {
        targets[index] = target;
    }
    permute(items, targets);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_with_equal_keys_keep_their_order() {
        let mut items = ['a', 'b', 'c', 'd'];
        sort_by_keys(&mut items, &[2, 0, 2, 1]);
        assert_eq!(items, ['b', 'd', 'a', 'c']);
    }
}
