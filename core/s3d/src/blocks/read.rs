use super::predict::Candidate;
use super::{ARITHMETIC, CHOICE_SYMBOLS, FACE_SYMBOLS, Mode, Predictor, SEVEN_BIT};
use crate::Error;
use crate::coder::{Decoder, MAX_SYMBOLS, Numbers, Symbols};
use crate::fields::{Reader, unzigzag};

pub struct Block<'a> {
    pub mode: Mode,
    reader: Reader<'a>,
    /// Only the 7-bit form keeps them apart.
    choices: Option<Reader<'a>>,
}

impl<'a> Block<'a> {
    /// Steps over a block.
    pub fn open(stream: &mut Reader<'a>, is_integers: bool) -> Result<Self, Error> {
        let mut reader = stream.section()?;
        let choices = if stream.is_7_bit { Some(stream.section()?) } else { None };
        let byte = reader.u8()?;
        let mode = match byte & 7 {
            0 => Mode::None,
            code if code == 1 || is_integers => Mode::Differential,
            5 => Mode::Parallelogram,
            6 => Mode::Surface,
            code => return Err(reader.error(format_args!("prediction mode {code} is not defined"))),
        };
        let (found, expected) = (byte >> 4 & 7, if stream.is_7_bit { SEVEN_BIT } else { ARITHMETIC });
        if found != expected {
            return Err(reader.error(format_args!("the binarisation is {found}, and this form has only {expected}")));
        }
        Ok(Self { mode, reader, choices })
    }

    /// The face offsets, which only [`Mode::Surface`] has, and the numbers.
    pub fn read(self, predictor: &Predictor<'_>, dimension: usize) -> Result<(Vec<i32>, Vec<i32>), Error> {
        if let Some(choices) = self.choices {
            return read(SevenBit { values: self.reader, choices }, self.mode, predictor, dimension);
        }
        let mut coder = Decoder::new(&self.reader);
        let (order, limit) = (coder.golomb(0, 0), coder.golomb(0, 0));
        if order > 31 || limit as usize > MAX_SYMBOLS - 2 {
            return Err(self.reader.error(format_args!("a code of order {order} after {limit} symbols is too large")));
        }
        let (choices, faces) = (Symbols::new(CHOICE_SYMBOLS), Symbols::new(FACE_SYMBOLS));
        read(Binary { coder, values: Numbers::new(limit, order), choices, faces }, self.mode, predictor, dimension)
    }
}

fn read(
    mut source: impl Source,
    mode: Mode,
    predictor: &Predictor<'_>,
    dimension: usize,
) -> Result<(Vec<i32>, Vec<i32>), Error> {
    let faces = if mode == Mode::Surface { predictor.vertices } else { 0 };
    let faces = (0..faces).map(|_| source.face().map(unzigzag)).collect::<Result<_, _>>()?;
    let candidates = predictor.candidates(mode)?;
    let mut numbers = vec![0_i32; predictor.vertices * dimension];
    for vertex in 0..predictor.vertices {
        let (earlier, rest) = numbers.split_at_mut(vertex * dimension);
        let (row, of) = (&mut rest[..dimension], |vertex: usize| &earlier[vertex * dimension..][..dimension]);
        let [a, b, c] = match candidates.get(vertex).filter(|_| vertex > 0) {
            Some([_, Candidate::NONE]) => [vertex - 1; 3],
            Some(pair) => {
                let choice = source.choice()?;
                let missing = || Error::invalid(format!("vertex {vertex} takes prediction {choice}, and has 0 and 1"));
                pair.get(choice as usize).ok_or_else(missing)?.vertices()
            }
            None => {
                for number in row {
                    *number = source.value()?.cast_signed();
                }
                source.check()?;
                continue;
            }
        };
        for (((number, a), b), c) in row.iter_mut().zip(of(a)).zip(of(b)).zip(of(c)) {
            *number = a.wrapping_add(*b).wrapping_sub(*c).wrapping_add(unzigzag(source.value()?));
        }
        source.check()?;
    }
    Ok((faces, numbers))
}

trait Source {
    fn face(&mut self) -> Result<u32, Error>;
    fn choice(&mut self) -> Result<u32, Error>;
    fn value(&mut self) -> Result<u32, Error>;
    /// Reports an error that the other methods have deferred.
    fn check(&self) -> Result<(), Error>;
}

struct Binary<'a> {
    coder: Decoder<'a>,
    values: Numbers,
    choices: Symbols,
    faces: Symbols,
}

impl Source for Binary<'_> {
    fn face(&mut self) -> Result<u32, Error> {
        Ok(self.coder.symbol(&mut self.faces))
    }

    #[inline(always)]
    fn choice(&mut self) -> Result<u32, Error> {
        Ok(self.coder.symbol(&mut self.choices))
    }

    #[inline(always)]
    fn value(&mut self) -> Result<u32, Error> {
        Ok(self.coder.number(&mut self.values))
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        self.coder.check()
    }
}

struct SevenBit<'a> {
    values: Reader<'a>,
    choices: Reader<'a>,
}

impl Source for SevenBit<'_> {
    fn face(&mut self) -> Result<u32, Error> {
        self.values.variable()
    }

    #[inline]
    fn choice(&mut self) -> Result<u32, Error> {
        self.choices.u8().map(u32::from)
    }

    #[inline(always)]
    fn value(&mut self) -> Result<u32, Error> {
        self.values.variable()
    }

    fn check(&self) -> Result<(), Error> {
        Ok(())
    }
}
