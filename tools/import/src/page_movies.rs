//! Makes pages into movies that wait for the reader, view by view.

use macf_draw::Rect;
use macf_format::{Direction, Gesture};
use serde_json::{Value, json};

use crate::draft::Draft;

/// A page more than this many times as high as wide is a strip, which scrolls.
const MIN_STRIP_ASPECT: f64 = 2.5;
/// The height of a strip's stage over its width, and how much of that one step scrolls.
const STRIP_STAGE_ASPECT: f64 = 16.0 / 9.0;
const SCROLL_STEP: f64 = 0.8;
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
    pub views: Vec<PanelView>,
}

/// What the reader sees and hears between two taps.
#[derive(Default)]
pub(crate) struct PanelView {
    /// The panel. `None` is the whole page.
    pub area: Option<Rect>,
    pub texts: Vec<String>,
    /// Sound assets that play in turn, each for so many seconds.
    pub voices: Vec<(String, f64)>,
}

/// A view in its movie.
struct Stop<'s> {
    view: &'s PanelView,
    /// The page's x, y and scale.
    camera: [f64; 3],
    arrives: f64,
    waits: f64,
}

impl Page {
    fn is_strip(&self) -> bool {
        self.size[1] > self.size[0] * MIN_STRIP_ASPECT
    }

    fn stage(&self) -> [f64; 2] {
        if self.is_strip() { [self.size[0], (self.size[0] * STRIP_STAGE_ASPECT).round()] } else { self.size }
    }

    /// Where the camera rests for a view. A whole strip takes several rests.
    fn cameras(&self, view: &PanelView) -> Vec<[f64; 3]> {
        let [width, height] = self.stage();
        if let Some(area) = view.area {
            let (size, middle) = (area.size().as_dvec2(), ((area.min + area.max) / 2.0).as_dvec2());
            let scale = (FILL * (width / size.x).min(height / size.y)).min(MAX_ZOOM);
            return vec![[width / 2.0 - middle.x * scale, height / 2.0 - middle.y * scale, scale]];
        }
        let hidden = self.size[1] - height;
        let steps = (hidden / (height * SCROLL_STEP)).ceil().min(MAX_STEPS);
        (0..=steps as u32).map(|step| [0.0, -(hidden * f64::from(step) / steps.max(1.0)).round(), 1.0]).collect()
    }

    /// `silent` stands for each view that says nothing.
    fn stops<'s>(&'s self, silent: &'s PanelView) -> Vec<Stop<'s>> {
        let (mut stops, mut arrives) = (Vec::new(), 0.0);
        for view in self.views.iter().chain(self.views.is_empty().then_some(silent)) {
            for (index, camera) in self.cameras(view).into_iter().enumerate() {
                let view = if index == 0 { view } else { silent };
                let spoken: f64 = view.voices.iter().map(|(_, seconds)| seconds + GAP_BETWEEN_VOICES).sum();
                let waits = round_off(arrives + spoken.max(INSTANT));
                stops.push(Stop { view, camera, arrives, waits });
                arrives = round_off(waits + MOVE_SECONDS);
            }
        }
        stops
    }
}

fn round_off(number: f64) -> f64 {
    (number * 1e4).round() / 1e4
}

fn movie_id(index: usize) -> String {
    format!("page-{}", index + 1)
}

pub(crate) fn add_movies(pages: Vec<Page>, draft: &mut Draft) {
    let is_webtoon = pages.iter().filter(|page| page.is_strip()).count() * 2 > pages.len();
    let default = if is_webtoon { Direction::TopToBottom } else { Direction::LeftToRight };
    let direction = *draft.head.direction.get_or_insert(default);
    let (silent, mut last_arrival) = (PanelView::default(), 0.0);
    for (index, page) in pages.iter().enumerate() {
        let stops = page.stops(&silent);
        let mut clips = vec![camera_clip(page, &stops)];
        for position in 0..stops.len() {
            // Later tracks of one gesture run in the movie that an earlier one went to.
            let back = match (position.checked_sub(1), index.checked_sub(1)) {
                (Some(before), _) => vec![("gotoAndPlay", json!(stops[before].arrives))],
                (None, Some(before)) => [("gotoMovie", json!(movie_id(before)))]
                    .into_iter()
                    .chain((last_arrival > 0.0).then(|| ("gotoAndPlay", json!(last_arrival))))
                    .collect(),
                (None, None) => Vec::new(),
            };
            let next = if position + 1 == stops.len() && index + 1 < pages.len() {
                ("gotoMovie", json!(movie_id(index + 1)))
            } else {
                ("gotoAndPlay", json!(round_off(stops[position].waits + INSTANT)))
            };
            let [forwards, backwards] = gestures(direction, page.is_strip());
            let tracks = [(&forwards, next)].into_iter().chain(back.into_iter().map(|action| (&backwards, action)));
            let track = |(value, (action, param))| json!({"condition": "gesture", "value": value, "action": action, "params": [param]});
            let mut clip = view_clip(page, &stops, position);
            clip["actionTracks"] = tracks.map(track).collect();
            clips.push(clip);
        }
        let (last, [width, height]) = (&stops[stops.len() - 1], page.stage());
        last_arrival = last.arrives;
        let events: Value = stops.iter().map(|stop| json!({"time": stop.waits, "value": "wait"})).collect();
        let mut movie = json!({
            "id": movie_id(index), "totaltime": round_off(last.waits + 2.0 * INSTANT), "width": width, "height": height,
            "description": format!("Page {} of {}", index + 1, pages.len()), "movieClips": clips,
            "tracks": {"event": events}, "actionTracks": [{"condition": "event", "value": ["wait"], "action": "stop", "params": []}],
        });
        if page.views.iter().any(|view| view.area.is_some()) {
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
    let rest = |position: usize| {
        let (stop, value) = (&stops[position], round_off(value(position)));
        [
            json!({"time": stop.arrives, "value": value}),
            json!({"time": round_off(stop.waits + INSTANT), "value": value, "curve": EASE}),
        ]
    };
    (range.start..range.end.min(stops.len())).flat_map(rest).collect()
}

/// The page. Where there are panels it is dim, under a bright copy of each that shows in its turn.
fn camera_clip(page: &Page, stops: &[Stop<'_>]) -> Value {
    let mut clip = json!({"id": "page", "objects": [{"assetId": page.asset}]});
    let has_panels = stops.iter().any(|stop| stop.view.area.is_some());
    if stops.len() > 1 || has_panels {
        let track = |part: usize| keys(stops, |position| stops[position].camera[part], 0..stops.len());
        clip["tracks"] = json!({"x": track(0), "y": track(1), "scaleX": track(2), "scaleY": track(2)});
    }
    if has_panels {
        let brightness = |position: usize| if stops[position].view.area.is_some() { DIMMED } else { 1.0 };
        let whole = json!({"assetId": page.asset, "tracks": {"alpha": keys(stops, brightness, 0..stops.len())}});
        let panels = stops.iter().enumerate().filter_map(|(own, stop)| {
            let Rect { min, max } = stop.view.area?;
            let alpha = keys(stops, |position| f64::from(position == own), own.saturating_sub(1)..own + 2);
            let mask = [min.x, min.y, max.x, min.y, max.x, max.y, min.x, max.y];
            Some(json!({"assetId": page.asset, "mask": mask, "tracks": {"alpha": alpha}}))
        });
        clip["objects"] = [whole].into_iter().chain(panels).collect();
    }
    clip
}

/// What takes the gestures and speaks, from when the camera sets out for a stop until it leaves.
fn view_clip(page: &Page, stops: &[Stop<'_>], position: usize) -> Value {
    let (stop, leaves) = (&stops[position], |position: usize| round_off(stops[position].waits + INSTANT));
    let life: Vec<f64> = [position.checked_sub(1).map_or(0.0, leaves)]
        .into_iter()
        .chain((position + 1 < stops.len()).then(|| leaves(position)))
        .collect();
    let (mut objects, mut time) = (vec![json!({"assetId": page.asset, "alpha": 0})], stop.arrives);
    for (asset, seconds) in &stop.view.voices {
        let play =
            json!([{"time": round_off(time), "value": 1}, {"time": round_off(time + seconds + INSTANT), "value": -1}]);
        objects.push(json!({"assetId": asset, "tracks": {"play": play}}));
        time += seconds + GAP_BETWEEN_VOICES;
    }
    if !stop.view.texts.is_empty() {
        // On the object and not the clip, or a screen reader would say it again with each button.
        objects[0]["description"] = stop.view.texts.join("\n").into();
    }
    json!({"id": format!("shot-{}", position + 1), "life": life, "objects": objects})
}
