//! Sticks and cards, by the size on their label or by the room that they have now.

use std::path::{Path, PathBuf};

use super::{Kind, Medium, Unit};
use crate::folder::manifest::Manifest;
use crate::model::units;
use crate::model::units::Scale;
use crate::util::paths;
use crate::{Amount, Error};

/// Makers keep some of the labelled size for themselves, and the file system takes some more.
const USABLE_PERCENT: u64 = 93;
/// Sticks come with FAT up to this size, and with exFAT and larger clusters above it.
const LARGEST_FAT: u64 = 32_000_000_000;
const FAT_CLUSTER: u64 = 32 << 10;
const EXFAT_CLUSTER: u64 = 128 << 10;
/// Some network and phone file systems report a cluster that no drive has.
const CLUSTERS: std::ops::RangeInclusive<u64> = 512..=32 << 20;

impl Medium {
    /// A stick of the size on its label, such as `16GB`.
    pub fn stick(size: &str) -> Result<Self, Error> {
        let bytes = label_bytes(size).ok_or_else(|| {
            Error::Setting(format!(
                "{size:?} is neither a size such as 16GB, nor the folder of a stick that is \
                 plugged in"
            ))
        })?;
        let cluster = if bytes <= LARGEST_FAT { FAT_CLUSTER } else { EXFAT_CLUSTER };
        Self::stick_of(size.trim().to_owned(), bytes / 100 * USABLE_PERCENT, cluster).with_room()
    }

    /// The stick at `folder`, with its free space and that of the songs which an export replaces.
    pub fn stick_at(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::measure_stick(folder.as_ref(), None)
    }

    /// A measured stick as it is now, for a plan of this `name`. Any other medium stays as it is.
    pub(crate) fn measured_again(self, name: Option<&str>) -> Result<Self, Error> {
        match self.mount_point() {
            Some(folder) => {
                self.require_drive_for(&folder)?;
                Self::measure_stick(&folder, name)?.with_room()
            }
            None => Ok(self),
        }
    }

    /// Fails if `folder` is on this stick, and the stick is not plugged in. Its songs would fill
    /// the drive that holds its empty mount point.
    pub(crate) fn require_drive_for(&self, folder: &Path) -> Result<(), Error> {
        match &self.drive {
            Some(drive) if paths::real(folder).starts_with(drive) && !is_mount_point(drive) => {
                Err(Error::in_file(drive, "the stick that was mounted here is not plugged in")
                    .with_advice("plug it in, and run the command again"))
            }
            _ => Ok(()),
        }
    }

    fn measure_stick(folder: &Path, name: Option<&str>) -> Result<Self, Error> {
        let folder = paths::canonical(folder).map_err(Error::reading(folder))?;
        let space = fs4::statvfs(&folder).map_err(Error::reading(&folder))?;
        if space.total_space() == 0 {
            return Err(Error::in_file(
                &folder,
                "this drive does not tell its free space; give its size, such as 16GB",
            ));
        }
        let cluster = plausible_cluster(Some(space.allocation_granularity()));
        let manifest = Manifest::open(&folder);
        let earlier_files =
            manifest.files().filter(|file| file.is_in_disc_folder() && file.is_owned_by(name));
        let replaced: u64 = earlier_files.map(|file| file.bytes.next_multiple_of(cluster)).sum();
        let bytes = space.available_space().saturating_add(replaced);
        let drive = folder.ancestors().find(|place| is_mount_point(place)).map(Path::to_owned);
        Ok(Self { drive, ..Self::stick_of(paths::to_text(&folder).into_owned(), bytes, cluster) })
    }

    fn stick_of(name: String, bytes: u64, cluster: u64) -> Self {
        let capacity = (bytes - bytes % cluster).into();
        Self { name, kind: Kind::Stick { cluster }, unit: Unit::Bytes, capacity, drive: None }
    }

    fn with_room(self) -> Result<Self, Error> {
        if self.room() < (2 * self.playlist_size()).into() {
            return Err(Error::Impossible(format!(
                "{} has no space for a track",
                self.indefinite_name()
            )));
        }
        Ok(self)
    }

    /// Where the stick was when it was measured.
    pub(crate) fn mount_point(&self) -> Option<PathBuf> {
        (self.is_refilled() && label_bytes(&self.name).is_none())
            .then(|| paths::from_text(&self.name))
    }

    pub(crate) fn with_capacity(self, capacity: Amount) -> Self {
        Self { capacity, ..self }
    }

    /// What one more playlist file takes, beside its lines.
    pub(crate) fn playlist_size(&self) -> u64 {
        if let Kind::Stick { cluster } = self.kind { cluster } else { 0 }
    }

    /// The size of the largest file, where the file system has such a limit.
    pub(crate) fn max_file_bytes(&self) -> Option<u64> {
        let is_fat = match self.mount_point() {
            Some(folder) => is_on_fat(&folder),
            None => self.is_refilled() && label_bytes(&self.name) <= Some(LARGEST_FAT),
        };
        is_fat.then_some(u32::MAX.into())
    }
}

#[cfg(unix)]
fn is_mount_point(folder: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    let device = |folder: &Path| Some(folder.metadata().ok()?.dev());
    device(folder)
        .zip(folder.parent().and_then(device))
        .is_some_and(|(own, parents)| own != parents)
}

/// On Windows a stick has a drive letter, which goes with it.
#[cfg(not(unix))]
fn is_mount_point(_: &Path) -> bool {
    false
}

#[cfg(target_os = "linux")]
fn is_on_fat(folder: &Path) -> bool {
    const MSDOS_SUPER_MAGIC: rustix::fs::FsWord = 0x4d44;
    rustix::fs::statfs(folder).is_ok_and(|drive| drive.f_type == MSDOS_SUPER_MAGIC)
}

/// Other systems are not asked, and the drive's size decides as its label would.
#[cfg(not(target_os = "linux"))]
fn is_on_fat(folder: &Path) -> bool {
    fs4::total_space(folder).is_ok_and(|bytes| bytes <= LARGEST_FAT)
}

pub(super) fn plausible_cluster(bytes: Option<u64>) -> u64 {
    bytes.unwrap_or(FAT_CLUSTER).clamp(*CLUSTERS.start(), *CLUSTERS.end())
}

pub fn label_bytes(size: &str) -> Option<u64> {
    let (number, unit) = units::split_unit(size);
    let Scale::Bytes(scale) = Scale::named(unit).or_else(|| Scale::of_letter(unit))? else {
        return None;
    };
    Some(Amount::parse(number)?.times(scale)?.floor())
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn a_label_counts_at_93_percent_in_whole_clusters() {
        for (size, clusters, cluster) in
            [("20MB", 567, 32 << 10), ("32 gb", 908_203, 32 << 10), ("64G", 454_101, 128 << 10)]
        {
            let stick = Medium::stick(size).unwrap();
            assert_eq!(
                (stick.capacity(), stick.kind),
                ((clusters * cluster).into(), Kind::Stick { cluster })
            );
        }
        assert!(Medium::stick("16").is_err() && Medium::stick("45min").is_err());
    }
}
