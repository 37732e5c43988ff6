package dev.macf

import android.content.Context
import android.os.Handler
import android.os.HandlerThread
import android.os.Process
import dev.macf.core.Command
import dev.macf.core.ErrorKind
import dev.macf.core.FrameResult
import dev.macf.core.NativeFetch
import dev.macf.core.NativePlayer
import dev.macf.core.Settings
import dev.macf.core.Wake
import dev.macf.core.setLogLevel
import kotlin.concurrent.thread

/** Drives the core on a thread of its own, so that no other has to wait for it. Any thread may call it. */
internal class RenderThread(private val context: Context, private val listener: Listener) {
    /** Called on the render thread, with the load that the call is about. */
    interface Listener {
        fun onFrame(frame: FrameResult, request: LoadRequest?)

        fun onLoadFailed(error: MacfException, request: LoadRequest?)
    }

    private val thread: HandlerThread = HandlerThread("macf-render", Process.THREAD_PRIORITY_DISPLAY).apply { start() }
    val handler: Handler = Handler(thread.looper)
    private val clock: FrameClock = FrameClock(handler, ::frame)
    private val surface: SurfaceHandoff = SurfaceHandoff()

    // Guarded by `this`.
    private var settings: Settings = DEFAULT_SETTINGS
    private val commands: MutableList<Command> = mutableListOf()
    private var requested: LoadRequest? = null

    // Only the render thread uses these.
    private var core: NativePlayer? = null
    private var startFailure: MacfException? = null
    private var loaded: LoadRequest? = null
    private var opened: OpenedSource? = null

    init {
        handler.post(::start)
    }

    fun configure(settings: Settings) {
        synchronized(this) {
            this.settings = settings
            commands += Command.Configure(settings)
        }
        clock.isVisible = settings.isVisible
        clock.request()
    }

    fun send(command: Command) {
        synchronized(this) { commands += command }
        clock.request()
    }

    /** Replaces the comic. Commands from now on are kept for the new one. */
    fun load(request: LoadRequest?) {
        synchronized(this) {
            requested = request
            commands.clear()
            commands += Command.Configure(settings)
        }
        handler.post {
            core?.unload()
            if (request == null) finishLoad(null, null, null)
        }
        if (request == null) return
        thread(name = "macf-open", isDaemon = true) {
            val result = request.open()
            val source = result.getOrNull()
            val error = result.exceptionOrNull() as? MacfException
            val isPosted = handler.post { source.use { finishLoad(request, source, error) } }
            if (!isPosted) source?.close()
        }
    }

    fun retry() {
        handler.post { transfer(core?.retry()) }
    }

    /** With `null`, the core is done with the last surface when this returns. */
    fun setSurface(target: SurfaceTarget?) {
        surface.set(target)
        clock.request()
    }

    /** [cleanUp] runs on the render thread, after its last frame. */
    fun close(cleanUp: () -> Unit) {
        surface.set(null)
        synchronized(this) { requested = null }
        handler.post {
            clock.stop()
            cleanUp()
            core?.use(NativePlayer::shutDown)
            core = null
            thread.quitSafely()
        }
    }

    private fun start() {
        try {
            Jni.start(context)
            core = NativePlayer()
        } catch (error: LinkageError) {
            startFailure = MacfException(ErrorKind.SETUP, "the native library can't be loaded: $error", error)
        }
    }

    private fun finishLoad(request: LoadRequest?, source: OpenedSource?, error: MacfException?) {
        if (synchronized(this) { request !== requested }) return
        loaded = request
        opened = source
        val core = core
        if (core != null && source != null) {
            setLogLevel(MacfLog.level)
            transfer(core.load(source.source, source.options))
        }
        val failure = error ?: startFailure
        if (failure != null) listener.onLoadFailed(failure, request)
        clock.request()
    }

    private fun transfer(fetch: NativeFetch?) {
        val transfer = Transfer(fetch ?: return, opened?.get ?: return, clock::request)
        thread(name = "macf-fetch", isDaemon = true, block = transfer::run)
        clock.request()
    }

    private fun frame(time: Long): Wake {
        val batch = takeCommands()
        val core = core ?: return Wake.OnInput
        surface.update(core)
        if (batch.isNotEmpty()) core.send(time, batch)
        val frame = core.frame(time)
        listener.onFrame(frame, loaded)
        return frame.wake
    }

    @Synchronized
    private fun takeCommands(): List<Command> {
        if (loaded !== requested) return emptyList()
        val batch = commands.toList()
        commands.clear()
        return batch
    }
}
