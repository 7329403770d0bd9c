//! ISO 9660 images with Joliet names. This is the only file that knows the hadris crates.

use std::fs::File;
use std::io;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use hadris_fs::{Content, DateTime, Node, SetAttr, Tree};
use hadris_iso::{IsoId, IsoLevel, IsoOptions};
use hadris_storage::BlockSize;
use hadris_storage::sync::StreamDevice;
use rayon::prelude::*;

use super::extras::{Extra, ExtraContent};
use super::job::{Effort, Job, Work};
use super::sound::{Levels, path_of};
use super::track_file::{TrackFile, Transform};
use super::{extras, old_players, sound};
use crate::export::Player;
use crate::folder::manifest::InputHash;
use crate::medium::layout::SECTOR_BYTES;
use crate::medium::{Unit, layout};
use crate::util::human;
use crate::util::text::clip;
use crate::{Disc, Error, Plan, Progress, Track};

const SECTOR: BlockSize = BlockSize::new(SECTOR_BYTES as u32).unwrap();

/// An image has so few tracks to encode that several are made side by side.
const FEW_TRACKS_PER_CORE: usize = 4;

/// Fails if the image would be larger than its medium.
pub fn job<'a>(player: Player<'a>, disc: &'a Disc, name: &str) -> Result<Job<'a>, Error> {
    let Player { plan, sound, .. } = player;
    let medium = &plan.medium;
    if medium.unit != Unit::Bytes {
        let problem = format!(
            "an ISO image is for a data disc, and this plan is for {}",
            medium.indefinite_name()
        );
        return Err(Error::impossible(problem)
            .with_advice("pack with --cd 700MB, or export --as audio or folder"));
    }
    let playlist = layout::playlist(plan.title_of(disc).as_deref(), &disc.tracks);
    let image = ImageLayout {
        plan,
        disc,
        name: name.to_owned(),
        volume: volume_name(plan, disc, name),
        playlist,
    };
    let transforms = disc
        .tracks
        .iter()
        .map(|track| Transform::needed_for(track, sound))
        .collect::<Result<Vec<_>, _>>()?;
    let made = || {
        disc.tracks
            .iter()
            .zip(&transforms)
            .filter_map(|(track, transform)| Some((track, (*transform)?)))
    };
    let scratch_bytes: u64 = made().map(|(track, transform)| transform.bytes(track)).sum();
    let bytes = match made().next() {
        None => image.checked_size(&image.tree(&vec![None; transforms.len()])?)?,
        Some(_) => disc.used.ceil() + scratch_bytes,
    };
    let effort =
        if (1..FEW_TRACKS_PER_CORE * rayon::current_num_threads()).contains(&made().count()) {
            Effort::Compute
        } else {
            Effort::Write
        };

    let levels = Levels::new(&disc.tracks, sound);
    let extras = InputHash::new(
        "dated",
        disc.tracks.iter().flat_map(Track::extra_files).map(|file| file.path.as_path()),
    );
    let settings: String = disc
        .tracks
        .iter()
        .zip(&transforms)
        .enumerate()
        .filter_map(|(index, (track, transform))| Some((*transform)?.settings(track, index, sound)))
        .collect();
    let input_hash = sound::input_hash_of(
        &format!(
            "{} {} {settings} {:?} {extras:?}",
            image.playlist, image.volume, levels.input_hash
        ),
        &disc.tracks,
    );
    let make = move |work: &Work| {
        let files: Vec<_> = transforms
            .iter()
            .enumerate()
            .map(|(index, transform)| {
                transform.map(|_| work.scratch.join(format!("track-{index}")))
            })
            .collect();
        let gains = levels.all()?;
        let warnings = disc.tracks.par_iter().enumerate().with_max_len(1).map(|(index, track)| {
            match (transforms[index], &files[index]) {
                (Some(transform), Some(file)) => {
                    TrackFile { track, index, player, gain: gains[index], file, work }
                        .make(transform)
                }
                _ => Ok(None),
            }
        });
        let warnings: Vec<_> = warnings.collect::<Result<_, _>>()?;
        image.write(&image.tree(&files)?, work)?;
        Ok(warnings.into_iter().flatten().collect())
    };
    Ok(Job { effort, ..Job::new([format!("{name}.iso")], input_hash, bytes, make) })
}

/// Capitals, digits and underscores, and no more than Joliet has room for.
fn volume_name(plan: &Plan, disc: &Disc, name: &str) -> String {
    const MAX_CHARS: usize = 16;
    let Some(title) = plan.title.as_deref().map(volume_words).filter(|title| !title.is_empty())
    else {
        return volume_words(name);
    };
    let number = if plan.discs.len() > 1 { format!("_{}", disc.number) } else { String::new() };
    format!(
        "{}{number}",
        clip(&title, MAX_CHARS.saturating_sub(number.len())).trim_end_matches('_')
    )
}

fn volume_words(text: &str) -> String {
    let text = deunicode::deunicode(text).to_ascii_uppercase().replace('\'', "");
    text.split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

struct ImageLayout<'a> {
    plan: &'a Plan,
    disc: &'a Disc,
    name: String,
    volume: String,
    playlist: String,
}

impl ImageLayout<'_> {
    fn options(&self) -> IsoOptions {
        // Level 3 allows files over 4 GB.
        IsoOptions::default()
            .with_joliet()
            .with_level(IsoLevel::L3)
            .with_id(IsoId::Volume, &self.volume)
    }

    /// `made` has the file of each track that is not copied.
    fn tree(&self, made: &[Option<PathBuf>]) -> Result<Tree, Error> {
        let tracks = &self.disc.tracks;
        let mut files = vec![(layout::playlist_name(&self.name), text_node(self.playlist.clone()))];
        if let Some(playlist) = old_players::plain_playlist(self.plan, self.disc) {
            files.push((layout::plain_playlist_name(&self.name), text_node(playlist)));
        }
        for Extra { place, file, content } in extras::of_disc(tracks)? {
            let node = match content {
                ExtraContent::Copy => file_node(&file.path)?,
                ExtraContent::Text(text) => text_node(text),
                ExtraContent::Embedded => {
                    Node::file(Content::bytes(extras::embedded_picture(file)?))
                }
            };
            files.push((place, dated(node, seconds_of(&file.path))));
        }
        for (index, place) in layout::track_paths(tracks).into_iter().enumerate() {
            let source = path_of(&tracks[index])?;
            let node = file_node(made[index].as_deref().unwrap_or(source))?;
            let seconds =
                old_players::file_seconds(self.plan, index).or_else(|| seconds_of(source));
            files.push((place, dated(node, seconds)));
        }
        let mut tree = Tree::new();
        for (place, node) in files {
            tree.insert(&place, node)
                .map_err(|error| Error::Impossible(format!("{place}: {error}")))?;
        }
        Ok(tree)
    }

    fn checked_size(&self, tree: &Tree) -> Result<u64, Error> {
        let disc = self.disc.number;
        let bytes = hadris_iso::plan(tree, &self.options())
            .map_err(|error| Error::Impossible(format!("disc {disc} cannot be laid out: {error}")))?
            .size();
        match bytes.saturating_sub(self.plan.medium.capacity().floor()) {
            0 => Ok(bytes),
            excess => {
                let (excess, medium) = (human::bytes(excess), self.plan.medium.indefinite_name());
                let problem =
                    format!("the image of disc {disc} would be {excess} too large for {medium}");
                Err(Error::impossible(problem)
                    .with_advice("pack again with --cd, which leaves space for the file system"))
            }
        }
    }

    fn write(&self, tree: &Tree, work: &Work) -> Result<(), Error> {
        let sectors = self.checked_size(tree)? / SECTOR_BYTES;
        let file = File::create(&work.files[0]).map_err(work.failed())?;
        let mut image = ImageFile { file, progress: work.progress, failure: None };
        // The device is as large as the image that was checked, so files that grew since cannot overfill it.
        let device =
            StreamDevice::with_block_count(hadris_io::StdIo::new(&mut image), SECTOR, sectors);
        let result = hadris_iso::sync::write(device, tree, &self.options());
        match (result, image.failure) {
            (Ok(_), _) => Ok(()),
            (Err(_), Some(cause)) => Err(work.failed()(cause)),
            (Err(error), None) => {
                Err(Error::in_file(work.target, format!("{error}; check the tracks with verify")))
            }
        }
    }
}

fn text_node(text: String) -> Node {
    Node::file(Content::bytes(text.into_bytes()))
}

fn file_node(source: &Path) -> Result<Node, Error> {
    File::open(source).map_err(Error::reading(source))?;
    let content = hadris_fs::host::file(source);
    content.map(Node::file).map_err(|error| Error::in_file(source, error.to_string()))
}

/// When the file was last changed, in seconds since 1970.
fn seconds_of(file: &Path) -> Option<u64> {
    Some(file.metadata().ok()?.modified().ok()?.duration_since(UNIX_EPOCH).ok()?.as_secs())
}

fn dated(node: Node, seconds_since_1970: Option<u64>) -> Node {
    /// ISO 9660 counts the years from 1900 in one byte.
    const START_OF_2155: u64 = 5_838_048_000;
    let seconds = seconds_since_1970.filter(|&seconds| seconds < START_OF_2155);
    match seconds.and_then(|seconds| DateTime::from_unix_seconds(seconds as i64).ok()) {
        Some(time) => node.with_attrs(SetAttr::default().with_modified(time)),
        None => node,
    }
}

/// The image file. It reports progress, and keeps the system's own error.
struct ImageFile<'a> {
    file: File,
    progress: &'a dyn Progress,
    failure: Option<io::Error>,
}

impl Write for ImageFile<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes).map_err(|cause| self.failure.insert(cause).kind())?;
        self.progress.advance(count as u64);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Read for ImageFile<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.file.read(bytes)
    }
}

impl Seek for ImageFile<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
