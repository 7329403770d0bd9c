//! `--format` and `--relative`.

use std::path::Path;

use clap::Args;

use super::values::one_of;
use crate::output::{FORMATS, Format};
use crate::{FileOptions, PathMap};

#[derive(Args)]
pub struct Formats {
    /// m3u8 (default), m3u, pls, xspf, csv, html inserts
    ///
    /// Separate several with commas. html is one page: a report on screen, and jewel-case inserts or
    /// J-cards in print. json is the plan itself, and proof lets anyone check its lower bound.
    #[arg(hide_possible_values = true)]
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(FORMATS, |format| format.name))]
    format: Vec<&'static Format>,
    /// Use this name for playlists, folders and images, in place of "disc"
    ///
    /// Plans with different names can share a stick or a folder.
    #[arg(long, value_name = "TEXT", value_parser = name)]
    name: Option<String>,
    /// Write paths relative to the output folder
    #[arg(long)]
    pub relative: bool,
    /// In playlists, start the paths under the folder FROM with TO; may be repeated
    ///
    /// For another machine: --path-map ~/Music=/music. For MPD leave TO empty: --path-map ~/Music=
    #[arg(long, value_name = "FROM=TO", value_parser = path_map)]
    pub path_map: Vec<PathMap>,
}

fn name(text: &str) -> Result<String, crate::Error> {
    crate::plan::check_name(text).map(|()| text.to_owned())
}

fn path_map(text: &str) -> Result<PathMap, &'static str> {
    let (from, to) = text
        .split_once('=')
        .filter(|(from, to)| !from.is_empty() && !to.contains(char::is_control))
        .ok_or("give a folder, = and what takes its place, such as ~/Music=/music")?;
    // A shell leaves the ~ of --path-map=~/Music=… as it is.
    let home = Path::new(from).strip_prefix("~").ok().zip(dirs::home_dir());
    Ok(PathMap::new(home.map_or(from.into(), |(rest, home)| home.join(rest)), to))
}

impl Formats {
    pub fn are_given(&self) -> bool {
        !self.format.is_empty()
    }

    pub fn options(&self) -> FileOptions {
        let formats = self.format.iter().map(|format| format.name.to_owned()).collect();
        FileOptions {
            formats,
            name: self.name.clone(),
            path_map: self.path_map.clone(),
            relative: self.relative,
        }
    }
}
