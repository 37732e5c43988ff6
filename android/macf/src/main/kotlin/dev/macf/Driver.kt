package dev.macf

import android.content.Context
import android.os.Handler
import android.os.Looper
import dev.macf.core.Command
import dev.macf.core.Settings

/** The inside of a [MacfPlayer]: what the app and the view have set, and the [Session] that it starts for a comic. */
internal class Driver(private val context: Context) {
    private val main: Handler = Handler(Looper.getMainLooper())
    private val snapshots: SnapshotRequests = SnapshotRequests(main)
    val events: EventDispatcher = EventDispatcher(context, main, snapshots)
    val options: MacfOptions = MacfOptions()

    // Set these inside `update`.
    @Volatile var settings: Settings = DEFAULT_SETTINGS

    @Volatile var reducesMotion: Boolean? = null

    @Volatile var audioPolicy: AudioPolicy = AudioPolicy.MIX

    @Volatile var vibrates: Boolean = true
    var environment: ViewEnvironment = ViewEnvironment()

    /** Nobody closes a view's own player, so that one ends its session once its view has left the window. */
    var isOwnedByView: Boolean = false

    /** The view that shows it, while that is in a window. Only the main thread uses this. */
    var view: MacfView? = null

    @Volatile var source: MacfSource? = null
        private set

    private var session: Session? = null
    private var surface: SurfaceTarget? = null
    private var sentConfig: PlayerConfig? = null
    private var isClosed: Boolean = false
    private val idleTimeout: Runnable = Runnable(::endIdleSession)

    val comic: ComicState get() = events.comic

    @Synchronized
    fun update(change: Driver.() -> Unit) {
        val wasVisible = environment.isVisible
        change()
        if (environment.isAttached) ensureSession() else restartIdleTimeout()
        sendConfig()
        if (environment.isVisible && !wasVisible) session?.thread?.retry()
    }

    fun load(source: MacfSource?, position: String?) {
        // The old surface goes first, or it could get the new comic's first frame.
        if (Looper.myLooper() == main.looper) view?.clear() else main.post { view?.clear() }
        synchronized(this) {
            if (isClosed) return
            snapshots.failAll("another comic was loaded")
            this.source = source
            if (session == null && source != null) startSession()
            open(position)
        }
    }

    @Synchronized
    fun send(command: Command) {
        ensureSession()
        session?.thread?.send(command)
    }

    @Synchronized
    fun restore(position: String) {
        ensureSession()
        if (session != null) send(comic.restoreCommand(position))
    }

    @Synchronized
    fun snapshot(width: Int, height: Int, callback: SnapshotCallback) {
        send(snapshots.add(width, height, callback))
        if (session == null) snapshots.failAll(if (isClosed) "the player is closed" else "no comic is loaded")
    }

    @Synchronized
    fun retry() {
        ensureSession()
        session?.thread?.retry()
    }

    @Synchronized
    fun refreshSensors() {
        session?.refreshSensors()
    }

    /** With `null`, the last surface may be destroyed when this returns. */
    @Synchronized
    fun setSurface(surface: SurfaceTarget?) {
        this.surface = surface
        session?.thread?.setSurface(surface)
    }

    @Synchronized
    fun close() {
        isClosed = true
        events.listeners.clear()
        snapshots.failAll("the player is closed")
        main.removeCallbacks(idleTimeout)
        endSession()
    }

    /** Opens the comic again where it was, if its session has timed out. */
    private fun ensureSession() {
        if (session == null && source != null && !isClosed) {
            startSession()
            open(comic.position)
        }
        restartIdleTimeout()
    }

    private fun startSession() {
        session = Session(context, events)
        setSurface(surface)
        sendConfig()
    }

    private fun open(position: String?) {
        val comic = ComicState(source?.let { LoadRequest(context, it, options) }, position)
        val restore = position?.let(comic::restoreCommand)
        events.replaceComic(comic)
        session?.thread?.load(comic.request)
        if (restore != null) session?.thread?.send(restore)
        restartIdleTimeout()
    }

    private fun sendConfig() {
        val session = session ?: return
        val settings =
            settings.copy(
                isPaused = settings.isPaused || environment.isCovered,
                isVisible = environment.isVisible,
                reducesMotion = reducesMotion ?: environment.reducesMotion,
                density = environment.density,
                displayRotation = environment.rotation,
            )
        val config = PlayerConfig(settings, audioPolicy, vibrates)
        if (config == sentConfig) return
        sentConfig = config
        session.configure(config)
    }

    private fun restartIdleTimeout() {
        if (!isOwnedByView) return
        main.removeCallbacks(idleTimeout)
        if (session != null && !environment.isAttached) main.postDelayed(idleTimeout, IDLE_TIMEOUT_MILLISECONDS)
    }

    @Synchronized
    private fun endIdleSession() {
        if (snapshots.isEmpty) endSession() else restartIdleTimeout()
    }

    private fun endSession() {
        session?.close()
        session = null
        sentConfig = null
        events.replaceComic(ComicState(null, comic.position))
    }

    private companion object {
        /** Long enough for a row that a list is about to bring back. */
        const val IDLE_TIMEOUT_MILLISECONDS: Long = 5_000
    }
}
