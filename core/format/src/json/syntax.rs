//! A JSON syntax check that can stop at any byte and go on later.
//!
//! `serde_json` needs a whole value and copies every string that it can't borrow. A comic is mostly
//! Base64 that hasn't arrived yet, so this finds the values, and `serde_json` reads the small ones.

/// Deep enough for any comic, and shallow enough for every recursive reader after us.
const MAX_DEPTH: usize = 128;
/// No key that the outline looks for is longer, even with every letter escaped.
const MAX_KEY_BYTES: usize = 96;

/// Is told where each value begins and ends. Offsets count code units.
pub(super) trait Listener {
    /// `key` is the member's name with its escapes, and is empty in an array.
    fn begin(&mut self, key: &[u8], first: u8, offset: u64);
    fn end(&mut self, offset: u64);
    /// Whether the string that has just begun may hold raw line ends, as wrapped Base64 does.
    fn in_resource_data(&self) -> bool;
}

/// Where and how the syntax is broken.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SyntaxError {
    pub offset: u64,
    pub cause: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    #[default]
    Value,
    FirstItem,
    FirstKey,
    Key,
    Colon,
    AfterValue,
    String,
    Escape,
    Hex(u8),
    Word(&'static str, usize),
    Number(Digits),
}

/// What a number has just had.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Digits {
    Minus,
    Zero,
    Whole,
    Point,
    Fraction,
    Exponent,
    ExponentSign,
    Power,
}

#[derive(Debug, Default)]
pub(super) struct SyntaxChecker {
    state: State,
    /// The closing bracket of each open container.
    closers: Vec<u8>,
    key: Vec<u8>,
    in_key: bool,
    offset: u64,
}

impl SyntaxChecker {
    /// How many code units it has taken.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether one whole value has passed.
    pub fn is_done(&self) -> bool {
        self.state == State::AfterValue && self.closers.is_empty()
    }

    pub fn feed(&mut self, mut units: &[u8], listener: &mut impl Listener) -> Result<(), SyntaxError> {
        while let Some(&unit) = units.first() {
            let plain = if self.state == State::String { self.plain_run(units, listener) } else { 0 };
            if plain == 0 {
                self.step(unit, listener).map_err(|cause| SyntaxError { offset: self.offset, cause })?;
            }
            self.offset += plain.max(1) as u64;
            units = &units[plain.max(1)..];
        }
        Ok(())
    }

    /// The error of a file that ends here.
    pub fn finish(&self) -> Result<(), SyntaxError> {
        if self.is_done() {
            return Ok(());
        }
        let place = match (self.state, self.closers.last()) {
            (State::String | State::Escape | State::Hex(_), _) => "a string",
            (_, Some(b']')) => "an array",
            _ => "an object",
        };
        Err(SyntaxError {
            offset: self.offset,
            cause: format!("the file is truncated: it ends in the middle of {place}"),
        })
    }

    /// Passes the units of a string that need no closer look.
    fn plain_run(&mut self, units: &[u8], listener: &impl Listener) -> usize {
        let run = if !self.in_key && listener.in_resource_data() {
            memchr::memchr2(b'"', b'\\', units)
        } else {
            units.iter().position(|unit| matches!(unit, b'"' | b'\\' | ..0x20))
        };
        let run = run.unwrap_or(units.len());
        self.note_key(&units[..run]);
        run
    }

    fn note_key(&mut self, units: &[u8]) {
        if self.in_key {
            self.key.extend(units.iter().take(MAX_KEY_BYTES - self.key.len()));
        }
    }

    fn step(&mut self, unit: u8, listener: &mut impl Listener) -> Result<(), String> {
        match self.state {
            State::String | State::Escape | State::Hex(_) => self.string(unit, listener)?,
            State::Word(word, at) if word.as_bytes()[at] != unit => return Err(expected(&format!("`{word}`"), unit)),
            State::Word(word, at) if at + 1 == word.len() => self.end_value(1, listener),
            State::Word(word, at) => self.state = State::Word(word, at + 1),
            State::Number(digits) => return self.number(digits, unit, listener),
            _ if matches!(unit, b' ' | b'\t' | b'\r' | b'\n') => {}
            State::FirstItem | State::FirstKey | State::AfterValue if self.closers.last() == Some(&unit) => {
                self.closers.pop();
                self.end_value(1, listener);
            }
            State::Value | State::Key if self.closers.last() == Some(&unit) && self.key.is_empty() => {
                return Err(format!("JSON allows no comma before `{}`", unit as char));
            }
            State::Value | State::FirstItem => self.begin_value(unit, listener)?,
            State::Key | State::FirstKey if unit == b'"' => {
                self.state = State::String;
                self.in_key = true;
            }
            State::Key | State::FirstKey => return Err(expected("a key in double quotes", unit)),
            State::Colon if unit == b':' => self.state = State::Value,
            State::Colon => return Err(expected("`:` after the key", unit)),
            State::AfterValue => match self.closers.last() {
                Some(b'}') if unit == b',' => self.state = State::Key,
                Some(_) if unit == b',' => self.state = State::Value,
                Some(&closer) => return Err(expected(&format!("`,` or `{}`", closer as char), unit)),
                None => return Err(expected("nothing after the document's last `}`", unit)),
            },
        }
        Ok(())
    }

    fn begin_value(&mut self, unit: u8, listener: &mut impl Listener) -> Result<(), String> {
        self.state = match unit {
            b'{' | b'[' if self.closers.len() == MAX_DEPTH => {
                return Err(format!("the JSON is nested deeper than the limit of {MAX_DEPTH} levels"));
            }
            b'{' => State::FirstKey,
            b'[' => State::FirstItem,
            b'"' => State::String,
            b't' => State::Word("true", 1),
            b'f' => State::Word("false", 1),
            b'n' => State::Word("null", 1),
            b'-' => State::Number(Digits::Minus),
            b'0' => State::Number(Digits::Zero),
            b'1'..=b'9' => State::Number(Digits::Whole),
            _ => return Err(expected("a value", unit)),
        };
        match unit {
            b'{' => self.closers.push(b'}'),
            b'[' => self.closers.push(b']'),
            _ => {}
        }
        listener.begin(&self.key, unit, self.offset);
        self.key.clear();
        Ok(())
    }

    fn end_value(&mut self, ahead: u64, listener: &mut impl Listener) {
        self.state = State::AfterValue;
        listener.end(self.offset + ahead);
    }

    fn string(&mut self, unit: u8, listener: &mut impl Listener) -> Result<(), String> {
        self.state = match (self.state, unit) {
            (State::String, b'"') if self.in_key => {
                self.state = State::Colon;
                self.in_key = false;
                return Ok(());
            }
            (State::String, b'"') => {
                self.end_value(1, listener);
                return Ok(());
            }
            (State::String, b'\\') => State::Escape,
            (State::String, b'\r' | b'\n') => return Err("the string has no closing `\"` on its line".into()),
            (State::String, _) => return Err(format!("a string can't hold the raw control character {unit:#04x}")),
            (State::Escape, b'u') => State::Hex(4),
            (State::Escape, b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't') => State::String,
            (State::Escape, _) => return Err("this is no JSON escape; write a backslash as `\\\\`".into()),
            (State::Hex(1), _) if unit.is_ascii_hexdigit() => State::String,
            (State::Hex(left), _) if unit.is_ascii_hexdigit() => State::Hex(left - 1),
            _ => return Err(expected("four hex digits after `\\u`", unit)),
        };
        self.note_key(&[unit]);
        Ok(())
    }

    fn number(&mut self, digits: Digits, unit: u8, listener: &mut impl Listener) -> Result<(), String> {
        use Digits::*;
        self.state = State::Number(match (digits, unit) {
            (Minus, b'0') => Zero,
            (Zero, b'0'..=b'9') => return Err("a JSON number can't start with an extra 0".into()),
            (Minus | Whole, b'0'..=b'9') => Whole,
            (Zero | Whole, b'.') => Point,
            (Point | Fraction, b'0'..=b'9') => Fraction,
            (Zero | Whole | Fraction, b'e' | b'E') => Exponent,
            (Exponent, b'+' | b'-') => ExponentSign,
            (Exponent | ExponentSign | Power, b'0'..=b'9') => Power,
            (Zero | Whole | Fraction | Power, _) => {
                self.end_value(0, listener);
                return self.step(unit, listener);
            }
            _ => return Err(expected("a digit", unit)),
        });
        Ok(())
    }
}

fn expected(what: &str, unit: u8) -> String {
    let found = match unit {
        b'/' => "`/` (JSON has no comments)".to_owned(),
        b'\'' => "`'` (JSON has only double quotes)".to_owned(),
        b' ' | b'\t' | b'\r' | b'\n' => "white space".to_owned(),
        0x21..=0x7e => format!("`{}`", unit as char),
        0x80.. => "a character that is not ASCII, such as a curly quote".to_owned(),
        _ => format!("the control character {unit:#04x}"),
    };
    format!("expected {what}, but found {found}")
}
