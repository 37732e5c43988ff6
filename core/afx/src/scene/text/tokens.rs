//! The words of VRML97's text.

use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'t> {
    Word(&'t str),
    Number(f64),
    Text(String),
    /// A brace or a bracket.
    Bracket(char),
    End,
}

impl std::fmt::Display for Token<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Word(word) => write!(out, "{:?}", word.chars().take(40).collect::<String>()),
            Self::Number(number) => write!(out, "the number {number:?}"),
            Self::Text(_) => write!(out, "a string"),
            Self::Bracket(bracket) => write!(out, "`{bracket}`"),
            Self::End => write!(out, "the end of the file"),
        }
    }
}

/// Reads one token ahead.
pub(super) struct Tokens<'t> {
    rest: &'t str,
    rest_line: usize,
    pub next: Token<'t>,
    /// The line of `next`.
    pub line: usize,
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == ',' || character == '\u{feff}'
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Result<Self, Error> {
        let mut tokens = Self { rest: text, rest_line: 1, next: Token::End, line: 1 };
        tokens.take()?;
        Ok(tokens)
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::invalid(cause).at(format_args!("line {}", self.line))
    }

    pub fn expected(&self, what: &str) -> Error {
        self.error(format!("{what} should come here, not {}", self.next))
    }

    pub fn take(&mut self) -> Result<Token<'t>, Error> {
        self.consume_while(is_space);
        while self.rest.starts_with('#') {
            self.consume_while(|character| character != '\n' && character != '\r');
            self.consume_while(is_space);
        }
        self.line = self.rest_line;
        let token = match self.rest.chars().next() {
            None => Token::End,
            Some('"') => self.text()?,
            Some(bracket @ ('{' | '}' | '[' | ']')) => {
                self.consume(1);
                Token::Bracket(bracket)
            }
            Some(first) => match self.consume_while(|character| !is_space(character) && !"{}[]\"#".contains(character))
            {
                word if first.is_ascii_digit() || "+-.".contains(first) => {
                    let wrong = || self.error(format!("{} is no number", Token::Word(word)));
                    Token::Number(number(word).ok_or_else(wrong)?)
                }
                word => Token::Word(word),
            },
        };
        Ok(std::mem::replace(&mut self.next, token))
    }

    /// Whether the next token is that brace or bracket.
    pub fn is_next(&self, bracket: char) -> bool {
        self.next == Token::Bracket(bracket)
    }

    pub fn word(&mut self, what: &str) -> Result<&'t str, Error> {
        let Token::Word(word) = self.next else { return Err(self.expected(what)) };
        self.take()?;
        Ok(word)
    }

    /// Skips one token, or all up to the partner of an opening mark.
    pub fn skip(&mut self) -> Result<(), Error> {
        let mut depth = 0_usize;
        loop {
            match self.next {
                Token::Bracket('{' | '[') => depth += 1,
                Token::Bracket(_) if depth > 0 => depth -= 1,
                Token::Bracket(_) | Token::End => return Err(self.expected("the rest of a statement")),
                _ => {}
            }
            self.take()?;
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn consume(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        let ends_line =
            |(at, byte): &(usize, u8)| *byte == b'\n' || *byte == b'\r' && !taken[at + 1..].starts_with('\n');
        self.rest_line += taken.bytes().enumerate().filter(ends_line).count();
        self.rest = rest;
        taken
    }

    fn consume_while(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        self.consume(self.rest.find(|character| !belongs(character)).unwrap_or(self.rest.len()))
    }

    fn text(&mut self) -> Result<Token<'t>, Error> {
        let (mut text, mut characters) = (String::new(), self.rest.char_indices().skip(1).peekable());
        while let Some((at, character)) = characters.next() {
            if character == '"' {
                self.consume(at + 1);
                return Ok(Token::Text(text));
            }
            // Any other backslash stays, as in a path from Windows.
            let escaped = characters.next_if(|(_, next)| character == '\\' && matches!(next, '"' | '\\'));
            text.push(escaped.map_or(character, |(_, next)| next));
        }
        Err(self.error("a string begins here and never ends"))
    }
}

fn number(word: &str) -> Option<f64> {
    let number = match word.strip_prefix("0x").or_else(|| word.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok()?.into(),
        None => word.parse::<f64>().ok()?,
    };
    number.is_finite().then_some(number)
}
