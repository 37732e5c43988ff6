//! Quantisation.

use crate::Error;
use crate::fields::{Reader, put};

/// More bits than a float has would be noise, but other writers may use them.
const MAX_BITS_WRITTEN: u8 = 24;
const MAX_BITS_READ: u8 = 30;
/// Up to here the distance between two numbers is a float too.
const MAX_MAGNITUDE: f32 = 1e37;

/// The steps that the components of an attribute are rounded to.
#[derive(Clone, Default)]
pub struct Grid {
    /// The minimum and the maximum of each component.
    pub bounds: Vec<[f32; 2]>,
    pub bits: u8,
}

impl Grid {
    /// The grid that just holds the values.
    pub fn around(values: &[f32], dimension: usize, bits: u8) -> Result<Self, Error> {
        if !(1..=MAX_BITS_WRITTEN).contains(&bits) {
            return Err(Error::invalid(format!("the precision is {bits} bits; use 1 to {MAX_BITS_WRITTEN}")));
        }
        let mut bounds = vec![[f32::INFINITY, f32::NEG_INFINITY]; dimension];
        for (at, &value) in values.iter().enumerate() {
            if value.is_nan() || value.abs() > MAX_MAGNITUDE {
                let make = if value.is_finite() { Error::limit } else { Error::invalid };
                return Err(make(format!(
                    "vertex {} has {value:e}, which is not within ±{MAX_MAGNITUDE:e}",
                    at / dimension
                )));
            }
            let [min, max] = &mut bounds[at % dimension];
            *min = min.min(value);
            *max = max.max(value);
        }
        Ok(Self { bounds, bits })
    }

    /// Reads the bounds, then whatever lies `between` them and the bit depth, then that.
    pub fn read<const BETWEEN: usize>(
        reader: &mut Reader<'_>,
        dimension: usize,
    ) -> Result<(Self, [u8; BETWEEN]), Error> {
        let mut pair = |_| Ok([reader.u32()?, reader.u32()?].map(f32::from_bits));
        let bounds = (0..dimension).map(&mut pair).collect::<Result<_, Error>>()?;
        let mut between = [0; BETWEEN];
        for byte in &mut between {
            *byte = reader.u8()?;
        }
        match reader.u8()? {
            bits @ 1..=MAX_BITS_READ => Ok((Self { bounds, bits }, between)),
            bits => Err(reader.error(format_args!("a bit depth is {bits}, and must be 1 to {MAX_BITS_READ}"))),
        }
    }

    pub fn write(&self, out: &mut Vec<u8>, between: &[u8]) {
        for bound in self.bounds.as_flattened() {
            put(out, bound.to_bits());
        }
        out.extend(between.iter().chain([&self.bits]));
    }

    fn max_step(&self) -> i32 {
        i32::MAX >> (31 - self.bits)
    }

    /// The origin and the step of each component.
    fn axes(&self) -> Vec<(f32, f32)> {
        let step = |min: f32, max: f32| if max > min { (max - min) / self.max_step() as f32 } else { 1.0 };
        self.bounds.iter().map(|&[min, max]| (min, step(min, max))).collect()
    }

    pub fn quantise(&self, values: &[f32]) -> Vec<i32> {
        let nearest = |(&value, &(origin, step)): (&f32, &(f32, f32))| {
            (((f64::from(value) - f64::from(origin)) / f64::from(step)).round() as i32).clamp(0, self.max_step())
        };
        values.iter().zip(self.axes().iter().cycle()).map(nearest).collect()
    }

    pub fn dequantise(&self, steps: &[i32]) -> Result<Vec<f32>, Error> {
        let value = |(&steps, &(origin, step)): (&i32, &(f32, f32))| steps as f32 * step + origin;
        let values: Vec<f32> = steps.iter().zip(self.axes().iter().cycle()).map(value).collect();
        match values.iter().position(|value| !value.is_finite()) {
            Some(at) => Err(Error::invalid(format!("vertex {} has no finite value", at / self.bounds.len()))),
            None => Ok(values),
        }
    }
}
