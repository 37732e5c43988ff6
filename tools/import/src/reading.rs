//! Turns pages into movies that wait for the reader, shot by shot.

use macf_draw::Rect;
use macf_format::{Direction, Gesture};
use serde_json::{Value, json};

use crate::draft::Draft;

/// A page more than this many times as high as wide is a strip, which scrolls.
const TALL: f64 = 2.5;
/// The height of a strip's stage over its width, and how much of that one step scrolls.
const WINDOW: f64 = 16.0 / 9.0;
const STEP: f64 = 0.8;
const MAX_STEPS: f64 = 1000.0;
const MOVE_SECONDS: f64 = 0.5;
const EASE: [f64; 4] = [0.4, 0.0, 0.2, 1.0];
/// A jump fires no event where it lands, so each lands this far from a stop.
const INSTANT: f64 = 0.01;
const GAP_BETWEEN_VOICES: f64 = 0.25;
/// How much of the stage a panel may fill, how far it is enlarged, and how the rest of its page fades.
const FILL: f64 = 0.96;
const MAX_ZOOM: f64 = 3.0;
const DIMMED: f64 = 0.15;

pub(crate) struct Page {
    pub asset: String,
    pub size: [f64; 2],
    /// What lies behind it while its panels are shown.
    pub backdrop: &'static str,
    /// With none, it is shown whole, or scrolled if it is a strip.
    pub shots: Vec<Shot>,
}

/// What the reader sees and hears between two taps.
#[derive(Default)]
pub(crate) struct Shot {
    /// The panel. `None` is the whole page.
    pub area: Option<Rect>,
    pub texts: Vec<String>,
    /// Sound assets that play in turn, each for so many seconds.
    pub voices: Vec<(String, f64)>,
}

/// A shot in its movie.
struct Stop<'s> {
    shot: &'s Shot,
    /// The page's x, y and scale.
    camera: [f64; 3],
    arrives: f64,
    waits: f64,
}

impl Page {
    fn is_strip(&self) -> bool {
        self.size[1] > self.size[0] * TALL
    }

    fn stage(&self) -> [f64; 2] {
        if self.is_strip() { [self.size[0], (self.size[0] * WINDOW).round()] } else { self.size }
    }

    /// Where the camera rests for a shot. A whole strip takes several rests.
    fn cameras(&self, shot: &Shot) -> Vec<[f64; 3]> {
        let [width, height] = self.stage();
        if let Some(area) = shot.area {
            let (size, middle) = (area.size().as_dvec2(), ((area.min + area.max) / 2.0).as_dvec2());
            let scale = (FILL * (width / size.x).min(height / size.y)).min(MAX_ZOOM);
            return vec![[width / 2.0 - middle.x * scale, height / 2.0 - middle.y * scale, scale]];
        }
        let hidden = self.size[1] - height;
        let steps = (hidden / (height * STEP)).ceil().min(MAX_STEPS);
        (0..=steps as u32).map(|step| [0.0, -(hidden * f64::from(step) / steps.max(1.0)).round(), 1.0]).collect()
    }

    /// `silent` stands for each shot that says nothing.
    fn stops<'s>(&'s self, silent: &'s Shot) -> Vec<Stop<'s>> {
        let (mut stops, mut arrives) = (Vec::new(), 0.0);
        for shot in self.shots.iter().chain(self.shots.is_empty().then_some(silent)) {
            for (index, camera) in self.cameras(shot).into_iter().enumerate() {
                let shot = if index == 0 { shot } else { silent };
                let spoken: f64 = shot.voices.iter().map(|(_, seconds)| seconds + GAP_BETWEEN_VOICES).sum();
                let waits = tidy(arrives + spoken.max(INSTANT));
                stops.push(Stop { shot, camera, arrives, waits });
                arrives = tidy(waits + MOVE_SECONDS);
            }
        }
        stops
    }
}

fn tidy(number: f64) -> f64 {
    (number * 1e4).round() / 1e4
}

fn movie_id(index: usize) -> String {
    format!("page-{}", index + 1)
}

pub(crate) fn add_movies(pages: Vec<Page>, draft: &mut Draft) {
    let is_webtoon = pages.iter().filter(|page| page.is_strip()).count() * 2 > pages.len();
    let usual = if is_webtoon { Direction::TopToBottom } else { Direction::LeftToRight };
    let direction = *draft.head.direction.get_or_insert(usual);
    let (silent, mut last_arrival) = (Shot::default(), 0.0);
    for (index, page) in pages.iter().enumerate() {
        let stops = page.stops(&silent);
        let mut clips = vec![camera_clip(page, &stops)];
        for place in 0..stops.len() {
            // Later tracks of one gesture run in the movie that an earlier one went to.
            let back = match (place.checked_sub(1), index.checked_sub(1)) {
                (Some(before), _) => vec![("gotoAndPlay", json!(stops[before].arrives))],
                (None, Some(before)) => [("gotoMovie", json!(movie_id(before)))]
                    .into_iter()
                    .chain((last_arrival > 0.0).then(|| ("gotoAndPlay", json!(last_arrival))))
                    .collect(),
                (None, None) => Vec::new(),
            };
            let on = match place + 1 == stops.len() && index + 1 < pages.len() {
                true => ("gotoMovie", json!(movie_id(index + 1))),
                false => ("gotoAndPlay", json!(tidy(stops[place].waits + INSTANT))),
            };
            let [forwards, backwards] = gestures(direction, page.is_strip());
            let tracks = [(&forwards, on)].into_iter().chain(back.into_iter().map(|action| (&backwards, action)));
            let track = |(value, (action, param))| json!({"condition": "gesture", "value": value, "action": action, "params": [param]});
            let mut clip = shot_clip(page, &stops, place);
            clip["actionTracks"] = tracks.map(track).collect();
            clips.push(clip);
        }
        let (last, [width, height]) = (&stops[stops.len() - 1], page.stage());
        last_arrival = last.arrives;
        let events: Value = stops.iter().map(|stop| json!({"time": stop.waits, "value": "wait"})).collect();
        let mut movie = json!({
            "id": movie_id(index), "totaltime": tidy(last.waits + 2.0 * INSTANT), "width": width, "height": height,
            "description": format!("Page {} of {}", index + 1, pages.len()), "movieClips": clips,
            "tracks": {"event": events}, "actionTracks": [{"condition": "event", "value": ["wait"], "action": "stop", "params": []}],
        });
        if page.shots.iter().any(|shot| shot.area.is_some()) {
            movie["background"] = page.backdrop.into();
        }
        draft.movies.push(movie);
    }
}

/// The numbers of the gestures that go on, and of those that go back. The tap comes last, as screen readers name that.
fn gestures(direction: Direction, is_strip: bool) -> [Vec<u8>; 2] {
    use Gesture::{SwipeDown, SwipeLeft, SwipeRight, SwipeUp, Tap};
    let across = if direction == Direction::RightToLeft { [SwipeRight, SwipeLeft] } else { [SwipeLeft, SwipeRight] };
    let down = (is_strip || direction == Direction::TopToBottom).then_some([SwipeUp, SwipeDown]);
    let pairs = || [across].into_iter().chain(down);
    [pairs().map(|[on, _]| on).chain([Tap]).map(|it| it as u8).collect(), pairs().map(|[_, back]| back as u8).collect()]
}

/// Keys that rest at each stop's value, and ease to the next.
fn keys<'s>(stops: &'s [Stop<'s>], value: impl Fn(usize) -> f64, range: std::ops::Range<usize>) -> Value {
    let rest = |place: usize| {
        let (stop, value) = (&stops[place], tidy(value(place)));
        [
            json!({"time": stop.arrives, "value": value}),
            json!({"time": tidy(stop.waits + INSTANT), "value": value, "curve": EASE}),
        ]
    };
    (range.start..range.end.min(stops.len())).flat_map(rest).collect()
}

/// The page. Where there are panels it is dim, under a bright copy of each that shows in its turn.
fn camera_clip(page: &Page, stops: &[Stop<'_>]) -> Value {
    let mut clip = json!({"id": "page", "objects": [{"assetId": page.asset}]});
    let has_panels = stops.iter().any(|stop| stop.shot.area.is_some());
    if stops.len() > 1 || has_panels {
        let track = |part: usize| keys(stops, |place| stops[place].camera[part], 0..stops.len());
        clip["tracks"] = json!({"x": track(0), "y": track(1), "scaleX": track(2), "scaleY": track(2)});
    }
    if has_panels {
        let brightness = |place: usize| if stops[place].shot.area.is_some() { DIMMED } else { 1.0 };
        let whole = json!({"assetId": page.asset, "tracks": {"alpha": keys(stops, brightness, 0..stops.len())}});
        let panels = stops.iter().enumerate().filter_map(|(own, stop)| {
            let Rect { min, max } = stop.shot.area?;
            let alpha = keys(stops, |place| f64::from(place == own), own.saturating_sub(1)..own + 2);
            let mask = [min.x, min.y, max.x, min.y, max.x, max.y, min.x, max.y];
            Some(json!({"assetId": page.asset, "mask": mask, "tracks": {"alpha": alpha}}))
        });
        clip["objects"] = [whole].into_iter().chain(panels).collect();
    }
    clip
}

/// What takes the gestures and speaks, from when the camera sets out for a stop until it leaves.
fn shot_clip(page: &Page, stops: &[Stop<'_>], place: usize) -> Value {
    let (stop, leaves) = (&stops[place], |place: usize| tidy(stops[place].waits + INSTANT));
    let life: Vec<f64> = [place.checked_sub(1).map_or(0.0, leaves)]
        .into_iter()
        .chain((place + 1 < stops.len()).then(|| leaves(place)))
        .collect();
    let (mut objects, mut time) = (vec![json!({"assetId": page.asset, "alpha": 0})], stop.arrives);
    for (asset, seconds) in &stop.shot.voices {
        let play = json!([{"time": tidy(time), "value": 1}, {"time": tidy(time + seconds + INSTANT), "value": -1}]);
        objects.push(json!({"assetId": asset, "tracks": {"play": play}}));
        time += seconds + GAP_BETWEEN_VOICES;
    }
    if !stop.shot.texts.is_empty() {
        // On the object and not the clip, or a screen reader would say it again with each button.
        objects[0]["description"] = stop.shot.texts.join("\n").into();
    }
    json!({"id": format!("shot-{}", place + 1), "life": life, "objects": objects})
}
