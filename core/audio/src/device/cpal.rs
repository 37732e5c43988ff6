//! The default output device, through cpal.

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig, SupportedBufferSize};

use super::ring::RingProducer;

pub(super) fn open_device() -> Result<RingProducer, String> {
    // With no sound card, ALSA would print eight lines at every try. This keeps them in a buffer.
    #[cfg(target_os = "linux")]
    let _ = alsa::Output::local_error_handler();
    let device = cpal::default_host().default_output_device().ok_or("there is no sound device")?;
    let supported = device.default_output_config().map_err(|error| error.to_string())?;
    let start = match supported.sample_format() {
        SampleFormat::I16 => start::<i16>,
        SampleFormat::I32 => start::<i32>,
        SampleFormat::U16 => start::<u16>,
        _ => start::<f32>,
    };
    // A sound server's own choice can be hundreds of milliseconds.
    let short = match *supported.buffer_size() {
        SupportedBufferSize::Range { min, max } => BufferSize::Fixed(1024.max(min).min(max)),
        SupportedBufferSize::Unknown => BufferSize::Default,
    };
    let config = StreamConfig::from(supported);
    start(&device, StreamConfig { buffer_size: short, ..config }).or_else(|_| start(&device, config))
}

fn start<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: StreamConfig,
) -> Result<RingProducer, String> {
    let channels = usize::from(config.channels).max(1);
    RingProducer::new(config.sample_rate, |mut consumer| {
        let loss = consumer.loss();
        let on_data = move |samples: &mut [T], _: &cpal::OutputCallbackInfo| {
            consumer.fill(samples.len() / channels, |index, [left, right]| {
                match &mut samples[index * channels..][..channels] {
                    [mono] => *mono = T::from_sample((left + right) / 2.0),
                    [first, second, rest @ ..] => {
                        *first = T::from_sample(left);
                        *second = T::from_sample(right);
                        rest.fill(T::EQUILIBRIUM);
                    }
                    [] => {}
                }
            });
        };
        let on_error = move |error: cpal::Error| {
            if !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied) {
                loss.report();
            }
        };
        let stream = device.build_output_stream(config, on_data, on_error, None).map_err(|error| error.to_string())?;
        stream.play().map_err(|error| error.to_string())?;
        Ok(Box::new(stream))
    })
}
