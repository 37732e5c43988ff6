//! One pass through a compressed sound, as stereo frames at its own rate.

use std::io::Cursor;
use std::sync::Arc;

use symphonia::core::audio::{Channels, Position};
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error as CodecError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;

use crate::{Error, Frame};

pub(crate) struct Decoder {
    reader: Box<dyn FormatReader>,
    codec: Box<dyn AudioDecoder>,
    track: u32,
    is_mp3: bool,
    /// Seconds in one unit of a packet's duration.
    time_unit: Option<f64>,
    interleaved: Vec<f32>,
    /// Frames in a second. It is certain once a packet has been decoded.
    pub rate: u32,
}

/// A file without the ID3v2 tags at its start. A picture in one may look like MP3 frames, and Symphonia's reader for
/// them takes much code.
struct Untagged {
    file: Arc<[u8]>,
    start: usize,
}

impl AsRef<[u8]> for Untagged {
    fn as_ref(&self) -> &[u8] {
        &self.file[self.start..]
    }
}

impl Untagged {
    fn new(file: Arc<[u8]>) -> Self {
        const HAS_FOOTER: u8 = 0x10;
        let mut rest = &file[..];
        while let [b'I', b'D', b'3', _, _, flags, a, b, c, d, after @ ..] = rest {
            let size = [a, b, c, d].into_iter().fold(0, |size, digit| size << 7 | usize::from(digit & 0x7f));
            rest = after.get(size + if flags & HAS_FOOTER == 0 { 0 } else { 10 }..).unwrap_or_default();
        }
        Self { start: file.len() - rest.len(), file }
    }
}

impl Decoder {
    pub fn open(bytes: Arc<[u8]>) -> Result<Self, Error> {
        let stream = MediaSourceStream::new(Box::new(Cursor::new(Untagged::new(bytes))), Default::default());
        let reader =
            symphonia::default::get_probe().probe(&Hint::new(), stream, Default::default(), Default::default());
        let reader = reader.map_err(|error| match error {
            CodecError::Unsupported(_) => Error::UnknownFormat,
            other => Error::Broken(other.to_string()),
        })?;
        let track = reader.default_track(TrackType::Audio).ok_or(Error::UnknownFormat)?;
        let parameters = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or(Error::UnknownFormat)?;
        let codec = symphonia::default::get_codecs().make_audio_decoder(parameters, &AudioDecoderOptions::default());
        Ok(Self {
            codec: codec.map_err(|error| Error::Broken(error.to_string()))?,
            track: track.id,
            is_mp3: parameters.codec == CODEC_ID_MP3,
            time_unit: track.time_base.map(|base| f64::from(base.numer.get()) / f64::from(base.denom.get())),
            rate: parameters.sample_rate.unwrap_or(0),
            interleaved: Vec::new(),
            reader,
        })
    }

    /// A file that is cut short ends where it is cut.
    fn packet(&mut self) -> Option<Packet> {
        loop {
            let packet = self.reader.next_packet().ok()??;
            if packet.track_id == self.track {
                return Some(packet);
            }
        }
    }

    fn frames_in(&self, packet: &Packet) -> u64 {
        // Symphonia's MP3 reader reports the whole block as the duration, with the delay and padding still in it.
        let is_untrimmed = self.is_mp3 && matches!(packet.dur.get(), 576 | 1152);
        let trimmed = if is_untrimmed { packet.trim_start.get().saturating_add(packet.trim_end.get()) } else { 0 };
        let units = packet.dur.get().saturating_sub(trimmed);
        self.time_unit.map_or(units, |unit| (units as f64 * unit * f64::from(self.rate)).round() as u64)
    }

    /// Passes one packet without decoding it, and returns how many frames it has.
    pub fn skip(&mut self) -> Option<u64> {
        self.packet().map(|packet| self.frames_in(&packet))
    }

    /// Appends the frames of one packet. After a skip or damage a codec may return fewer than the
    /// packet has, so `keeps_time` makes up for them with silence.
    pub fn decode(&mut self, out: &mut Vec<Frame>, keeps_time: bool) -> Option<()> {
        const MAX_PACKET: u64 = 1 << 16;
        let packet = self.packet()?;
        let due = out.len() + self.frames_in(&packet).min(MAX_PACKET) as usize;
        if let Ok(decoded) = self.codec.decode(&packet) {
            self.rate = decoded.spec().rate();
            decoded.copy_to_vec_interleaved(&mut self.interleaved);
            let weights = stereo_weights(decoded.spec().channels());
            let mix = |frame: &[f32], side: usize| frame.iter().zip(&weights).map(|(s, w)| s * w[side]).sum();
            // A float WAV can hold anything, and one NaN would silence the whole mix.
            let sane = |sample: f32| if sample.is_nan() { 0.0 } else { sample.clamp(-4.0, 4.0) };
            let frames = self.interleaved.chunks_exact(weights.len().max(1));
            out.extend(frames.map(|frame| [sane(mix(frame, 0)), sane(mix(frame, 1))]));
        }
        if keeps_time && out.len() < due {
            out.resize(due, [0.0; 2]);
        }
        Some(())
    }
}

/// How much of each channel goes left and right. Surround is folded down as in ITU-R BS.775.
fn stereo_weights(channels: &Channels) -> Vec<Frame> {
    const HALF_POWER: f32 = std::f32::consts::FRAC_1_SQRT_2;
    let weight = |position: Position| match position {
        Position::FRONT_LEFT => [1.0, 0.0],
        Position::FRONT_RIGHT => [0.0, 1.0],
        Position::LFE1 => [0.0; 2],
        Position::REAR_LEFT | Position::SIDE_LEFT | Position::FRONT_LEFT_CENTER => [HALF_POWER, 0.0],
        Position::REAR_RIGHT | Position::SIDE_RIGHT | Position::FRONT_RIGHT_CENTER => [0.0, HALF_POWER],
        _ => [HALF_POWER; 2],
    };
    match (channels, channels.count()) {
        (_, 1) => vec![[1.0; 2]],
        (Channels::Positioned(positions), 3..) => positions.iter().map(weight).collect(),
        (_, count) => (0..count).map(|index| [index == 0, index == 1].map(f32::from)).collect(),
    }
}
