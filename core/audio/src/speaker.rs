//! Plays a mix as time passes.
//!
//! A thread of our own decodes and mixes a little ahead into a ring buffer. The device's callback
//! only copies from that, so it never locks or allocates.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::mixer::Glide;
use crate::output::{Output, open_device};
use crate::resample::Resample;
use crate::{Frame, Mixer, Order, RATE};

const TICK: Duration = Duration::from_millis(8);
/// An open stream keeps headphones and the amplifier awake, so it closes after this much silence.
pub const DEVICE_LINGER: Duration = Duration::from_secs(3);
const RETRY: Duration = Duration::from_secs(1);
/// Live fades come in steps of 20 ms.
const GLIDE: u32 = RATE / 50;

/// What came of trying the device.
#[derive(Default)]
struct Verdict {
    /// How many messages have been acted on. While the device is open, all count as such.
    handled: AtomicU64,
    failure: OnceLock<String>,
}

enum Message {
    Order(Order),
    /// How fast the mix runs. At 0 it is held.
    Speed(f64),
}

/// The sound output of one player. Its thread starts with the first sound, and opens the device then.
#[derive(Default)]
pub struct Speaker {
    thread: Option<(Sender<Message>, JoinHandle<()>)>,
    /// The latest master gain and speed from before the thread.
    master: Option<f32>,
    speed: Option<f64>,
    sent: u64,
    verdict: Arc<Verdict>,
    has_complained: bool,
}

impl Speaker {
    /// Carries out an order as soon as it can.
    pub fn order(&mut self, order: Order) {
        match (&self.thread, &order) {
            (None, Order::Start { .. }) => self.start(open_device),
            (None, Order::Master(gain)) => self.master = Some(*gain),
            _ => {}
        }
        self.send(Message::Order(order));
    }

    /// Sets how fast the mix runs, which also shifts its pitch. At 0 it is held where it is.
    pub fn set_speed(&mut self, speed: f64) {
        if self.speed.replace(speed) != Some(speed) {
            self.send(Message::Speed(speed));
        }
    }

    /// Whether a complaint may be about to follow from the latest orders.
    pub fn is_opening(&self) -> bool {
        let is_running = self.thread.as_ref().is_some_and(|(_, handle)| !handle.is_finished());
        // The count is read first, since a failure is set before it.
        let is_trying = is_running && self.verdict.handled.load(Ordering::Acquire) < self.sent;
        !self.has_complained && (is_trying || self.verdict.failure.get().is_some())
    }

    /// Why nothing can be heard. It is given once.
    pub fn take_complaint(&mut self) -> Option<String> {
        self.verdict.failure.get().filter(|_| !std::mem::replace(&mut self.has_complained, true)).cloned()
    }

    fn send(&mut self, message: Message) {
        let Some((sender, _)) = &self.thread else { return };
        // The thread ends only with us, or by a panic in a decoder, after which the comic is silent.
        let _ = sender.send(message);
        self.sent += 1;
    }

    fn start(&mut self, open: impl FnMut() -> Result<Output, String> + Send + 'static) {
        let ((sender, messages), verdict) = (channel(), self.verdict.clone());
        let thread = std::thread::Builder::new().name("macf-sound".into());
        match thread.spawn(move || Feeder::new(open, verdict).run(&messages)) {
            Ok(handle) => self.thread = Some((sender, handle)),
            Err(error) => _ = self.verdict.failure.set(error.to_string()),
        }
        self.send(Message::Order(Order::Master(self.master.unwrap_or(1.0))));
        self.send(Message::Speed(self.speed.unwrap_or(1.0)));
    }
}

impl Drop for Speaker {
    fn drop(&mut self) {
        if let Some((sender, handle)) = self.thread.take() {
            drop(sender);
            let _ = handle.join();
        }
    }
}

/// The thread's state.
struct Feeder<F> {
    open: F,
    verdict: Arc<Verdict>,
    taken: u64,
    mixer: Mixer,
    output: Option<(Output, Resample)>,
    speed: f64,
    /// Fades out before a hold, and in after it.
    gate: Glide,
    is_held: bool,
    last_heard: Instant,
    last_fed: Instant,
    next_try: Instant,
    buffer: Vec<Frame>,
}

impl<F: FnMut() -> Result<Output, String>> Feeder<F> {
    fn new(open: F, verdict: Arc<Verdict>) -> Self {
        let (now, mixer, gate) = (Instant::now(), Mixer::new(GLIDE), Glide::at(1.0));
        let (last_heard, last_fed, next_try, buffer) = (now, now, now, Vec::new());
        Self {
            open,
            verdict,
            taken: 0,
            mixer,
            output: None,
            speed: 1.0,
            gate,
            is_held: false,
            last_heard,
            last_fed,
            next_try,
            buffer,
        }
    }

    fn run(mut self, messages: &Receiver<Message>) {
        loop {
            let is_idle = self.output.is_none() && (self.is_held || !self.mixer.is_playing());
            match messages.recv_timeout(if is_idle { Duration::MAX } else { TICK }) {
                Ok(first) => [first].into_iter().chain(messages.try_iter()).for_each(|message| self.take(message)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            let now = Instant::now();
            self.last_fed = if is_idle { now } else { self.last_fed };
            self.tend_device(now);
            self.feed(now);
        }
    }

    fn take(&mut self, message: Message) {
        self.taken += 1;
        match message {
            Message::Order(order) => self.mixer.order(order),
            Message::Speed(speed) => {
                self.is_held = speed == 0.0;
                self.gate.to(if self.is_held { 0.0 } else { 1.0 }, RATE / 200);
                if !self.is_held && speed != std::mem::replace(&mut self.speed, speed) {
                    self.output.iter_mut().for_each(|(output, resample)| *resample = resample_for(output, speed));
                }
            }
        }
    }

    fn tend_device(&mut self, now: Instant) {
        let is_audible = self.mixer.is_playing() && !self.is_held && !self.mixer.is_muted();
        self.last_heard = if is_audible { now } else { self.last_heard };
        self.output.take_if(|(output, _)| output.is_lost(now) || now - self.last_heard > DEVICE_LINGER);
        if is_audible && self.output.is_none() && now >= self.next_try {
            self.next_try = now + RETRY;
            match (self.open)() {
                Ok(output) => self.output = Some(resample_for(&output, self.speed)).map(|resample| (output, resample)),
                Err(cause) => _ = self.verdict.failure.set(cause),
            }
        }
        self.verdict.handled.store(if self.output.is_some() { u64::MAX } else { self.taken }, Ordering::Release);
    }

    fn feed(&mut self, now: Instant) {
        let passed = now - std::mem::replace(&mut self.last_fed, now);
        let (mixer, gate, is_held) = (&mut self.mixer, &mut self.gate, self.is_held);
        let mut mix = |frames: &mut [Frame]| match is_held && gate.value() == 0.0 {
            true => frames.fill([0.0; 2]),
            false => {
                mixer.fill(frames);
                frames.iter_mut().for_each(|frame| *frame = gate.apply(*frame));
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

fn resample_for(output: &Output, speed: f64) -> Resample {
    Resample::new(f64::from(output.rate) / f64::from(RATE) / speed)
}

#[cfg(test)]
mod tests;
