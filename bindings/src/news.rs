//! What a frame tells the shell.

use macf::{EventKind, Player};

use crate::values::mirror;
use crate::{Controls, Failure, Info, LogLevel, Sensor, Stage, Status};

/// How long a short pulse lasts, and the gap after it.
const PULSE_SECONDS: f64 = 0.1;

/// The result of a frame.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Frame {
    /// What has happened since the last one, in order.
    pub events: Vec<Event>,
    /// When to ask for the next.
    pub wake: Wake,
    /// Where play is, once a comic is open.
    pub status: Option<Status>,
}

/// When the next frame is due, unless a command or new bytes come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Enum)]
pub enum Wake {
    /// At the display's next refresh.
    Now,
    /// At a time.
    At {
        /// On the clock of the frames.
        nanoseconds: i64,
    },
    /// Never.
    OnInput,
}

impl From<macf::Wake> for Wake {
    fn from(wake: macf::Wake) -> Self {
        match wake {
            macf::Wake::Now => Self::Now,
            macf::Wake::At(time) => Self::At { nanoseconds: i64::try_from(time.as_nanos()).unwrap_or(i64::MAX) },
            macf::Wake::OnInput => Self::OnInput,
        }
    }
}

mirror! {
    /// What a touch meant to the player.
    TouchUse = TouchUse {
        /// Nothing. A parent may take it.
        Unused,
        /// It may yet become something.
        Undecided,
        /// It is the player's.
        Used,
    }
}

/// One buzz of the motor.
#[derive(Clone, Copy, Debug, PartialEq, uniffi::Record)]
pub struct Pulse {
    /// Seconds from now.
    pub start: f64,
    /// How long it lasts.
    pub seconds: f64,
}

/// Something that happened.
#[derive(Clone, Debug, PartialEq, uniffi::Enum)]
#[expect(missing_docs, reason = "the fields are told with their variant")]
pub enum Event {
    /// The header and the list of movies are known.
    Opened { info: Info },
    /// The first picture is on the surface. It comes again for each surface and each comic.
    FirstFrame,
    /// Picture and sound are held for bytes or a decoder, or go on.
    Buffering { is_buffering: bool },
    /// More of a download is here.
    Progress { received: i64, total: Option<i64> },
    /// The file changed on the server, and the new one opens at the same place.
    Changed,
    /// A movie has begun.
    MovieBegan { id: String },
    /// The size and the labels of the current movie.
    StageChanged { stage: Stage },
    /// Play crossed an `event` key.
    Marker { value: String },
    /// A `link` action. It is safe to open if it is http(s) and a gesture set it off.
    Link { url: String, by_gesture: bool, is_safe: bool },
    /// A `vibrate` action.
    Vibrate { pulses: Vec<Pulse> },
    /// A sound has begun or ended.
    Sound { asset: String, is_playing: bool },
    /// Whether any sound is meant to be heard now.
    Audible { is_audible: bool },
    /// The sensors that should be on from now. There are none while time stands still.
    Sensors { sensors: Vec<Sensor> },
    /// What the reader can read and do now.
    ControlsChanged { controls: Controls },
    /// What the last report of a finger meant.
    Touched { serial: i64, meaning: TouchUse },
    /// The last movie has ended.
    Ended,
    /// A picture or sound is left out, and the rest plays.
    ResourceFailed { asset: String, reason: String },
    /// Something went wrong. The player goes on with whatever it still can.
    Failed { failure: Failure },
    /// A picture that was asked for: premultiplied RGBA, from the top row down.
    Snapshot { ticket: i64, width: i32, height: i32, pixels: Vec<u8> },
    /// Why there is no such picture.
    SnapshotFailed { ticket: i64, failure: Failure },
    /// A line for the log, from this player or from the libraries under any.
    Log { level: LogLevel, text: String },
}

impl Event {
    pub(crate) fn of(kind: EventKind, player: &Player) -> Option<Self> {
        Some(match kind {
            EventKind::Opened => Self::Opened { info: player.info()?.into() },
            EventKind::FirstFrame => Self::FirstFrame,
            EventKind::Buffering => Self::Buffering { is_buffering: true },
            EventKind::Resumed => Self::Buffering { is_buffering: false },
            EventKind::Progress { received, total } => {
                Self::Progress { received: received as i64, total: total.and_then(|total| total.try_into().ok()) }
            }
            EventKind::Changed => Self::Changed,
            EventKind::Movie { id } => Self::MovieBegan { id },
            EventKind::Marker { value, .. } => Self::Marker { value },
            EventKind::Link { url, by_gesture } => Self::Link { is_safe: by_gesture && is_web(&url), url, by_gesture },
            EventKind::Vibrate { count, seconds } => Self::Vibrate { pulses: pulses(count, seconds) },
            EventKind::SoundStart { asset } => Self::Sound { asset, is_playing: true },
            EventKind::SoundStop { asset } => Self::Sound { asset, is_playing: false },
            EventKind::Ended => Self::Ended,
            EventKind::ResourceFailed { asset, cause } => Self::ResourceFailed { asset, reason: cause },
            EventKind::Warning(text) => Self::Log { level: LogLevel::Warning, text },
            EventKind::Error(error) => Self::Failed { failure: error.into() },
            _ => return None,
        })
    }
}

/// White space and control characters are refused, since each platform's URL parser skips different ones.
fn is_web(url: &str) -> bool {
    let is_web_scheme = |scheme: &str| ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web));
    let has_host = |rest: &str| rest.chars().next().is_some_and(|first| !"/\\?#".contains(first));
    url.split_once("://").is_some_and(|(scheme, rest)| is_web_scheme(scheme) && has_host(rest))
        && !url.chars().any(|character| character.is_control() || character.is_whitespace())
}

fn pulses(count: u32, seconds: f64) -> Vec<Pulse> {
    let short = (0..count).map(|index| Pulse { start: f64::from(index) * 2.0 * PULSE_SECONDS, seconds: PULSE_SECONDS });
    short.chain((seconds > 0.0).then_some(Pulse { start: 0.0, seconds })).collect()
}
