//! The scenes that are measured, in terms that both formats have.

use glam::Vec2;
use macf_tests::png;

pub const SECONDS: f64 = 4.0;
pub const STAGE: [u32; 2] = [1080, 1920];

pub struct Workload {
    pub pictures: Vec<Picture>,
    /// From back to front, over black.
    pub layers: Vec<Layer>,
}

pub struct Picture {
    pub size: [u32; 2],
    pub png: Vec<u8>,
}

/// It rotates about its middle.
pub struct Layer {
    pub content: Content,
    /// For x, y, rotation and alpha. A track of one key is a constant value.
    pub tracks: [Vec<Key>; 4],
}

pub enum Content {
    Picture(usize),
    /// Its middle is at `CLIP_SIDE / 2` in its own pixels.
    Clip {
        layers: Vec<Layer>,
        mask: Vec<[f64; 2]>,
        blend: &'static str,
    },
}

pub const CLIP_SIDE: f64 = 480.0;

pub struct Key {
    pub time: f64,
    pub value: f64,
    pub curve: [f64; 4],
}

/// SplitMix64, so that every run measures the same scenes.
struct Rng(u64);

impl Rng {
    /// To three decimals, which both formats write exactly.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((low + (high - low) * (mixed >> 11) as f64 / (1_u64 << 53) as f64) * 1e3).round() / 1e3
    }

    /// Four keys, of which the inner two have times of their own.
    fn track(&mut self, low: f64, high: f64) -> Vec<Key> {
        let times = [0.0, self.between(0.5, 1.9), self.between(2.1, 3.5), SECONDS];
        let key =
            |time: f64| Key { time, value: self.between(low, high), curve: [(); 4].map(|()| self.between(0.0, 1.0)) };
        times.map(key).into()
    }

    /// Wanders over the stage, rotating and fading.
    fn wandering(&mut self, content: Content) -> Layer {
        let [width, height] = STAGE.map(f64::from);
        Layer {
            content,
            tracks: [self.track(0.0, width), self.track(0.0, height), self.track(-180.0, 180.0), self.track(0.3, 1.0)],
        }
    }
}

fn constant(value: f64) -> Vec<Key> {
    vec![Key { time: 0.0, value, curve: [0.0; 4] }]
}

fn picture(size: [u32; 2], pixel: impl Fn(f32, f32) -> [f32; 4]) -> Picture {
    let levels = |x: u32, y: u32| {
        pixel(x as f32 + 0.5, y as f32 + 0.5).map(|share| (share.clamp(0.0, 1.0) * 255.0).round() as u8)
    };
    Picture { size, png: png(size[0], size[1], levels) }
}

fn sprite() -> Picture {
    picture([32, 32], |x, y| [1.0, x / 32.0, y / 32.0, (16.0 - Vec2::new(x, y).distance(Vec2::splat(16.0))) / 8.0])
}

pub fn swarm(count: usize) -> Workload {
    let mut rng = Rng(1);
    Workload { pictures: vec![sprite()], layers: (0..count).map(|_| rng.wandering(Content::Picture(0))).collect() }
}

/// An opaque sky and two ranges of hills, each larger than the stage.
pub fn panel() -> Workload {
    let mut panel = swarm(200);
    let mut rng = Rng(2);
    for (depth, horizon) in [-1e4, 800.0, 1400.0].into_iter().enumerate() {
        let shade = depth as f32 / 2.0;
        panel.pictures.push(picture([1400, 2040], |x, y| {
            let ridge = horizon + (x / (170.0 - shade * 80.0)).sin() * 120.0;
            [
                y / 3000.0,
                0.3 + shade * 0.3 + (x / 23.0).sin() * (y / 31.0).sin() * 0.1,
                0.9 - shade * 0.7,
                (y - ridge) / 3.0,
            ]
        }));
        let travel = 50.0 * (depth + 1) as f64;
        let tracks = [
            rng.track(540.0 - travel, 540.0 + travel),
            rng.track(960.0 - travel / 3.0, 960.0 + travel / 3.0),
            constant(0.0),
            constant(1.0),
        ];
        panel.layers.insert(depth, Layer { content: Content::Picture(depth + 1), tracks });
    }
    panel
}

/// Over 200 pictures lie 50 clips that a star masks, and 20 that are blended. Each clip has three of the pictures.
pub fn effects() -> Workload {
    let mut rng = Rng(3);
    let card = |index: u32| {
        let (side, hue) = (96 + index % 5 * 24, index as f32);
        picture([side; 2], |x, y| {
            let from_edge = x.min(y).min(side as f32 - x.max(y));
            [
                0.5 + (hue + x / 19.0).sin() / 2.0,
                0.5 + (hue * 2.3 + y / 13.0).sin() / 2.0,
                (hue * 0.37).fract(),
                from_edge / 3.0,
            ]
        })
    };
    let mut layers: Vec<Layer> = (0..200).map(|index| rng.wandering(Content::Picture(index))).collect();
    for index in 0..70 {
        let inner = |at: usize| {
            let tracks = [rng.track(160.0, 320.0), rng.track(160.0, 320.0), rng.track(-90.0, 90.0), constant(1.0)];
            Layer { content: Content::Picture((index * 3 + at) % 200), tracks }
        };
        let point = |at: u8| {
            let (sin, cos) = (f64::from(at) * std::f64::consts::TAU / 10.0).sin_cos();
            [cos, sin].map(|share| (CLIP_SIDE / 2.0 + share * [170.0, 100.0][usize::from(at % 2)]).round())
        };
        let (mask, blend) = match index {
            ..50 => ((0..10).map(point).collect(), "normal"),
            _ => (Vec::new(), ["multiply", "screen", "overlay", "darken", "add"][index % 5]),
        };
        let content = Content::Clip { layers: (0..3).map(inner).collect(), mask, blend };
        let mut clip = rng.wandering(content);
        // Lottie fades a group as a whole, and MACF each of its pictures.
        clip.tracks[3] = constant(1.0);
        layers.push(clip);
    }
    Workload { pictures: (0..200).map(card).collect(), layers }
}
