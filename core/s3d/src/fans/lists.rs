//! The lists that connectivity is stored in. They are read a value at a time, so a false count costs no memory.

use crate::Error;
use crate::coder::{Bits, Decoder, Encoder, Numbers, Symbols};
use crate::fields::{Reader, put_section, unzigzag};

/// What is added to the base of a list of numbers to store it.
const BIAS: u32 = i32::MAX as u32;

#[derive(Clone, Copy, PartialEq)]
pub enum List {
    Fans,
    Sizes,
    Shapes,
    Flags,
    References,
    Order,
}

enum Model {
    Numbers(Numbers),
    Symbols(Symbols),
    Bits(Bits),
}

impl List {
    fn name(self) -> &'static str {
        match self {
            Self::Fans => "the fans per vertex",
            Self::Sizes => "the fan sizes",
            Self::Shapes => "the fan shapes",
            Self::Flags => "the flags",
            Self::References => "the references",
            Self::Order => "the triangle order",
        }
    }

    fn model(self) -> Model {
        match self {
            Self::Fans => Model::Numbers(Numbers::new(4, 0)),
            Self::References => Model::Numbers(Numbers::new(8, 0)),
            Self::Sizes | Self::Order => Model::Numbers(Numbers::new(16, 0)),
            Self::Shapes => Model::Symbols(Symbols::new(11)),
            Self::Flags => Model::Bits(Bits::new()),
        }
    }

    /// Steps over the list, and returns its values.
    pub fn read<'a>(self, stream: &mut Reader<'a>) -> Result<Values<'a>, Error> {
        let mut open = || {
            let mut reader = stream.section()?;
            let count = reader.u32()?;
            let mut coded = None;
            if !reader.is_7_bit && count > 0 {
                let model = self.model();
                let base = match model {
                    Model::Numbers(_) => reader.u32()?.wrapping_sub(BIAS),
                    Model::Symbols(_) => reader.u32()?,
                    Model::Bits(_) => 0,
                };
                coded = Some((Decoder::new(&reader), model, base));
            }
            Ok(Values { list: self, reader, coded, count, taken: 0, flags: 0 })
        };
        open().map_err(|error: Error| error.at(self.name()))
    }

    pub fn write(self, out: &mut Vec<u8>, values: &[i32]) {
        let Some(&min) = values.iter().min() else { return put_section(out, &[&[0; 4]]) };
        let (mut coder, mut model) = (Encoder::new(), self.model());
        let (base, stored) = match model {
            Model::Numbers(_) => (min.min(0), Some(BIAS.wrapping_add_signed(min.min(0)))),
            Model::Symbols(_) => (min, Some(min as u32)),
            Model::Bits(_) => (0, None),
        };
        for value in values.iter().map(|value| value.abs_diff(base)) {
            match &mut model {
                Model::Numbers(model) => coder.number(model, value),
                Model::Symbols(model) => coder.symbol(model, value),
                Model::Bits(model) => coder.bit(model, value == 1),
            }
        }
        let head = Vec::from_iter([values.len() as u32].into_iter().chain(stored).flat_map(u32::to_le_bytes));
        put_section(out, &[&head, &coder.finish()]);
    }
}

pub struct Values<'a> {
    list: List,
    reader: Reader<'a>,
    /// In the binary form, with the base.
    coded: Option<(Decoder<'a>, Model, u32)>,
    count: u32,
    taken: u32,
    /// In the 7-bit form, the byte that the flags are coming from.
    flags: u8,
}

impl Values<'_> {
    /// The next value. A negative one is in two's complement.
    #[inline]
    pub fn take(&mut self) -> Result<u32, Error> {
        self.next().map_err(|error| error.at(self.list.name()))
    }

    #[inline]
    fn next(&mut self) -> Result<u32, Error> {
        if self.taken == self.count {
            return Err(self.reader.error(format_args!("there are {}, and more are needed", self.count)));
        }
        self.taken += 1;
        if let Some((coder, model, base)) = &mut self.coded {
            let value = match model {
                Model::Numbers(model) => coder.number(model),
                Model::Symbols(model) => coder.symbol(model),
                Model::Bits(model) => coder.bit(model).into(),
            };
            return coder.check().map(|()| base.wrapping_add(value));
        }
        match self.list {
            List::Flags => {
                self.flags = if self.taken % 7 == 1 { self.reader.u8()? } else { self.flags >> 1 };
                Ok((self.flags & 1).into())
            }
            List::References => Ok(unzigzag(self.reader.variable()?).cast_unsigned()),
            _ => self.reader.variable(),
        }
    }
}
