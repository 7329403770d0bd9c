//! The ways to split tracks over discs.

/// How tracks may be distributed over the discs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrangement {
    /// Any track may go onto any disc.
    #[default]
    Mixed,
    /// Each album stays on one disc, in track order.
    WholeAlbums,
    /// The discs, one after another, have the order of the sources.
    InOrder,
    /// In order, and no disc ends in the middle of an album that could stay whole.
    WholeAlbumsInOrder,
}

impl Arrangement {
    pub(crate) fn keeping(order: bool, albums: bool) -> Self {
        match (order, albums) {
            (false, false) => Self::Mixed,
            (false, true) => Self::WholeAlbums,
            (true, false) => Self::InOrder,
            (true, true) => Self::WholeAlbumsInOrder,
        }
    }

    pub(crate) fn keeps_order(self) -> bool {
        matches!(self, Self::InOrder | Self::WholeAlbumsInOrder)
    }

    pub(crate) fn keeps_albums(self) -> bool {
        matches!(self, Self::WholeAlbums | Self::WholeAlbumsInOrder)
    }

    pub(crate) fn combined_with(self, other: Self) -> Self {
        Self::keeping(
            self.keeps_order() || other.keeps_order(),
            self.keeps_albums() || other.keeps_albums(),
        )
    }
}
