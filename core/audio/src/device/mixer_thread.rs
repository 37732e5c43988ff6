//! The thread that decodes and mixes a little ahead of the device, and opens and closes that.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::ring::RingProducer;
use crate::ramp::GainRamp;
use crate::resample::Resampler;
use crate::{DEVICE_LINGER, Frame, Mixer, MixerCommand, RATE};

const TICK: Duration = Duration::from_millis(8);
const RETRY: Duration = Duration::from_secs(1);
/// Live fades come in steps of 20 ms.
const RAMP_FRAMES: u32 = RATE / 50;

/// What came of trying to open the device.
#[derive(Default)]
pub(super) struct DeviceStatus {
    /// How many messages have been acted on. While the device is open, all count as such.
    pub handled: AtomicU64,
    pub error: OnceLock<String>,
}

pub(super) enum Message {
    Command(MixerCommand),
    /// How fast the mix runs. At 0 it is paused.
    Speed(f64),
}

pub(super) struct MixerThread<F> {
    open: F,
    status: Arc<DeviceStatus>,
    received: u64,
    mixer: Mixer,
    output: Option<(RingProducer, Resampler)>,
    speed: f64,
    /// Fades out before a pause, and in after it.
    gate: GainRamp,
    is_paused: bool,
    last_heard: Instant,
    last_fed: Instant,
    next_try: Instant,
    buffer: Vec<Frame>,
}

impl<F: FnMut() -> Result<RingProducer, String>> MixerThread<F> {
    pub fn new(open: F, status: Arc<DeviceStatus>) -> Self {
        let now = Instant::now();
        Self {
            open,
            status,
            received: 0,
            mixer: Mixer::new(RAMP_FRAMES),
            output: None,
            speed: 1.0,
            gate: GainRamp::at(1.0),
            is_paused: false,
            last_heard: now,
            last_fed: now,
            next_try: now,
            buffer: Vec::new(),
        }
    }

    pub fn run(mut self, messages: &Receiver<Message>) {
        loop {
            let is_idle = self.output.is_none() && (self.is_paused || !self.mixer.is_playing());
            match messages.recv_timeout(if is_idle { Duration::MAX } else { TICK }) {
                Ok(first) => {
                    for message in [first].into_iter().chain(messages.try_iter()) {
                        self.receive(message);
                    }
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            let now = Instant::now();
            if is_idle {
                self.last_fed = now;
            }
            self.maintain_device(now);
            self.feed(now);
        }
    }

    fn receive(&mut self, message: Message) {
        self.received += 1;
        match message {
            Message::Command(command) => self.mixer.execute(command),
            Message::Speed(speed) => {
                self.is_paused = speed == 0.0;
                self.gate.ramp_to(if self.is_paused { 0.0 } else { 1.0 }, RATE / 200);
                if !self.is_paused && speed != self.speed {
                    self.speed = speed;
                    if let Some((output, resample)) = &mut self.output {
                        *resample = resample_for(output, speed);
                    }
                }
            }
        }
    }

    fn maintain_device(&mut self, now: Instant) {
        let is_audible = self.mixer.is_playing() && !self.is_paused && !self.mixer.is_muted();
        if is_audible {
            self.last_heard = now;
        }
        if let Some((output, _)) = &mut self.output {
            let is_lost = output.is_lost(now);
            if is_lost || now - self.last_heard > DEVICE_LINGER {
                self.output = None;
            }
        }
        if is_audible && self.output.is_none() && now >= self.next_try {
            self.next_try = now + RETRY;
            match (self.open)() {
                Ok(output) => {
                    let resample = resample_for(&output, self.speed);
                    self.output = Some((output, resample));
                }
                Err(cause) => {
                    self.status.error.get_or_init(|| cause);
                }
            }
        }
        self.status.handled.store(if self.output.is_some() { u64::MAX } else { self.received }, Ordering::Release);
    }

    fn feed(&mut self, now: Instant) {
        let passed = now - self.last_fed;
        self.last_fed = now;
        let (mixer, gate, is_paused) = (&mut self.mixer, &mut self.gate, self.is_paused);
        let mut mix = |frames: &mut [Frame]| {
            if is_paused && gate.value() == 0.0 {
                return frames.fill([0.0; 2]);
            }
            mixer.fill(frames);
            for frame in frames {
                *frame = gate.apply(*frame);
            }
        };
        match &mut self.output {
            Some((output, resample)) => {
                self.buffer.resize(output.wanted(), [0.0; 2]);
                resample.fill(&mut self.buffer, mix);
                output.push(&self.buffer);
            }
            // The sound goes on unheard, so that it is in step with the picture when a device returns.
            None => {
                let frames = passed.min(RETRY).as_secs_f64() * self.speed * f64::from(RATE);
                self.buffer.resize(frames.round() as usize, [0.0; 2]);
                mix(&mut self.buffer);
            }
        }
    }
}

fn resample_for(output: &RingProducer, speed: f64) -> Resampler {
    Resampler::new(f64::from(output.rate) / f64::from(RATE) / speed)
}

#[cfg(test)]
pub(super) mod tests;
