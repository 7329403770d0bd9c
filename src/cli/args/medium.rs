//! The flags that say what a disc is.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::expand;
use super::values::{self, OrAuto};
use crate::medium::conversion::Convert;
use crate::medium::{DiscFormat, Unit, stick};
use crate::{Error, Medium, Plan, Request};

#[derive(Args)]
#[command(next_help_heading = "Onto what")]
pub struct MediumFlags {
    /// 700MB (the default), 650MB or dvd; 80min for audio
    ///
    /// The names are 650MB, 700MB, dvd, dvd-dl and bd for data, and 74min and 80min for audio. Any other
    /// number of MB, GB or min is read as on a disc's label.
    #[arg(long, value_name = "NAME", value_parser = values::disc, group = "medium")]
    cd: Option<Medium>,
    /// A cassette, such as C60 or C90
    #[arg(long, value_name = "NAME", value_parser = Medium::tape, group = "medium")]
    tape: Option<Medium>,
    /// A USB stick: its size, such as 16GB, or its folder
    ///
    /// A run plans one filling. --keep plans the next, of songs that were on no earlier one.
    #[arg(long, value_name = "SIZE|DIR", group = "medium")]
    #[arg(value_hint = clap::ValueHint::DirPath, value_parser = expand::path())]
    stick: Option<PathBuf>,
    /// Any other room, with no overhead: 8GB, 45min, or a number for a table's sizes
    ///
    /// 45min makes playlists of that length. A bare number packs any table with the columns name,
    /// group and size, such as guests at tables of 8.
    #[arg(long, value_name = "AMOUNT")]
    #[arg(value_parser = values::capacity, group = "medium", hide_short_help = true)]
    capacity: Option<Medium>,
    /// mp3, for a player that knows no other format
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    #[arg(value_parser = ["mp3"], hide_possible_values = true)]
    convert: Option<String>,
    /// With --convert: the bit rate, or auto for the highest at which all fits on --discs [default: 192]
    #[arg(long, value_name = "KBPS", value_parser = values::bitrate, hide_short_help = true)]
    bitrate: Option<OrAuto<u32>>,
    /// The silence between the tracks of an audio disc or a cassette [default: 2]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, hide_short_help = true)]
    gap: Option<Duration>,
}

impl MediumFlags {
    pub fn medium(&self, keep: Option<&Plan>) -> Result<Medium, Error> {
        // A stick that was measured may have more room by now, or less.
        let stick = self.stick.clone().or_else(|| keep?.medium.mount_point());
        let named = [&self.cd, &self.tape, &self.capacity].into_iter().find_map(Option::as_ref);
        let stick =
            if named.is_none() { stick.as_deref().map(stick_from).transpose()? } else { None };
        let given = named.or(stick.as_ref());
        let medium = match (given, keep.map(|plan| &plan.medium)) {
            (Some(given), Some(kept))
                if given.name() == kept.name()
                    && given.has_same_kind(kept)
                    && given.mount_point().is_none() =>
            {
                kept.clone()
            }
            (given, kept) => given.or(kept).cloned().unwrap_or_default(),
        };
        match self.gap {
            Some(_) if !medium.has_gaps() => Err(Error::Setting(
                "only an audio disc has gaps, or a cassette; add --cd 80min or --tape C90, or \
                 drop --gap"
                    .into(),
            )),
            Some(gap) => medium.with_gap(gap.as_secs_f64()),
            None => Ok(medium),
        }
    }

    pub fn set_conversion(&self, request: &mut Request, keep: Option<&Plan>) -> Result<(), Error> {
        let kept = if request.medium.unit == Unit::Bytes {
            keep.and_then(|plan| plan.convert)
        } else {
            None
        };
        request.convert = kept.or(self.convert.as_ref().map(|_| Convert::default()));
        match (&mut request.convert, self.bitrate) {
            (None, None) => {}
            (None, Some(_)) => {
                return Err(Error::Setting("--bitrate works only with --convert mp3".into()));
            }
            _ if request.medium.disc_format() == Some(DiscFormat::Audio) => {
                return Err(Error::Setting(format!(
                    "{} is an audio CD, and holds no MP3 files; use --cd 700MB for an MP3 disc, or \
                     drop --convert",
                    request.medium.indefinite_name()
                )));
            }
            _ if request.medium.unit != Unit::Bytes => {
                return Err(Error::Setting(format!(
                    "--convert saves no room on {}, which is not measured in bytes; drop it, or \
                     use --cd 700MB",
                    request.medium.indefinite_name()
                )));
            }
            (Some(convert), Some(OrAuto::Given(kbps))) => convert.kbps = Some(kbps),
            (Some(_), bitrate) => request.chooses_bitrate = bitrate.is_some(),
        }
        Ok(())
    }
}

fn stick_from(value: &Path) -> Result<Medium, Error> {
    let text = value.to_string_lossy();
    let is_folder = value.is_dir() || text.contains(['/', '\\']);
    if is_folder && stick::label_bytes(&text).is_none() {
        Medium::stick_at(value)
    } else {
        Medium::stick(&text)
    }
}
