//! Orders bins of albums so that the parts of a large one follow each other.

use std::ops::Range;

use foldhash::HashSet;

use super::draft::Draft;
use super::parts::Part;

/// The bins hold parts by their positions among all parts of `albums`. Returns false if two albums
/// need two bins in opposite orders.
pub fn sort(bins: &mut Vec<Draft>, albums: &[Vec<Part>], sides: usize) -> bool {
    let mut chains: Vec<Range<usize>> = Vec::new();
    for parts in albums {
        let start = chains.last().map_or(0, |chain| chain.end);
        chains.push(start..start + parts.len());
    }
    let mut bin_of = vec![usize::MAX; chains.last().map_or(0, |chain| chain.end)];
    if bins.iter().all(|bin| bin.theme.is_none()) {
        bins.sort_by_key(|bin| bin.sides[0].iter().min().copied());
    }
    for (index, bin) in bins.iter().enumerate() {
        bin.sides[0].iter().for_each(|&part| bin_of[part] = index);
    }
    chains.retain(|chain| chain.len() > 1);
    let chains: Vec<&[usize]> = chains.into_iter().map(|chain| &bin_of[chain]).collect();
    let order =
        if sides == 2 { for_sides(bins.len(), chains) } else { for_discs(bins.len(), &chains) };
    if order.len() < bins.len() {
        return false;
    }
    let mut unsorted: Vec<Option<Draft>> = bins.drain(..).map(Some).collect();
    bins.extend(order.into_iter().filter_map(|bin| unsorted[bin].take()));
    true
}

/// A part that continues an album opens its bin, and one that is continued closes it.
pub fn join_parts_across_bins(bins: &mut [Draft], albums: &[Vec<Part>]) {
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    enum Position {
        Start,
        Anywhere,
        End,
    }
    let mut positions = Vec::new();
    for parts in albums {
        positions.push(if parts.len() == 1 { Position::Anywhere } else { Position::End });
        positions.extend(parts[1..].iter().map(|_| Position::Start));
    }
    for bin in bins {
        bin.sides[0].sort_by_key(|&part| positions[part]);
    }
}

/// A topological order (Kahn, 1962), in which a bin comes as soon as it may. It is cut short by a circle.
fn for_discs(count: usize, chains: &[&[usize]]) -> Vec<usize> {
    let mut waits_for = vec![0; count];
    let mut followers = vec![Vec::new(); count];
    for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
        followers[pair[0]].push(pair[1]);
        waits_for[pair[1]] += 1;
    }
    let mut ready: Vec<usize> = (0..count).rev().filter(|&bin| waits_for[bin] == 0).collect();
    let mut order = Vec::new();
    while let Some(bin) = ready.pop() {
        order.push(bin);
        for &next in &followers[bin] {
            waits_for[next] -= 1;
            ready.extend((waits_for[next] == 0).then_some(next));
        }
    }
    order
}

/// No side is in two chains. Those of an even length come first, so that each starts on side A.
fn for_sides(count: usize, mut chains: Vec<&[usize]>) -> Vec<usize> {
    chains.sort_by_key(|chain| chain.len() % 2);
    let mut order = chains.concat();
    let chained: HashSet<usize> = order.iter().copied().collect();
    order.extend((0..count).filter(|bin| !chained.contains(bin)));
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn parts_follow_each_other_unless_they_form_a_circle() {
        assert_eq!(for_discs(4, &[&[2, 0], &[1, 3]]), [1, 3, 2, 0]);
        assert_eq!(for_discs(3, &[&[0, 1], &[1, 0]]), [2]);
        assert_eq!(for_sides(6, vec![&[5, 1, 2], &[4, 3]]), [4, 3, 5, 1, 2, 0]);
    }
}
