//! Playlists and reports: a file for each format, each writing to an [`io::Write`].

pub mod beside;
pub mod csv;
mod html;
mod locations;
mod m3u;
pub(crate) mod plan_folder;
mod playlist;
mod pls;
pub mod save;
mod xspf;

use crate::folder::require_harmless;
use crate::util::{atomic, json, paths};
use std::io;
use std::io::Write;
use std::path::Path;

pub use self::locations::{Locations, idle_maps};
use self::playlist::Playlist;
use crate::model::Side;
use crate::plan::{DiscNames, select};
use crate::verify::Proof;
use crate::{Disc, Error, FileOptions, Plan};

/// A kind of file that a plan can be written as.
pub struct Format {
    /// What `--format` takes, and the extension.
    pub name: &'static str,
    /// How every file of this format that mixtape writes begins.
    opening: &'static str,
    writer: Writer,
}

enum Writer {
    /// A playlist for each disc, or each side of a cassette, which needs the tracks' paths.
    OfDisc(fn(&Playlist, &Locations, &mut dyn Write) -> io::Result<()>),
    /// One file for the whole plan.
    OfPlan(fn(&Plan, &[&Disc], &Locations, &mut dyn Write) -> io::Result<()>),
    /// The proof of the plan's lower bound, which takes a search to find.
    Proof,
}

/// Every format. `--format` follows this list.
pub static FORMATS: &[&Format] = &[&M3U8, &M3U, &PLS, &XSPF, &CSV, &HTML, &JSON, &PROOF];

pub static M3U8: Format =
    Format { name: "m3u8", opening: m3u::OPENING, writer: Writer::OfDisc(m3u::write) };
static M3U: Format =
    Format { name: "m3u", opening: m3u::OPENING, writer: Writer::OfDisc(m3u::write) };
static PLS: Format =
    Format { name: "pls", opening: pls::OPENING, writer: Writer::OfDisc(pls::write) };
static XSPF: Format =
    Format { name: "xspf", opening: xspf::OPENING, writer: Writer::OfDisc(xspf::write) };
pub static CSV: Format =
    Format { name: "csv", opening: csv::OPENING, writer: Writer::OfPlan(csv::write_plan) };
static HTML: Format =
    Format { name: "html", opening: html::OPENING, writer: Writer::OfPlan(html::write) };
pub static JSON: Format = Format {
    name: "json",
    opening: "",
    writer: Writer::OfPlan(|plan, _, _, out| plan.write_json(out)),
};

pub static PROOF: Format =
    Format { name: "proof", opening: "{\n  \"disc_weight\"", writer: Writer::Proof };

/// One file that is yet to be written.
pub struct Output<'a> {
    pub name: String,
    pub write: WriteFn<'a>,
    /// What the user should know about the file.
    pub note: Option<String>,
}

type WriteFn<'a> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + Sync + 'a>;

impl Format {
    pub fn needs_paths(&self) -> bool {
        matches!(self.writer, Writer::OfDisc(_))
    }

    /// The files of this format for some `discs` of a plan.
    pub fn outputs<'a>(
        &self,
        plan: &'a Plan,
        discs: &'a [&'a Disc],
        locations: &'a Locations,
        names: DiscNames,
    ) -> Result<Vec<Output<'a>>, Error> {
        Ok(match self.writer {
            Writer::OfPlan(write) => {
                let write = Box::new(move |out: &mut dyn Write| write(plan, discs, locations, out));
                vec![Output { name: self.file_name(names, 0, None), write, note: None }]
            }
            Writer::Proof => {
                let proof = Proof::find(plan)?;
                let note = proof.note(plan);
                let write = Box::new(move |out: &mut dyn Write| json::write(&proof, out));
                vec![Output { name: self.file_name(names, 0, None), write, note }]
            }
            Writer::OfDisc(_)
                if discs
                    .iter()
                    .flat_map(|disc| &disc.tracks)
                    .all(|track| track.path().is_none()) =>
            {
                let problem = format!(
                    "{} playlists need each track's path, and these tracks have none",
                    self.name
                );
                return Err(
                    Error::impossible(problem).with_advice("use --format csv, html or json")
                );
            }
            Writer::OfDisc(write) => {
                let sides =
                    discs.iter().flat_map(|&disc| disc.sides().map(move |side| (disc, side)));
                sides
                    .map(|(disc, (side, tracks))| Output {
                        name: self.file_name(names, disc.number, side),
                        note: None,
                        write: Box::new(move |out| {
                            write(&Playlist::new(plan, disc, side, tracks), locations, out)
                        }),
                    })
                    .collect()
            }
        })
    }

    /// Writes all of `discs` as one file, even where that is a playlist of several sides.
    pub fn write_as_one(
        &self,
        plan: &Plan,
        discs: &[&Disc],
        locations: &Locations,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self.writer {
            Writer::OfPlan(write) => write(plan, discs, locations, out),
            Writer::Proof => json::write(&Proof::find(plan).map_err(io::Error::other)?, out),
            Writer::OfDisc(write) => discs.iter().try_for_each(|disc| {
                write(&Playlist::new(plan, disc, None, &disc.tracks), locations, out)
            }),
        }
    }

    fn file_name(&self, names: DiscNames, disc: usize, side: Option<Side>) -> String {
        match self.writer {
            Writer::OfDisc(_) => format!("{}.{}", names.for_side(disc, side), self.name),
            Writer::OfPlan(_) => format!("plan.{}", self.name),
            Writer::Proof => Proof::FILE_NAME.to_owned(),
        }
    }
}

/// The files of these formats and the plan's own, and what a summary calls those of each format.
pub fn files_of<'a>(
    plan: &'a Plan,
    discs: &'a [&'a Disc],
    formats: &[&Format],
    locations: &'a Locations,
) -> Result<(Vec<Output<'a>>, Vec<String>), Error> {
    let mut outputs = Vec::new();
    let mut names = Vec::new();
    for format in formats.iter().copied().filter(|format| format.name != JSON.name).chain([&JSON]) {
        let files = format.outputs(plan, discs, locations, plan.disc_names())?;
        names.push(match &files[..] {
            [first, .., last] => format!("{} to {}", first.name, last.name),
            _ => files.iter().map(|file| file.name.as_str()).collect(),
        });
        outputs.extend(files);
    }
    Ok((outputs, names))
}

/// Tracks with no paths get a table.
pub fn default_format(plan: &Plan) -> &'static Format {
    if plan.tracks().any(|track| track.path().is_some()) { &M3U8 } else { &CSV }
}

/// The formats that `files` name, each once.
pub fn formats_for(plan: &Plan, files: &FileOptions) -> Result<Vec<&'static Format>, Error> {
    if let Some(unknown) = files.formats.iter().find(|name| !has(FORMATS, name)) {
        return Err(Error::Setting(format!("{unknown:?} is not a format that mixtape writes")));
    }
    if files.formats.is_empty() {
        return Ok(vec![default_format(plan)]);
    }
    Ok(FORMATS
        .iter()
        .copied()
        .filter(|format| files.formats.iter().any(|it| it == format.name))
        .collect())
}

pub fn has(formats: &[&Format], name: &str) -> bool {
    formats.iter().any(|format| format.name == name)
}

/// Writes one playlist or report to a stream. `discs` are numbers, as in
/// [`ExportOptions`](crate::ExportOptions).
pub fn write_playlist(
    plan: &Plan,
    discs: &[usize],
    files: &FileOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    out.write_all(&one_file(plan, discs, files, Path::new("."))?)
        .map_err(Error::writing(Path::new("the playlist")))
}

/// Replaces the file at `path` with one playlist, and touches nothing else.
pub fn save_playlist(
    plan: &Plan,
    discs: &[usize],
    files: &FileOptions,
    path: &Path,
) -> Result<(), Error> {
    let folder = atomic::folder_of(path);
    let text = one_file(plan, discs, files, folder)?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    require_harmless(folder, [&*name], &plan.source_files())?;
    std::fs::create_dir_all(folder)
        .and_then(|()| atomic::replace(path, |out| out.write_all(&text)))
        .map_err(Error::writing(path))
}

/// Relative paths start from `folder`.
fn one_file(
    plan: &Plan,
    discs: &[usize],
    files: &FileOptions,
    folder: &Path,
) -> Result<Vec<u8>, Error> {
    let discs = select(plan, discs)?;
    let files = &files.for_playlists_of(plan);
    let [format] = formats_for(plan, files)?[..] else {
        return Err(Error::conflict(
            "standard output takes one file, and so one format",
            "with --out -, give one --format",
        ));
    };
    if format.needs_paths() && discs.len() > 1 {
        return Err(Error::conflict(
            "a playlist holds one disc, and there are several",
            "choose one with --disc, or give --out a folder",
        ));
    }
    let locations = Locations::new(folder, files);
    format.outputs(plan, &discs, &locations, plan.disc_names())?;
    let mut text = Vec::new();
    format.write_as_one(plan, &discs, &locations, &mut text).map_err(Error::writing(folder))?;
    Ok(text)
}

/// The format of playlists that `path` ends in.
pub fn playlist_format_of(path: &Path) -> Option<&'static Format> {
    FORMATS
        .iter()
        .copied()
        .find(|format| format.needs_paths() && format.name == paths::extension(path))
}

impl FileOptions {
    /// What is not set here is as in the playlists that were saved with `plan`.
    pub(crate) fn for_playlists_of(&self, plan: &Plan) -> Self {
        let is_playlist =
            |name: &&String| FORMATS.iter().any(|it| it.name == *name && it.needs_paths());
        let formats = plan.files.formats.iter().find(is_playlist).cloned().into_iter().collect();
        self.clone().or(&Self { formats, ..plan.files.clone() })
    }
}
