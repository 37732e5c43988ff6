use super::predict::Candidate;
use super::{ARITHMETIC, CHOICE_SYMBOLS, FACE_SYMBOLS, Mode, Predictor};
use crate::coder::{Encoder, Numbers, Symbols};
use crate::fields::{put_section, zigzag};

/// Values from here on have an Exp-Golomb code.
const ESCAPE: u32 = 256;

/// A block, unless a reader would refuse that mode for these triangles. `faces` are for [`Mode::Surface`].
pub fn write(mode: Mode, predictor: &Predictor<'_>, faces: &[i32], numbers: &[i32]) -> Option<Vec<u8>> {
    let candidates = predictor.candidates(mode).ok()?;
    let (mut coder, mut values) = (Encoder::new(), Numbers::new(ESCAPE, 0));
    let (mut choices, mut face_model) = (Symbols::new(CHOICE_SYMBOLS), Symbols::new(FACE_SYMBOLS));
    coder.golomb(0, 0);
    coder.golomb(0, ESCAPE);
    for &face in faces {
        coder.symbol(&mut face_model, zigzag(face));
    }

    let dimension = numbers.len().checked_div(predictor.vertices).unwrap_or(0).max(1);
    for (vertex, row) in numbers.chunks(dimension).enumerate() {
        let residuals = |from: [usize; 3]| {
            row.iter().enumerate().map(move |(component, number)| {
                let [a, b, c] = from.map(|vertex| numbers[vertex * dimension + component]);
                zigzag(number.wrapping_sub(a).wrapping_sub(b).wrapping_add(c))
            })
        };
        let from = match candidates.get(vertex).filter(|_| vertex > 0) {
            Some([_, Candidate::NONE]) => [vertex - 1; 3],
            Some(pair) => {
                let [first, second] = [0, 1].map(|choice| {
                    let each = residuals(pair[choice as usize].vertices()).map(|value| likelihood(&values, value));
                    each.product::<f64>() * f64::from(choices.count(choice))
                });
                coder.symbol(&mut choices, u32::from(second > first));
                pair[usize::from(second > first)].vertices()
            }
            None => {
                for number in row {
                    coder.number(&mut values, number.cast_unsigned());
                }
                continue;
            }
        };
        for value in residuals(from) {
            coder.number(&mut values, value);
        }
    }
    let mut block = Vec::new();
    put_section(&mut block, &[&[ARITHMETIC << 4 | mode as u8], &coder.finish()]);
    Some(block)
}

/// The higher it is, the fewer bits a value takes.
fn likelihood(model: &Numbers, value: u32) -> f64 {
    let excess = value.checked_sub(ESCAPE).map_or(1.0, |excess| 8.0 * f64::from(excess + 1));
    f64::from(model.symbols.count(value.min(ESCAPE))) / excess
}
