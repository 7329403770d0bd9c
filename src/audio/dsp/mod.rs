//! Signal processing on decoded samples.

pub mod emphasis;
pub mod quantize;
pub mod resample;

use crate::Error;

/// Takes interleaved stereo samples at the rate of a CD, from −1 to 1.
pub type Sink<'a> = &'a mut dyn FnMut(&[f32]) -> Result<(), Error>;

/// Takes a sample rate, and interleaved stereo samples at that rate.
pub type RatedSink<'a> = &'a mut dyn FnMut(u32, &[f32]) -> Result<(), Error>;
