package dev.macf

import android.graphics.Bitmap
import android.os.Handler
import dev.macf.core.Command
import dev.macf.core.ErrorKind
import dev.macf.core.Event
import java.nio.ByteBuffer
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.atomic.AtomicLong

/** Takes the result of [MacfPlayer.snapshot], on the main thread. */
public fun interface SnapshotCallback {
    /** Exactly one of the two is `null`. */
    public fun onSnapshot(
        bitmap: Bitmap?,
        error: MacfException?,
    )
}

/** The snapshots that have been asked for. Each gets exactly one answer. */
internal class Snapshots(
    private val main: Handler,
) {
    private val tickets: AtomicLong = AtomicLong()
    private val waiting: MutableMap<Long, SnapshotCallback> = ConcurrentHashMap()

    val areAwaited: Boolean get() = waiting.isNotEmpty()

    fun ask(
        width: Int,
        height: Int,
        callback: SnapshotCallback,
    ): Command = Command.Snapshot(tickets.incrementAndGet().also { waiting[it] = callback }, width, height)

    fun take(event: Event) {
        if (event is Event.SnapshotFailed) answer(event.ticket, null, MacfException(event.failure))
        if (event is Event.Snapshot) {
            // In memory this format is premultiplied RGBA too.
            val bitmap = Bitmap.createBitmap(event.width, event.height, Bitmap.Config.ARGB_8888)
            bitmap.copyPixelsFromBuffer(ByteBuffer.wrap(event.pixels))
            answer(event.ticket, bitmap, null)
        }
    }

    fun refuseAll(error: MacfException): Unit = ArrayList(waiting.keys).forEach { answer(it, null, error) }

    fun refuseAll(reason: String): Unit = refuseAll(MacfException(ErrorKind.ARGUMENT, reason))

    private fun answer(
        ticket: Long,
        bitmap: Bitmap?,
        error: MacfException?,
    ) {
        waiting.remove(ticket)?.let { main.post { it.onSnapshot(bitmap, error) } }
    }
}
