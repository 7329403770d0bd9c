//! Durations of the two common formats that neither lofty nor symphonia opens.

use super::window::Window;

/// The first halves of the ASF header's GUID and of its file properties' GUID.
pub const ASF_HEADER: [u8; 8] = [0x30, 0x26, 0xb2, 0x75, 0x8e, 0x66, 0xcf, 0x11];
const ASF_PROPERTIES: [u8; 8] = [0xa1, 0xdc, 0xab, 0x8c, 0x47, 0xa9, 0xcf, 0x11];
const MOST_ASF_OBJECTS: usize = 100;

pub fn millis(file: &mut Window) -> Option<u64> {
    match file.bytes_at::<8>(0)? {
        ASF_HEADER => wma(file),
        [b'D', b'S', b'D', b' ', ..] => dsf(file),
        _ => None,
    }
}

fn wma(file: &mut Window) -> Option<u64> {
    let mut object = 30;
    for _ in 0..MOST_ASF_OBJECTS {
        let is_properties = file.bytes_at(object)? == ASF_PROPERTIES;
        let mut field = |offset: u64| file.bytes_at(object + offset).map(u64::from_le_bytes);
        if is_properties {
            // The play time is in units of 100 ns, and includes a lead-in that is not heard.
            return (field(64)? / 10_000).checked_sub(field(80)?);
        }
        object = object.checked_add(field(16)?)?;
    }
    None
}

fn dsf(file: &mut Window) -> Option<u64> {
    let rate = u32::from_le_bytes(file.bytes_at(56)?);
    let samples = u64::from_le_bytes(file.bytes_at(64)?);
    samples.checked_mul(1000)?.checked_div(rate.into())
}
