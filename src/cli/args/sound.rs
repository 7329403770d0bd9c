//! The flags of `export` and `burn` that shape the sound.

use clap::{Args, ValueEnum};

use crate::audio::encode::Encoder;
use crate::export::Sound;

#[derive(Args)]
pub struct SoundFlags {
    /// Make the tracks of a disc equally loud
    #[arg(long)]
    pub normalize: bool,
    /// What converts to MP3 [default: builtin]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    pub encoder: Option<EncoderName>,
    /// Fail even if a track has lost less than a second, or is only shorter than planned
    #[arg(long)]
    pub strict: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EncoderName {
    Builtin,
    Lame,
}

impl SoundFlags {
    pub fn sound(&self) -> Sound {
        let encoder = match self.encoder {
            Some(EncoderName::Lame) => Encoder::Lame,
            Some(EncoderName::Builtin) | None => Encoder::Builtin,
        };
        Sound { normalize: self.normalize, encoder, is_strict: self.strict }
    }
}
