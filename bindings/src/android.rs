//! The two things that UniFFI can't pass from Kotlin: the Context, and a Surface.

#![expect(unsafe_code, reason = "JNI")]

use std::sync::Once;

use jni::EnvUnowned;
use jni::errors::ThrowRuntimeExAndDefault;
use jni::objects::{JClass, JObject};
use jni::sys::jlong;
use macf::rwh::{DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle};
use macf::{Gpu, Player};
use macf_host::Surface;
use ndk::native_window::NativeWindow;
use parking_lot::Mutex;

/// The windows that Kotlin has asked for and not yet attached. A handle is looked up here, never trusted.
static PENDING_WINDOWS: Mutex<Vec<Window>> = Mutex::new(Vec::new());

/// Passes cpal the application's Context. Only the first call counts, since `ndk-context` panics at a second.
// SAFETY: no other symbol has this name, and the signature is that of `Jni.setContext`.
#[unsafe(no_mangle)]
extern "system" fn Java_dev_macf_Jni_setContext<'call>(
    mut env: EnvUnowned<'call>,
    _: JClass<'call>,
    context: JObject<'call>,
) {
    static ONCE: Once = Once::new();
    let outcome = env.with_env(|env| -> jni::errors::Result<()> {
        let (machine, context) = (env.get_java_vm()?, env.new_global_ref(context)?);
        // SAFETY: the machine lasts as long as the process, the global reference is never deleted, and this runs once.
        ONCE.call_once(|| unsafe {
            ndk_context::initialize_android_context(machine.get_raw().cast(), context.into_raw().cast());
        });
        Ok(())
    });
    outcome.resolve::<ThrowRuntimeExAndDefault>();
}

/// Returns the handle to attach a Surface by, or -1 if it has been released.
// SAFETY: no other symbol has this name, and the signature is that of `Jni.windowOf`.
#[unsafe(no_mangle)]
extern "system" fn Java_dev_macf_Jni_windowOf<'call>(
    env: EnvUnowned<'call>,
    _: JClass<'call>,
    surface: JObject<'call>,
) -> jlong {
    // SAFETY: both are valid for this call, and Kotlin's type says that the object is a Surface.
    let window = unsafe { NativeWindow::from_surface(env.as_raw().cast(), surface.as_raw().cast()) };
    let Some(window) = window.map(Window) else { return -1 };
    let handle = window.handle();
    PENDING_WINDOWS.lock().push(window);
    handle
}

/// A counted reference to an `ANativeWindow`.
#[derive(Clone)]
pub(crate) struct Window(NativeWindow);

impl Window {
    fn handle(&self) -> i64 {
        self.0.ptr().addr().get() as i64
    }

    pub fn from_handle(handle: i64) -> Option<Self> {
        let mut pending = PENDING_WINDOWS.lock();
        let index = pending.iter().position(|window| window.handle() == handle)?;
        Some(pending.swap_remove(index))
    }
}

impl Surface for Window {
    fn attach(&self, player: &mut Player, gpu: &Gpu, [width, height]: [u32; 2]) -> Result<(), macf::Error> {
        player.attach(gpu, self.clone(), width, height)
    }
}

impl HasWindowHandle for Window {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        self.0.window_handle()
    }
}

impl HasDisplayHandle for Window {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Ok(DisplayHandle::android())
    }
}
