use std::ffi::OsString;
use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use macf::Image;

/// An H.264 and AAC video, made by ffmpeg. What is transparent comes out black.
pub struct Mp4 {
    ffmpeg: Child,
    log: std::fs::File,
}

impl Mp4 {
    pub fn start(output: &Path, wav: &Path, [width, height]: [u32; 2], fps: f64) -> Result<Self> {
        // Without the prefix, a colon in a folder's name would be taken for a protocol.
        let file = |path: &Path| OsString::from_iter(["file:".as_ref(), path.as_os_str()]);
        let log = tempfile::tempfile()?;
        let ffmpeg = Command::new("ffmpeg")
            .args(["-v", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgb0"])
            .args(["-s", &format!("{width}x{height}"), "-r", &fps.to_string(), "-i", "pipe:0", "-f", "wav", "-i"])
            .arg(file(wav))
            // Players need even sides, and guess the colour matrix from the size unless it is stated.
            .args(["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709,format=yuv420p"])
            .args(["-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1"])
            .args(["-crf", "18", "-c:a", "aac", "-movflags", "+faststart", "-f", "mp4"])
            .arg(file(output))
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(log.try_clone()?)
            .spawn();
        Ok(Self {
            ffmpeg: ffmpeg.context("an .mp4 needs ffmpeg, which can't be started; install it, or render a .gif")?,
            log,
        })
    }

    pub fn add(&mut self, image: &Image) -> Result<()> {
        let sent = match &mut self.ffmpeg.stdin {
            Some(input) => input.write_all(&image.pixels).is_ok(),
            None => false,
        };
        if !sent {
            self.wait()?;
        }
        ensure!(sent, "ffmpeg stopped early");
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        self.wait()
    }

    fn wait(&mut self) -> Result<()> {
        let (status, mut log) = (self.ffmpeg.wait()?, String::new());
        self.log.rewind()?;
        self.log.read_to_string(&mut log)?;
        ensure!(status.success(), "ffmpeg failed: {}", log.trim());
        Ok(())
    }
}

impl Drop for Mp4 {
    /// After a failure of ours, ffmpeg must not go on writing.
    fn drop(&mut self) {
        let _ = self.ffmpeg.kill();
        let _ = self.ffmpeg.wait();
    }
}
