package dev.macf

import android.content.Context
import android.os.Handler
import android.os.HandlerThread
import android.os.Process
import dev.macf.core.Command
import dev.macf.core.ErrorKind
import dev.macf.core.Frame
import dev.macf.core.NativeFetch
import dev.macf.core.NativePlayer
import dev.macf.core.Settings
import dev.macf.core.Wake
import dev.macf.core.setLogLevel
import kotlin.concurrent.thread

/** Drives the core on a thread of its own, so that no other has to wait for it. Any thread may call it. */
internal class RenderThread(private val context: Context, private val output: Output) {
    /** Called on the render thread, with the load that the news is about. */
    interface Output {
        fun onFrame(frame: Frame, opening: Opening?)

        fun onFailure(error: MacfException, opening: Opening?)
    }

    private val thread: HandlerThread = HandlerThread("macf-render", Process.THREAD_PRIORITY_DISPLAY).apply { start() }
    val handler: Handler = Handler(thread.looper)
    private val clock: FrameClock = FrameClock(handler, ::frame)
    private val link: SurfaceLink = SurfaceLink()

    // Guarded by `this`.
    private var settings: Settings? = null
    private val commands: MutableList<Command> = mutableListOf()
    private var wanted: Opening? = null

    // The render thread's own.
    private var core: NativePlayer? = null
    private var startFailure: MacfException? = null
    private var loaded: Opening? = null
    private var opened: Opened? = null

    init {
        handler.post(::start)
    }

    fun configure(settings: Settings) {
        synchronized(this) { this.settings = settings }
        clock.isShown = settings.isVisible
        clock.request()
    }

    fun send(command: Command) {
        synchronized(this) { commands += command }
        clock.request()
    }

    /** Replaces the comic. Commands from now on are kept for the new one. */
    fun load(opening: Opening?) {
        synchronized(this) {
            wanted = opening
            commands.clear()
        }
        handler.post {
            core?.unload()
            if (opening == null) finishLoad(null, null)
        }
        if (opening == null) return
        thread(name = "macf-open", isDaemon = true) {
            val result = opening.open()
            if (!handler.post { finishLoad(opening, result) }) result.getOrNull()?.close()
        }
    }

    fun retry() {
        handler.post { transfer(core?.retry()) }
    }

    /** With `null`, the core is done with the last surface when this returns. */
    fun show(target: Target?) {
        link.set(target)
        clock.request()
    }

    /** [last] runs on the render thread, after its last frame. */
    fun close(last: () -> Unit) {
        link.set(null)
        synchronized(this) { wanted = null }
        handler.post {
            clock.stop()
            last()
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

    private fun finishLoad(opening: Opening?, result: Result<Opened>?): Unit = result?.getOrNull().use { source ->
        if (synchronized(this) { opening !== wanted }) return
        val core = core
        // What the last comic still had to say is not about this one.
        core?.let { output.onFrame(it.frame(now()), loaded) }
        loaded = opening
        opened = source
        if (core != null && source != null) {
            setLogLevel(MacfLog.level)
            transfer(core.load(source.source, source.setup))
        }
        val failure = (result?.exceptionOrNull() as? MacfException) ?: startFailure.takeIf { core == null }
        failure?.let { output.onFailure(it, opening) }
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
        link.update(core)
        if (batch.isNotEmpty()) core.send(time, batch)
        return core.frame(time).also { output.onFrame(it, loaded) }.wake
    }

    @Synchronized
    private fun takeCommands(): List<Command> {
        val batch: MutableList<Command> = listOfNotNull(settings?.let(Command::Configure)).toMutableList()
        settings = null
        if (loaded === wanted) {
            batch += commands
            commands.clear()
        }
        return batch
    }
}
