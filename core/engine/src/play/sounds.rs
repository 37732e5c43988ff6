//! Which sounds play. The mixer is only told when to start and stop, and how loud.

use super::{Arrival, Event, Need, Timed};
use crate::scene::SoundState;
use crate::{NEVER, Ticks};

/// More sounds at once than this would be noise, and would cost more than a phone has.
const MAX_VOICES: usize = 64;

/// Names one playing of a sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VoiceId(pub u64);

/// What the mixer should do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SoundCommand {
    /// Begin to play. The voice ends by itself after its last round.
    Start {
        /// What later commands call it.
        voice: VoiceId,
        /// The index of the sound asset.
        asset: usize,
        /// How far into its rounds it starts.
        offset: Ticks,
        /// How many rounds it has in all, or `None` for ever.
        rounds: Option<u32>,
        /// Linear, 0 to 1.
        gain: f32,
    },
    /// Change the gain.
    Gain(VoiceId, f32),
    /// Cut it short.
    Stop(VoiceId),
}

#[derive(Debug)]
pub(super) struct Voice {
    id: VoiceId,
    pub asset: usize,
    /// The object whose life and volume it follows.
    object: Option<u32>,
    /// The time of the `play` key that started it, or `None` if an action did.
    key: Option<Ticks>,
    ends: Ticks,
    gain: f32,
}

#[derive(Debug)]
pub(super) struct Sounds {
    lengths: Vec<Option<Ticks>>,
    voices: Vec<Voice>,
    started: u64,
    pub commands: Vec<Timed<SoundCommand>>,
}

fn state_of(states: &[SoundState], object: Option<u32>) -> Option<&SoundState> {
    states.binary_search_by_key(&object?, |state| state.object).ok().map(|index| &states[index])
}

impl Sounds {
    pub fn new(assets: usize, are_on: bool) -> Self {
        Self { lengths: vec![(!are_on).then_some(0); assets], voices: Vec::new(), started: 0, commands: Vec::new() }
    }

    pub fn set_length(&mut self, asset: usize, length: Option<Ticks>) {
        self.lengths[asset] = length;
    }

    pub fn until_next_end(&self, now: Ticks) -> Ticks {
        self.voices.iter().filter(|voice| voice.ends < NEVER).map(|v| (v.ends - now).max(1)).min().unwrap_or(NEVER)
    }

    pub fn is_fading(&self, states: &[SoundState]) -> bool {
        self.voices.iter().any(|voice| state_of(states, voice.object).is_some_and(|state| state.is_fading))
    }

    /// Makes sure that [`arrive`](Self::arrive) knows the length of each sound that it may start.
    pub fn check_lengths(&self, states: &[SoundState]) -> Result<(), Need> {
        let mut due = states.iter().filter(|state| state.key.is_some_and(|key| key.count >= 0.0));
        due.find(|state| self.lengths[state.asset].is_none()).map_or(Ok(()), |state| Err(Need::Sound(state.asset)))
    }

    /// Brings the voices in line with the tracks at a new playhead.
    pub fn arrive(&mut self, now: Ticks, arrival: Arrival, states: &[SoundState], events: &mut Vec<Timed<Event>>) {
        // Whether the key is met, or its sound put where it would have been, as against left alone.
        let applies = |state: &SoundState| match arrival {
            Arrival::Start | Arrival::Flow => state.key.is_some_and(|key| key.age == 0 && key.clock_runs),
            Arrival::Jump | Arrival::Seek => true,
        };
        let is_jump = matches!(arrival, Arrival::Jump | Arrival::Seek);
        self.stop_where(now, events, |voice| {
            let Some(state) = state_of(states, voice.object) else {
                return voice.ends <= now || voice.object.is_some();
            };
            let same_endless = voice.ends == NEVER && state.key.is_some_and(|key| Some(key.time) == voice.key);
            // An action doesn't touch the free clock, so what plays on that is in its place already.
            let is_free = arrival == Arrival::Jump && state.key.is_some_and(|key| key.is_in_loop);
            let carries_on = is_jump && (voice.key.is_none() || same_endless || is_free);
            voice.ends <= now || (applies(state) && !carries_on)
        });
        for state in states.iter().filter(|state| applies(state)) {
            let is_playing = self.voices.iter().any(|voice| voice.object == Some(state.object));
            if let Some(key) = state.key.filter(|_| !is_playing) {
                let (object, key_time) = (Some(state.object), Some(key.time));
                self.start(now, state.asset, (object, key_time), key.age, (key.count, state.gain), events);
            }
        }
    }

    /// `playSound`. If an object on stage places the asset, the voice follows its life and volume.
    pub fn play(
        &mut self,
        now: Ticks,
        asset: usize,
        count: Option<f64>,
        volume: Option<f64>,
        states: &[SoundState],
        events: &mut Vec<Timed<Event>>,
    ) -> Result<(), Need> {
        self.lengths[asset].ok_or(Need::Sound(asset))?;
        self.stop_where(now, events, |voice| voice.asset == asset);
        let placed = states.iter().find(|state| state.asset == asset);
        let gain = placed.map_or(volume.unwrap_or(100.0).clamp(0.0, 100.0) as f32 / 100.0, |state| state.gain);
        let count = count.filter(|count| *count >= 0.0).unwrap_or(1.0) as f32;
        self.start(now, asset, (placed.map(|state| state.object), None), 0, (count, gain), events);
        Ok(())
    }

    fn start(
        &mut self,
        now: Ticks,
        asset: usize,
        (object, key): (Option<u32>, Option<Ticks>),
        offset: Ticks,
        (count, gain): (f32, f32),
        events: &mut Vec<Timed<Event>>,
    ) {
        let length = self.lengths[asset].unwrap_or(0);
        let rounds = (count != 0.0).then(|| (count.round() as u32).max(1));
        let ends = rounds.map_or(NEVER, |rounds| length.saturating_mul(rounds.into()).min(NEVER / 2) + now - offset);
        if count < 0.0 || length <= 0 || ends <= now || self.voices.len() == MAX_VOICES {
            return;
        }
        self.started += 1;
        let voice = VoiceId(self.started);
        self.voices.push(Voice { id: voice, asset, object, key, ends, gain });
        self.commands.push(Timed { at: now, what: SoundCommand::Start { voice, asset, offset, rounds, gain } });
        events.push(Timed { at: now, what: Event::SoundStart(asset) });
    }

    pub fn stop_where(&mut self, now: Ticks, events: &mut Vec<Timed<Event>>, is_meant: impl Fn(&Voice) -> bool) {
        for voice in self.voices.extract_if(.., |voice| is_meant(voice)) {
            self.commands.extend((now < voice.ends).then_some(Timed { at: now, what: SoundCommand::Stop(voice.id) }));
            events.push(Timed { at: now, what: Event::SoundStop(voice.asset) });
        }
    }

    pub fn follow_volumes(&mut self, now: Ticks, states: &[SoundState]) {
        for voice in &mut self.voices {
            if let Some(state) = state_of(states, voice.object).filter(|state| state.gain != voice.gain) {
                voice.gain = state.gain;
                self.commands.push(Timed { at: now, what: SoundCommand::Gain(voice.id, state.gain) });
            }
        }
    }
}
