//! Turns one packet into stereo samples.

use lewton::audio::{PreviousWindowRight, read_audio_packet_generic};
use lewton::header::{IdentHeader, SetupHeader, read_header_ident, read_header_setup};
use lewton::samples::InterleavedSamples;
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_OPUS, CODEC_ID_VORBIS};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::packet::Packet;

use super::opus::Opus;
use super::stereo;
use crate::util::panics::without_panic;

pub enum Codec {
    Symphonia(Box<dyn AudioDecoder>),
    /// symphonia's own decoder garbles surround and uncoupled stereo, and reports no error.
    Vorbis(Box<Vorbis>),
    Opus(Opus),
}

pub struct Vorbis {
    identification: IdentHeader,
    setup: SetupHeader,
    overlap: PreviousWindowRight,
}

pub struct StereoBlock {
    pub rate: u32,
    pub stereo: Vec<f32>,
}

impl Codec {
    /// Returns `None` if only ffmpeg can decode this right.
    pub fn new(parameters: &AudioCodecParameters) -> Option<Self> {
        let needs_ffmpeg = parameters.codec == CODEC_ID_AAC && may_be_high_efficiency(parameters);
        if needs_ffmpeg { None } else { Self::without_treble(parameters) }
    }

    /// A decoder that also takes HE-AAC. That loses its treble, which is good enough to find a pause.
    pub fn without_treble(parameters: &AudioCodecParameters) -> Option<Self> {
        let setup = parameters.extra_data.as_deref();
        match parameters.codec {
            CODEC_ID_VORBIS => Some(Self::Vorbis(Box::new(Vorbis::new(setup?)?))),
            CODEC_ID_OPUS => Opus::new(setup?).map(Self::Opus),
            _ => {
                let codecs = symphonia::default::get_codecs();
                without_panic(|| codecs.make_audio_decoder(parameters, &Default::default()))?
                    .ok()
                    .map(Self::Symphonia)
            }
        }
    }

    /// Returns `None` if the packet is damaged.
    pub fn decode(&mut self, packet: &Packet) -> Option<StereoBlock> {
        let mut block = match self {
            Self::Symphonia(decoder) => return with_symphonia(&mut **decoder, packet),
            Self::Vorbis(vorbis) => vorbis.decode(&packet.data)?,
            Self::Opus(opus) => StereoBlock {
                rate: crate::audio::container::opus::RATE,
                stereo: opus.decode(&packet.data)?,
            },
        };
        let samples = &mut block.stereo;
        samples.truncate(samples.len().saturating_sub(2 * packet.trim_end.get() as usize));
        samples.drain(..samples.len().min(2 * packet.trim_start.get() as usize));
        Some(block)
    }
}

/// HE-AAC adds its treble to a core of half the rate, and need not say that it does. symphonia
/// would play the core alone.
fn may_be_high_efficiency(parameters: &AudioCodecParameters) -> bool {
    const INDEX_OF_24_KHZ: u8 = 6;
    match parameters.extra_data.as_deref() {
        Some([first, second, ..]) => (first & 7) << 1 | second >> 7 >= INDEX_OF_24_KHZ,
        _ => parameters.sample_rate <= Some(24_000),
    }
}

fn with_symphonia(decoder: &mut dyn AudioDecoder, packet: &Packet) -> Option<StereoBlock> {
    let audio = without_panic(|| decoder.decode(packet))?.ok()?;
    let mut samples = Vec::new();
    audio.copy_to_vec_interleaved(&mut samples);
    let channels = audio.spec().channels();
    let mask = match channels {
        Channels::Positioned(positions) => Some(positions.bits()),
        _ => None,
    };
    Some(StereoBlock {
        rate: audio.spec().rate(),
        stereo: stereo::mix(samples, channels.count(), mask),
    })
}

impl Vorbis {
    /// Ogg and Matroska join the headers in different ways, so each is found by its first bytes.
    fn new(headers: &[u8]) -> Option<Self> {
        let identification = read_header_ident(starts_of(headers, b"\x01vorbis").next()?).ok()?;
        let sizes = (identification.blocksize_0, identification.blocksize_1);
        let setup = starts_of(headers, b"\x05vorbis").take(4).find_map(|bytes| {
            without_panic(|| read_header_setup(bytes, identification.audio_channels, sizes))?.ok()
        })?;
        Some(Self { identification, setup, overlap: PreviousWindowRight::new() })
    }

    fn decode(&mut self, packet: &[u8]) -> Option<StereoBlock> {
        let decoded: InterleavedSamples<f32> = without_panic(|| {
            read_audio_packet_generic(&self.identification, &self.setup, packet, &mut self.overlap)
        })?
        .ok()?;
        let stereo = stereo::mix_vorbis_order(decoded.samples, decoded.channel_count);
        Some(StereoBlock { rate: self.identification.audio_sample_rate, stereo })
    }
}

fn starts_of<'a>(headers: &'a [u8], mark: &'static [u8]) -> impl Iterator<Item = &'a [u8]> {
    (0..headers.len()).map(|at| &headers[at..]).filter(move |rest| rest.starts_with(mark))
}
