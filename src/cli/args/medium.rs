//! The flags that say what a disc is.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::{expand, values};
use crate::medium::stick;
use crate::{Bitrate, Error, Medium, PackOptions};

#[derive(Args)]
#[command(next_help_heading = "What to fill")]
pub struct MediumFlags {
    /// 700MB (default), 650MB, dvd; audio CD: 80min
    ///
    /// The names are 650MB, 700MB, dvd, dvd-dl and bd for data, and 74min and 80min for audio. Any other
    /// number of MB, GB or min is read as on a disc's label.
    #[arg(long, value_name = "NAME", value_parser = values::disc, group = "medium")]
    cd: Option<Medium>,
    /// A cassette, such as C60 or C90
    #[arg(long, value_name = "NAME", value_parser = Medium::tape, group = "medium")]
    tape: Option<Medium>,
    /// A USB stick: a size such as 16GB, or its folder
    ///
    /// Picks as many songs as fit. With --keep, songs that have not been on the stick come first.
    #[arg(long, value_name = "SIZE|DIR", group = "medium")]
    #[arg(value_hint = clap::ValueHint::DirPath, value_parser = expand::path())]
    stick: Option<PathBuf>,
    /// A playlist's length such as 60min, or any size
    ///
    /// No space is set aside for gaps or file names. A bare number packs any table with the columns
    /// name, group and size, such as guests at tables of 8.
    #[arg(long, value_name = "AMOUNT")]
    #[arg(value_parser = values::capacity, group = "medium")]
    capacity: Option<Medium>,
    /// mp3, for a player that knows no other format
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    #[arg(value_parser = ["mp3"], hide_possible_values = true)]
    convert: Option<String>,
    /// The bit rate for --convert, or auto for the highest at which everything fits on --discs [default: 192]
    #[arg(long, value_name = "KBPS", value_parser = values::bitrate)]
    bitrate: Option<Bitrate>,
    /// The silence between tracks on an audio CD or a cassette [default: 2; 0 with --whole-albums]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    gap: Option<Duration>,
}

impl MediumFlags {
    /// Call this when `options` has its plan to keep, which may be converted already.
    pub fn apply_to(&self, options: &mut PackOptions) -> Result<(), Error> {
        let stick = self.stick.as_deref().map(stick_from).transpose()?;
        options.medium =
            [&self.cd, &self.tape, &self.capacity, &stick].into_iter().find_map(Option::clone);
        options.gap = self.gap.map(|gap| gap.as_secs_f64());
        options.convert = self.bitrate.or(self.convert.as_ref().map(|_| Bitrate::Usual));
        let converts =
            self.convert.is_some() || options.keep.as_ref().is_some_and(|it| it.convert.is_some());
        values::refuse_first(&[(
            self.bitrate.is_some() && !converts,
            "--bitrate works only with --convert mp3",
        )])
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
