//! The note beside a plan of which discs have been burned.

use crate::util::{atomic, json, paths};
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::medium::layout;
use crate::model::Field;
use crate::util::unfinished::Scratch;
use crate::{Disc, Error, Plan, plan};

pub const FILE_NAME: &str = "burned.json";

#[derive(Default, Serialize, Deserialize)]
struct RecordFile {
    burned: Vec<BurnedDisc>,
    /// The discs that were written to a file in place of a blank.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tried: Vec<BurnedDisc>,
}

#[derive(Serialize, Deserialize)]
struct BurnedDisc {
    disc: usize,
    /// Only records of 0.2.0 need this; see [`names_checksum`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checksum: Option<u32>,
    /// See [`music_checksum`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    music: Option<u32>,
}

pub struct BurnRecord {
    path: PathBuf,
    content: RecordFile,
    is_for_trials: bool,
}

impl BurnRecord {
    /// The numbers of the plan's discs that were burned.
    pub fn numbers(plan: &Plan) -> Result<foldhash::HashSet<usize>, Error> {
        let record = Self::beside(plan)?;
        Ok(plan.discs.iter().filter(|disc| record.has(disc)).map(|disc| disc.number).collect())
    }

    /// A plan that is in no file has its record in the working directory.
    pub fn beside(plan: &Plan) -> Result<Self, Error> {
        let plan_file = plan.file.as_deref().unwrap_or(Path::new(plan::FILE_NAME));
        Self::in_folder(atomic::folder_of(plan_file), plan)
    }

    fn in_folder(folder: &Path, plan: &Plan) -> Result<Self, Error> {
        let mut record = Self::load(folder.join(FILE_NAME))?;
        // An archived plan shares its discs with later ones, which may have been burned since.
        if let Some(home) = plan::home_of_archive(folder) {
            merge(&mut record.content.burned, Self::load(home.join(FILE_NAME))?.content.burned);
        }
        record.upgrade_by(plan);
        // Files may have been renamed since, but the plan that was burned has been archived.
        for archive in plan::archives(folder) {
            if record.content.burned.iter().all(|burned| burned.music.is_some()) {
                break;
            }
            if let Ok(earlier) = Plan::load(archive) {
                record.upgrade_by(&earlier);
            }
        }
        Ok(record)
    }

    /// Adds what is known of the discs of `plan` to the record in `folder`, which it is about to go to.
    pub fn carry_over(plan: &Plan, folder: &Path) -> Result<(), Error> {
        let Some(file) = plan.file.as_ref().or(plan.kept_file.as_ref()) else { return Ok(()) };
        let origin = atomic::folder_of(file);
        if paths::real(origin) == paths::real(folder) {
            return Ok(());
        }
        let burned = Self::in_folder(origin, plan)?.content.burned;
        if burned.is_empty() {
            return Ok(());
        }
        let mut record = Self::load(folder.join(FILE_NAME))?;
        merge(&mut record.content.burned, burned);
        record.save()
    }

    /// How many burned discs the plan in `folder` has that `plan` lacks.
    pub fn count_left_behind(plan: &Plan, folder: &Path) -> usize {
        let earlier = folder.join(FILE_NAME).exists().then(|| Plan::load(folder));
        let Some(Ok(earlier)) = earlier else { return 0 };
        let Ok(record) = Self::beside(&earlier) else { return 0 };
        let carried: foldhash::HashSet<_> =
            plan.discs.iter().map(|disc| (disc.number, music_checksum(disc))).collect();
        let burned = earlier.discs.iter().filter(|disc| record.has(disc));
        burned.filter(|disc| !carried.contains(&(disc.number, music_checksum(disc)))).count()
    }

    fn load(path: PathBuf) -> Result<Self, Error> {
        let content = match fs::read(&path) {
            Ok(bytes) => serde_json::from_slice(&bytes).map_err(|error| {
                Error::in_file(
                    &path,
                    format!("the record of burned discs is damaged ({error}); remove it"),
                )
            })?,
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => RecordFile::default(),
            Err(cause) => return Err(Error::reading(&path)(cause)),
        };
        Ok(Self { path, content, is_for_trials: false })
    }

    /// Notes the music of each disc of `plan` that 0.2.0 has recorded.
    fn upgrade_by(&mut self, plan: &Plan) {
        for burned in self.content.burned.iter_mut().filter(|burned| burned.music.is_none()) {
            let disc = plan.discs.iter().find(|disc| disc.number == burned.disc);
            burned.music = disc
                .filter(|disc| Some(names_checksum(disc)) == burned.checksum)
                .map(music_checksum);
        }
    }

    /// Better to know before a blank is used than after.
    pub fn check_writable(&self) -> Result<(), Error> {
        Scratch::new(atomic::folder_of(&self.path)).map(drop).map_err(Error::writing(&self.path))
    }

    /// From now on, the record speaks of trials on files. Those never count as burns.
    pub fn turn_to_trials(&mut self) {
        self.is_for_trials = true;
    }

    pub fn has(&self, disc: &Disc) -> bool {
        let done = if self.is_for_trials { &self.content.tried } else { &self.content.burned };
        done.iter().any(|it| it.disc == disc.number && it.music == Some(music_checksum(disc)))
    }

    pub fn add(&mut self, disc: &Disc) -> Result<(), Error> {
        let _lock = crate::folder::DirLock::acquire(atomic::folder_of(&self.path))?;
        // Another run may be burning the same plan in another drive.
        let latest = Self::load(self.path.clone())?.content;
        merge(&mut self.content.burned, latest.burned);
        merge(&mut self.content.tried, latest.tried);
        if !self.has(disc) {
            let RecordFile { burned, tried } = &mut self.content;
            let done = if self.is_for_trials { tried } else { burned };
            done.push(BurnedDisc {
                disc: disc.number,
                checksum: None,
                music: Some(music_checksum(disc)),
            });
        }
        self.save()
    }

    fn save(&self) -> Result<(), Error> {
        atomic::replace_durably(&self.path, |out| json::write(&self.content, out))
            .map_err(Error::writing(&self.path))
    }
}

fn merge(known: &mut Vec<BurnedDisc>, others: Vec<BurnedDisc>) {
    for other in others {
        let is_same = |it: &BurnedDisc| {
            (it.disc, it.checksum) == (other.disc, other.checksum)
                && (other.music.is_none() || other.music == it.music)
        };
        if !known.iter().any(is_same) {
            known.push(other);
        }
    }
}

/// Stands for the recordings of a disc, their order and their form, wherever their files lie.
/// Records store it, so the way that it is worked out must never change.
fn music_checksum(disc: &Disc) -> u32 {
    /// A file takes more room than its bytes, and a track of an audio disc far less.
    fn is_stored_as_file(track: &crate::Track) -> bool {
        track.bytes_on_disc().is_some_and(|bytes| track.room() >= Some(bytes.into()))
    }
    let mut sum = crc32fast::Hasher::new();
    for track in &disc.tracks {
        let numbers = [
            track
                .measures
                .fingerprint
                .map(|fingerprint| fingerprint.get().into())
                .or(track.bytes()),
            track.millis(),
            track.start_sector().map(u64::from),
            track.conversion().map(|conversion| conversion.kbps.into()),
            Some(is_stored_as_file(track).into()),
        ];
        for number in numbers {
            sum.update(&number.unwrap_or(u64::MAX).to_le_bytes());
        }
        // Songs that end in silence share their fingerprint.
        for name in [track.title(), track.artist()] {
            sum.update(name.unwrap_or_default().as_bytes());
            sum.update(&[0]);
        }
    }
    sum.finalize()
}

/// What 0.2.0 knew a disc by: its own playlist, and the room of each track.
fn names_checksum(disc: &Disc) -> u32 {
    let sizes: Vec<String> = disc
        .tracks
        .iter()
        .map(|track| {
            track.room().map_or("None".to_owned(), |room| format!("Some({})", room.ceil()))
        })
        .collect();
    // It gave no file the extension of its true format, unless that was MP3.
    let mut tracks = disc.tracks.clone();
    for track in tracks.iter_mut().filter(|track| track.tags.text(Field::Format) != Some("mp3")) {
        track.tags.set_text(Field::Format, None);
    }
    crc32fast::hash(format!("{}[{}]", layout::playlist(None, &tracks), sizes.join(", ")).as_bytes())
}
