//! The note beside a plan of which discs have been burned.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::medium::layout;
use crate::util::unfinished::Scratch;
use crate::util::{atomic, json};
use crate::{Disc, Error, Track};

const FILE_NAME: &str = "burned.json";

#[derive(Default, Serialize, Deserialize)]
struct Content {
    burned: Vec<Burned>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Burned {
    disc: usize,
    /// Of its tracks, so that another plan's disc of this number does not count.
    checksum: u32,
}

impl Burned {
    fn of(disc: &Disc) -> Self {
        let sizes = Vec::from_iter(
            disc.tracks.iter().map(Track::room).map(|room| room.map(|it| it.ceil())),
        );
        let text = format!("{}{sizes:?}", layout::playlist(None, &disc.tracks));
        Self { disc: disc.number, checksum: crc32fast::hash(text.as_bytes()) }
    }
}

pub struct Record {
    pub path: PathBuf,
    content: Content,
}

impl Record {
    /// `plan` is the plan's file or its folder.
    pub fn beside(plan: &Path) -> Result<Self, Error> {
        let path =
            if plan.is_dir() { plan.join(FILE_NAME) } else { plan.with_file_name(FILE_NAME) };
        let content = match fs::read(&path) {
            Ok(bytes) => serde_json::from_slice(&bytes).map_err(|error| {
                Error::in_file(
                    &path,
                    format!("the note of burned discs is damaged ({error}); remove it"),
                )
            })?,
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Content::default(),
            Err(cause) => return Err(Error::reading(&path)(cause)),
        };
        Ok(Self { path, content })
    }

    /// Better to know before a blank is used than after.
    pub fn check_writable(&self) -> Result<(), Error> {
        Scratch::new(atomic::folder_of(&self.path)).map(drop).map_err(Error::writing(&self.path))
    }

    pub fn has(&self, disc: &Disc) -> bool {
        self.content.burned.contains(&Burned::of(disc))
    }

    pub fn add(&mut self, disc: &Disc) -> Result<(), Error> {
        // Another run may be burning the same plan in another drive.
        *self = Self::beside(&self.path)?;
        if !self.has(disc) {
            self.content.burned.push(Burned::of(disc));
        }
        atomic::replace_durably(&self.path, |out| json::write(&self.content, out))
            .map_err(Error::writing(&self.path))
    }
}
