//! One bin of the working state, and the pieces in it.

use foldhash::HashMap;

use crate::packing::Instance;

/// Up to this many pieces, reading them all is quicker than keeping a tally.
const SHORT_BIN: usize = 96;

/// An item with all that a move needs to know of it, so that reading a bin touches one allocation.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub size: u64,
    item: u32,
    group: u32,
    family: u32,
}

impl Piece {
    pub fn new(instance: &Instance, item: usize) -> Self {
        Self {
            size: instance.size(item),
            item: item as u32,
            group: instance.groups().of(item) as u32,
            family: instance.families().of(item) as u32,
        }
    }

    pub fn item(self) -> usize {
        self.item as usize
    }

    pub fn group(self) -> usize {
        self.group as usize
    }

    pub fn family(self) -> usize {
        self.family as usize
    }
}

/// The two ways in which pieces belong together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class {
    Group(usize),
    Family(usize),
}

impl Class {
    fn both(piece: Piece) -> [Self; 2] {
        [Self::Group(piece.group()), Self::Family(piece.family())]
    }
}

pub struct Bin {
    pub is_pool: bool,
    load: u64,
    pieces: Vec<Piece>,
    /// How many pieces of each class a long bin has.
    tally: Option<Box<HashMap<Class, usize>>>,
}

impl Bin {
    pub fn new(expected_pieces: usize) -> Self {
        Self { is_pool: false, load: 0, pieces: Vec::with_capacity(expected_pieces), tally: None }
    }

    pub fn load(&self) -> u64 {
        self.load
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// For reordering only.
    pub fn pieces_mut(&mut self) -> &mut [Piece] {
        &mut self.pieces
    }

    pub fn push(&mut self, piece: Piece) {
        self.load += piece.size;
        self.pieces.push(piece);
        let (tally, uncounted) = match &mut self.tally {
            Some(tally) => (tally, std::slice::from_ref(&piece)),
            None if self.pieces.len() <= SHORT_BIN => return,
            none => (none.insert(Box::default()), &self.pieces[..]),
        };
        for class in uncounted.iter().copied().flat_map(Class::both) {
            *tally.entry(class).or_default() += 1;
        }
    }

    /// The last piece takes the place of the one that is removed.
    pub fn remove(&mut self, position: usize) -> Piece {
        let piece = self.pieces.swap_remove(position);
        self.load -= piece.size;
        if let Some(tally) = &mut self.tally {
            for class in Class::both(piece) {
                *tally.entry(class).or_default() -= 1;
            }
        }
        piece
    }

    #[inline]
    pub fn count(&self, class: Class) -> usize {
        let pieces = self.pieces.iter();
        match (&self.tally, class) {
            (Some(tally), _) => tally.get(&class).copied().unwrap_or(0),
            (None, Class::Group(group)) => pieces.filter(|piece| piece.group() == group).count(),
            (None, Class::Family(family)) => {
                pieces.filter(|piece| piece.family() == family).count()
            }
        }
    }
}
