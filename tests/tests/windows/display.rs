//! A display and a window of a test's own.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;

use winit::dpi::PhysicalSize;
use winit::event_loop::EventLoop;
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::Window;

const IS_CHILD: &str = "MACF_WINDOW_TEST_CHILD";

struct Xvfb(Child);

impl Drop for Xvfb {
    fn drop(&mut self) {
        // It ends by itself with its last client, and only then removes its socket.
        for _ in 0..200 {
            if !matches!(self.0.try_wait(), Ok(None)) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// Runs the calling test again in a process that has its own X server, and no other test's memory or threads. There,
/// `test` gets a window of that size at the top left of the screen.
pub fn with_own_window([width, height]: [u32; 2], test: impl FnOnce(&EventLoop<()>, &Arc<Window>)) {
    if std::env::var_os(IS_CHILD).is_none() {
        return rerun_on_own_display(std::thread::current().name().unwrap());
    }
    let event_loop = EventLoop::builder().with_x11().with_any_thread(true).build().unwrap();
    let attributes = Window::default_attributes().with_inner_size(PhysicalSize::new(width, height));
    #[expect(deprecated, reason = "the window only has to exist, and no event is read")]
    let window = Arc::new(event_loop.create_window(attributes).unwrap());
    test(&event_loop, &window);
}

fn rerun_on_own_display(test: &str) {
    let arguments = ["-displayfd", "1", "-nolisten", "tcp", "-terminate", "-screen", "0", "320x240x24"];
    let xvfb = Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut xvfb = Xvfb(xvfb.expect("Xvfb is missing; `cargo xtask setup` installs it"));
    let display = BufReader::new(xvfb.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();

    let mut child = Command::new(std::env::current_exe().unwrap());
    child.args([test, "--exact", "--nocapture"]).env(IS_CHILD, "1").env("DISPLAY", format!(":{display}"));
    let output = child.env_remove("WAYLAND_DISPLAY").output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    println!("{out}");
    assert!(output.status.success() && out.contains("1 passed"), "{}: {err}", output.status);
}
