//! A saved place in a comic.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, ErrorKind};

/// Where a reader is in a comic. Store it with `to_string`, and read it back with `parse`.
///
/// The text is a small JSON object with a version, and every later release reads it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Position {
    version: u32,
    pub(crate) movie: String,
    pub(crate) time: f64,
    pub(crate) free: f64,
    pub(crate) stopped: bool,
    pub(crate) ended: bool,
}

impl Position {
    const VERSION: u32 = 1;

    /// That many seconds into a movie, playing.
    pub fn new(movie: impl Into<String>, seconds: f64) -> Self {
        let time = if seconds.is_nan() { 0.0 } else { seconds.clamp(0.0, f64::MAX) };
        Self { version: Self::VERSION, movie: movie.into(), time, free: time, stopped: false, ended: false }
    }

    /// The id of the movie.
    pub fn movie(&self) -> &str {
        &self.movie
    }

    /// Seconds into the movie.
    pub fn time(&self) -> f64 {
        self.time
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for Position {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let unreadable =
            |cause: String| Error::new(ErrorKind::Argument, format!("the saved position can't be read: {cause}"));
        match serde_json::from_str(text).map_err(|error| unreadable(error.to_string()))? {
            Versioned { version: Self::VERSION } => {
                serde_json::from_str(text).map_err(|error| unreadable(error.to_string()))
            }
            Versioned { version } => Err(unreadable(format!("it has version {version}, from a newer player"))),
        }
    }
}
