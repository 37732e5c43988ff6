//! The plain values that the shells hand on to apps.

/// Declares an enum that UniFFI can export, with the variants of one of the core's, and converts both ways.
macro_rules! mirror {
    ($(#[$doc:meta])* $name:ident = $core:ident { $($(#[$variant_doc:meta])* $variant:ident),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Enum)]
        pub enum $name { $($(#[$variant_doc])* $variant),+ }

        impl From<$name> for macf::$core {
            fn from(value: $name) -> Self {
                match value { $($name::$variant => Self::$variant),+ }
            }
        }

        impl From<macf::$core> for $name {
            fn from(value: macf::$core) -> Self {
                match value { $(macf::$core::$variant => Self::$variant),+ }
            }
        }
    };
}
pub(crate) use mirror;

mirror! {
    /// A gesture that a comic can wait for.
    Gesture = Gesture {
        /// A swipe to the left.
        SwipeLeft,
        /// A swipe to the right.
        SwipeRight,
        /// A swipe downwards.
        SwipeDown,
        /// A swipe upwards.
        SwipeUp,
        /// A finger that rests.
        LongPress,
        /// A tap.
        Tap,
    }
}

mirror! {
    /// A sensor that a comic can wait for.
    Sensor = Sensor {
        /// Ambient light.
        Light,
        /// How the phone is tilted and turned.
        Rotation,
        /// The compass.
        Direction,
        /// The place on earth.
        Location,
        /// The barometer.
        AirPressure,
        /// Ambient temperature.
        Temperature,
        /// A shake.
        Acceleration,
        /// A twist.
        AngularAcceleration,
    }
}

mirror! {
    /// The way that a comic is read.
    ReadingDirection = Direction {
        /// As in most Western comics.
        LeftToRight,
        /// As in manga.
        RightToLeft,
        /// As in webtoons.
        TopToBottom,
    }
}

/// How the stage is scaled to the view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Enum)]
pub enum Fit {
    /// All of the stage shows, as large as it can.
    Contain,
    /// The stage covers the view, and what is left over is cut off.
    Cover,
    /// The stage is stretched to the view.
    Fill,
    /// The stage is as wide as the view.
    Width,
    /// The stage is as high as the view.
    Height,
    /// A stage pixel is a pixel of the screen.
    Unscaled,
}

/// What kind of error it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Enum)]
pub enum ErrorKind {
    /// A file can't be read or written.
    Io,
    /// A download has given up, and the comic needs more of it.
    Network,
    /// The file is something else than a comic.
    NotMacf,
    /// The comic is broken or cut short.
    Invalid,
    /// The comic asks for more than a limit allows.
    Limit,
    /// There is no GPU, or it keeps failing.
    Gpu,
    /// A call names something that doesn't exist, or has an impossible value.
    Argument,
    /// The app lacks a permission or a usage string in its manifest.
    Setup,
    /// A fault of ours.
    Internal,
}

/// Why something couldn't be done.
#[derive(Clone, Debug, PartialEq, Eq, uniffi::Record)]
pub struct Failure {
    /// Its kind.
    pub kind: ErrorKind,
    /// The place and the cause.
    pub reason: String,
}

/// What a comic says of itself.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Info {
    /// Its title.
    pub name: String,
    /// What it is about.
    pub summary: String,
    /// Who created it.
    pub authors: Vec<String>,
    /// The language of its text.
    pub language: String,
    /// The way it is read.
    pub direction: ReadingDirection,
    /// Its movies, in the order of play.
    pub movies: Vec<Movie>,
}

/// One scene of a comic.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Movie {
    /// Its id.
    pub id: String,
    /// Its length.
    pub seconds: f64,
}

/// What is known of the current movie once it is loaded.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Stage {
    /// In stage pixels.
    pub width: f32,
    /// In stage pixels.
    pub height: f32,
    /// Its named times, in order.
    pub labels: Vec<Label>,
}

/// A named time in a movie.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Label {
    /// Its name.
    pub name: String,
    /// Seconds into the movie.
    pub time: f64,
}

/// Where play is.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Status {
    /// The id of the movie.
    pub movie: String,
    /// Its place in the order of play, from 0.
    pub movie_index: i32,
    /// Seconds into it.
    pub time: f64,
    /// Whether the timeline runs: it is not paused, hidden, stopped by the comic, or at its end.
    pub is_playing: bool,
    /// Whether it waits for bytes or for a decoder.
    pub is_buffering: bool,
    /// Whether the last movie has ended.
    pub has_ended: bool,
    /// How much larger than fitted the stage is shown.
    pub zoom: f32,
    /// All of this as a text to store, which every later release can go back to.
    pub position: String,
}

/// A rectangle in pixels of the screen, from the top left of the view. It is empty if nothing shows.
#[derive(Clone, Copy, Debug, PartialEq, uniffi::Record)]
pub struct Bounds {
    /// Its left edge.
    pub x: f32,
    /// Its top edge.
    pub y: f32,
    /// Its width.
    pub width: f32,
    /// Its height.
    pub height: f32,
}

/// Names an action track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Record)]
pub struct TrackId {
    /// The place of its movie in the order of play.
    pub movie: i32,
    /// The number of its object in the movie.
    pub node: i32,
    /// Its place among the tracks of that object.
    pub track: i32,
}

/// Something that the comic waits for. Tracks of one object with one condition count as one.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct ArmedTrack {
    /// What to fire it by.
    pub id: TrackId,
    /// The gestures that set it off, if it waits for one.
    pub gestures: Vec<Gesture>,
    /// The sensor that sets it off, if it waits for one.
    pub sensor: Option<Sensor>,
    /// The name of its action, such as `gotoMovie`.
    pub action: String,
    /// Whether it goes to another time or movie, or ends a stop.
    pub moves_story: bool,
    /// The description of its object, or else of the nearest clip around it that has one.
    pub text: Option<String>,
    /// Where its object is.
    pub bounds: Bounds,
}

/// The text of something on stage, for a screen reader.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Description {
    /// What to say.
    pub text: String,
    /// Where it is.
    pub bounds: Bounds,
}
