//! Makes a small, square JPEG of a picture.

use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

const MAX_PIXELS_PER_SIDE: usize = 6000;
const JPEG_QUALITY: u8 = 78;

/// Row after row of pixels, each of grey or of red, green and blue, and then perhaps its opacity.
struct Picture {
    width: usize,
    height: usize,
    channels: usize,
    samples: Vec<u8>,
}

/// The middle of a JPEG or a PNG, with at most `pixels` a side.
pub fn shrunk(bytes: &[u8], pixels: usize) -> Option<Vec<u8>> {
    let picture = from_png(bytes).or_else(|| from_jpeg(bytes))?;
    let side = pixels.min(picture.width).min(picture.height);
    let rgb: Vec<u8> = (0..side * side)
        .flat_map(|pixel| picture.mean_colour(pixel % side, pixel / side, side))
        .collect();
    let (mut jpeg, side) = (Vec::new(), side.try_into().ok()?);
    jpeg_encoder::Encoder::new(&mut jpeg, JPEG_QUALITY)
        .encode(&rgb, side, side, jpeg_encoder::ColorType::Rgb)
        .ok()?;
    Some(jpeg)
}

fn from_png(bytes: &[u8]) -> Option<Picture> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().ok()?;
    let (width, height) = (reader.info().width as usize, reader.info().height as usize);
    let mut samples =
        vec![0; reader.output_buffer_size().filter(|_| width.max(height) <= MAX_PIXELS_PER_SIDE)?];
    let channels = reader.next_frame(&mut samples).ok()?.color_type.samples();
    Some(Picture { width, height, channels, samples })
}

fn from_jpeg(bytes: &[u8]) -> Option<Picture> {
    let options = DecoderOptions::default()
        .set_max_width(MAX_PIXELS_PER_SIDE)
        .set_max_height(MAX_PIXELS_PER_SIDE);
    let mut decoder = JpegDecoder::new_with_options(
        Cursor::new(bytes),
        options.jpeg_set_out_colorspace(ColorSpace::RGB),
    );
    let samples = decoder.decode().ok()?;
    let (width, height) = decoder.dimensions()?;
    Some(Picture { width, height, channels: samples.len().checked_div(width * height)?, samples })
}

impl Picture {
    /// The colour of one cell, where the largest square in the middle is cut into `side` rows of them.
    fn mean_colour(&self, column: usize, row: usize, side: usize) -> [u8; 3] {
        let square = self.width.min(self.height);
        let span = |cell: usize, length: usize| {
            let margin = (length - square) / 2;
            margin + cell * square / side..margin + (cell + 1) * square / side
        };
        let (columns, rows) = (span(column, self.width), span(row, self.height));
        let offsets = if self.channels < 3 { [0, 0, 0] } else { [0, 1, 2] };
        offsets.map(|offset| {
            let pixels = rows
                .clone()
                .flat_map(|row| columns.clone().map(move |column| row * self.width + column));
            let sum: usize =
                pixels.map(|pixel| usize::from(self.samples[pixel * self.channels + offset])).sum();
            (sum / (columns.len() * rows.len())) as u8
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_picture_loses_its_edges_and_keeps_its_colour() {
        let row = [[0, 0, 0].repeat(32), [200, 80, 40].repeat(64), [0, 0, 0].repeat(32)].concat();
        let mut wide = Vec::new();
        jpeg_encoder::Encoder::new(&mut wide, 95)
            .encode(&row.repeat(64), 128, 64, jpeg_encoder::ColorType::Rgb)
            .unwrap();
        let small = from_jpeg(&shrunk(&wide, 10).unwrap()).unwrap();
        assert_eq!((small.width, small.height), (10, 10));
        assert!(
            small
                .samples
                .iter()
                .zip([200, 80, 40].iter().cycle())
                .all(|(&got, &wanted)| got.abs_diff(wanted) < 12)
        );
    }
}
