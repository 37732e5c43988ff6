package dev.macf

import android.content.Context
import android.os.Handler
import android.os.Looper
import dev.macf.core.Command
import dev.macf.core.DisplayRotation
import dev.macf.core.Fit
import dev.macf.core.Settings

/** What a view knows of the screen that it is on. */
internal data class Surroundings(
    val isAttached: Boolean = false,
    val isVisible: Boolean = false,
    /** Whether something lies in front of the activity, such as a dialog of the system. */
    val isCovered: Boolean = false,
    val reducesMotion: Boolean = false,
    val density: Float = 1f,
    val rotation: DisplayRotation = DisplayRotation.UPRIGHT,
)

/** The inside of a [MacfPlayer]: what it has been told, and the [Session] that it wakes when there is work. */
internal class Driver(private val context: Context) {
    private val main: Handler = Handler(Looper.getMainLooper())
    private val snapshots: Snapshots = Snapshots(main)
    val news: News = News(context, main, snapshots)
    val options: MacfOptions = MacfOptions()

    // Set these inside `change`.
    @Volatile var settings: Settings = DEFAULTS

    @Volatile var reducesMotion: Boolean? = null

    @Volatile var audioPolicy: AudioPolicy = AudioPolicy.MIX

    @Volatile var vibrates: Boolean = true
    var surroundings: Surroundings = Surroundings()

    /** Nobody closes a view's own player, so that one lets go of everything once its view has left the window. */
    var restsWhenDetached: Boolean = false

    /** The view that shows it, while that is in a window. Only the main thread uses this. */
    var view: MacfView? = null

    @Volatile var source: MacfSource? = null
        private set

    /** Where the comic opens, or opens again after a rest. */
    @Volatile private var start: String? = null
    private var session: Session? = null
    private var target: Target? = null
    private var told: Session.Choices? = null
    private var isClosed: Boolean = false
    private val restLater: Runnable = Runnable(::rest)

    val position: String? get() = news.comic.status?.position ?: start

    @Synchronized
    fun change(change: Driver.() -> Unit) {
        val wasVisible = surroundings.isVisible
        change()
        if (surroundings.isAttached) wake() else planRest()
        configure()
        if (surroundings.isVisible && !wasVisible) session?.thread?.retry()
    }

    fun load(source: MacfSource?, position: String?) {
        // The old surface goes first, or it could get the new comic's first frame.
        if (Looper.myLooper() == main.looper) view?.clear() else main.post { view?.clear() }
        synchronized(this) {
            if (isClosed) return
            snapshots.refuseAll("another comic was loaded")
            this.source = source
            start = position
            if (session == null) wake() else open()
            if (session == null) news.begin(null)
        }
    }

    @Synchronized
    fun send(command: Command) {
        wake()?.thread?.send(command)
    }

    /** Until the comic has opened this is the [position], which a second rotation may have to save. */
    @Synchronized
    fun restore(position: String) {
        if (wake() != null) start = position
        send(Command.Restore(position))
    }

    @Synchronized
    fun snapshot(width: Int, height: Int, callback: SnapshotCallback) {
        send(snapshots.ask(width, height, callback))
        if (session == null) snapshots.refuseAll(if (isClosed) "the player is closed" else "no comic is loaded")
    }

    @Synchronized
    fun retry() {
        wake()?.thread?.retry()
    }

    @Synchronized
    fun refreshSensors() {
        session?.refreshSensors()
    }

    /** With `null`, the last surface may be destroyed when this returns. */
    @Synchronized
    fun show(target: Target?) {
        this.target = target
        session?.thread?.show(target)
    }

    @Synchronized
    fun close() {
        isClosed = true
        news.listeners.clear()
        snapshots.refuseAll("the player is closed")
        main.removeCallbacks(restLater)
        endSession()
    }

    private fun wake(): Session? {
        if (session == null && source != null && !isClosed) {
            session = Session(context, news).apply { thread.show(target) }
            configure()
            open()
        }
        planRest()
        return session
    }

    private fun open() {
        val opening = source?.let { Opening(context, it, options) }
        news.begin(opening)
        session?.thread?.load(opening)
        start?.let { session?.thread?.send(Command.Restore(it)) }
        planRest()
    }

    private fun configure() {
        val settings =
            settings.copy(
                isPaused = settings.isPaused || surroundings.isCovered,
                isVisible = surroundings.isVisible,
                reducesMotion = reducesMotion ?: surroundings.reducesMotion,
                density = surroundings.density,
                displayRotation = surroundings.rotation,
            )
        val choices = Session.Choices(settings, audioPolicy, vibrates)
        if (choices != told) session?.configure(choices.also { told = it })
    }

    private fun planRest() {
        if (!restsWhenDetached) return
        main.removeCallbacks(restLater)
        if (session != null && !surroundings.isAttached) main.postDelayed(restLater, REST_AFTER_MILLISECONDS)
    }

    @Synchronized
    private fun rest(): Unit = if (snapshots.areAwaited) planRest() else endSession()

    private fun endSession() {
        start = position
        session?.close()
        session = null
        told = null
        news.begin(null)
    }

    private companion object {
        /** Long enough for a row that a list is about to bring back. */
        const val REST_AFTER_MILLISECONDS: Long = 5_000

        val DEFAULTS: Settings =
            Settings(
                isPaused = false,
                isVisible = false,
                fit = Fit.CONTAIN,
                alignmentX = 0.5f,
                alignmentY = 0.5f,
                zoomGestures = true,
                speed = 1.0,
                repeats = false,
                volume = 1f,
                isMuted = false,
                reducesMotion = false,
                frameRateLimit = 0,
                density = 1f,
                displayRotation = DisplayRotation.UPRIGHT,
            )
    }
}
