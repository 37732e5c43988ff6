//! The default output device, through Oboe.

use oboe::{
    AudioOutputCallback, AudioOutputStreamSafe, AudioStream, AudioStreamBuilder, DataCallbackResult, PerformanceMode,
    SampleRateConversionQuality, Stereo, Usage,
};

use super::ring::{RingConsumer, RingProducer};
use crate::RATE;

struct Callback(RingConsumer);

impl AudioOutputCallback for Callback {
    type FrameType = (f32, Stereo);

    fn on_audio_ready(&mut self, _: &mut dyn AudioOutputStreamSafe, frames: &mut [(f32, f32)]) -> DataCallbackResult {
        self.0.fill(frames.len(), |index, [left, right]| frames[index] = (left, right));
        DataCallbackResult::Continue
    }

    fn on_error_after_close(&mut self, _: &mut dyn AudioOutputStreamSafe, _: oboe::Error) {
        self.0.loss().report();
    }
}

pub(super) fn open_device() -> Result<RingProducer, String> {
    RingProducer::new(RATE, |consumer| {
        let builder = AudioStreamBuilder::default()
            .set_shared()
            .set_usage(Usage::Media)
            .set_performance_mode(PerformanceMode::LowLatency)
            .set_sample_rate(RATE as i32)
            .set_sample_rate_conversion_quality(SampleRateConversionQuality::Medium)
            .set_f32()
            .set_stereo();
        let mut stream = builder.set_callback(Callback(consumer)).open_stream().map_err(|error| error.to_string())?;
        stream.start().map_err(|error| error.to_string())?;
        Ok(Box::new(stream))
    })
}
