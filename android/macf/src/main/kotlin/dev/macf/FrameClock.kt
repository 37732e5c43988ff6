package dev.macf

import android.os.Handler
import android.os.SystemClock
import android.view.Choreographer
import dev.macf.core.Wake
import java.util.concurrent.atomic.AtomicBoolean

/** Nanoseconds on the clock of frames and touches. */
internal fun now(): Long = SystemClock.uptimeMillis() * NANOSECONDS_IN_MILLISECOND

internal const val NANOSECONDS_IN_MILLISECOND: Long = 1_000_000

/** Calls [onFrame] on the handler's thread when a frame is due, and otherwise lets that thread sleep. */
internal class FrameClock(private val handler: Handler, private val onFrame: (now: Long) -> Wake) {
    /** Whether frames are seen. Those that aren't only load, and needn't wait for the display. */
    @Volatile
    var isVisible: Boolean = false

    private val isRequested: AtomicBoolean = AtomicBoolean()
    private val onVsync: Choreographer.FrameCallback = Choreographer.FrameCallback(::frame)
    private val alarm: Runnable = Runnable(::request)
    private val schedule: Runnable =
        Runnable { if (isVisible) Choreographer.getInstance().postFrameCallback(onVsync) else frame(now()) }

    /** Asks for one frame soon, from any thread. */
    fun request() {
        val wasRequested = isRequested.getAndSet(true)
        if (!wasRequested) handler.post(schedule)
    }

    /** Call it on the handler's thread. */
    fun stop() {
        isRequested.set(true)
        handler.removeCallbacks(alarm)
        handler.removeCallbacks(schedule)
        Choreographer.getInstance().removeFrameCallback(onVsync)
    }

    private fun frame(time: Long) {
        isRequested.set(false)
        handler.removeCallbacks(alarm)
        val wake = onFrame(time)
        if (wake is Wake.Now) request()
        if (wake is Wake.At) {
            // A visible frame still has to wait for the refresh, so it aims at the one nearest its time.
            val early = if (isVisible) HALF_A_REFRESH_MILLISECONDS else -1
            handler.postAtTime(alarm, wake.nanoseconds / NANOSECONDS_IN_MILLISECOND - early)
        }
    }

    private companion object {
        const val HALF_A_REFRESH_MILLISECONDS: Int = 7
    }
}
