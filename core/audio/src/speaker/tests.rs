//! The life of the device, with the test in the place of the clock and of the device's callback.

use std::cell::RefCell;
use std::rc::Rc;

use super::*;
use crate::Sound;
use crate::output::Tap;

type Devices = Rc<RefCell<Vec<Tap>>>;

/// One second at a steady half of full scale.
fn hum() -> Sound {
    let header =
        b"RIFF\x24\x77\x01\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x80\xbb\0\0\0\x77\x01\0\x02\0\x10\0data\0\x77\x01\0";
    Sound::open([&header[..], &[0, 0x40].repeat(48_000)].concat()).unwrap()
}

fn feeder(devices: &Devices, works: bool) -> Feeder<impl FnMut() -> Result<Output, String> + use<>> {
    let devices = devices.clone();
    let open = move || match works {
        true => Output::new(RATE, |tap| {
            devices.borrow_mut().push(tap);
            Ok(Box::new(()))
        }),
        false => Err("unplugged".to_owned()),
    };
    Feeder::new(open, Arc::default())
}

fn tick(feeder: &mut Feeder<impl FnMut() -> Result<Output, String>>, start: Instant, seconds: f64) {
    let now = start + Duration::from_secs_f64(seconds);
    feeder.tend_device(now);
    feeder.feed(now);
}

fn start(rounds: Option<u32>) -> Message {
    Message::Order(Order::Start { voice: 1, sound: hum(), offset: 0.0, rounds, gain: 1.0 })
}

fn last_heard(devices: &Devices) -> Frame {
    let mut frames = [[9.0; 2]; 480];
    devices.borrow_mut().last_mut().unwrap().fill(frames.len(), |index, frame| frames[index] = frame);
    frames[479]
}

#[test]
fn the_device_opens_late_and_closes_after_silence() {
    let devices = Devices::default();
    let (mut feeder, began) = (feeder(&devices, true), Instant::now());
    tick(&mut feeder, began, 0.0);
    assert!(devices.borrow().is_empty());

    feeder.take(start(None));
    tick(&mut feeder, began, 0.1);
    assert_eq!(last_heard(&devices), [0.5; 2]);

    feeder.take(Message::Speed(0.0));
    tick(&mut feeder, began, 3.0);
    assert!(feeder.output.is_some());
    tick(&mut feeder, began, 3.2);
    assert!(feeder.output.is_none());
}

#[test]
fn a_lost_device_is_opened_again() {
    let devices = Devices::default();
    let (mut feeder, began) = (feeder(&devices, true), Instant::now());
    feeder.take(start(None));
    tick(&mut feeder, began, 0.0);
    devices.borrow()[0].loss().report();
    tick(&mut feeder, began, 1.1);
    assert_eq!(devices.borrow().len(), 2);
    assert_eq!(last_heard(&devices), [0.5; 2]);
}

#[test]
fn with_no_device_time_goes_on_and_the_cause_is_given_once() {
    let (mut feeder, began) = (feeder(&Devices::default(), false), Instant::now());
    feeder.take(start(Some(1)));
    tick(&mut feeder, began, 0.9);
    assert!(feeder.mixer.is_playing());
    tick(&mut feeder, began, 1.1);
    assert!(!feeder.mixer.is_playing());

    let mut speaker = Speaker::default();
    speaker.verdict = feeder.verdict.clone();
    assert_eq!(speaker.take_complaint().as_deref(), Some("unplugged"));
    assert_eq!(speaker.take_complaint(), None);
}
