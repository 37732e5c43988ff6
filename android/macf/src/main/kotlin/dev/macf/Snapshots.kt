package dev.macf

import android.graphics.Bitmap
import android.graphics.Color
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
    public fun onSnapshot(bitmap: Bitmap?, error: MacfException?)
}

/** The snapshots that have been asked for. Each gets exactly one answer. */
internal class Snapshots(private val main: Handler) {
    private val tickets: AtomicLong = AtomicLong()
    private val waiting: MutableMap<Long, SnapshotCallback> = ConcurrentHashMap()

    val areAwaited: Boolean get() = waiting.isNotEmpty()

    fun ask(width: Int, height: Int, callback: SnapshotCallback): Command =
        Command.Snapshot(tickets.incrementAndGet().also { waiting[it] = callback }, width, height)

    fun take(event: Event) {
        if (event is Event.SnapshotFailed) answer(event.ticket, null, MacfException(event.failure))
        if (event is Event.Snapshot) answer(event.ticket, bitmapOf(event), null)
    }

    fun refuseAll(error: MacfException): Unit = ArrayList(waiting.keys).forEach { answer(it, null, error) }

    fun refuseAll(reason: String): Unit = refuseAll(MacfException(ErrorKind.ARGUMENT, reason))

    private fun answer(ticket: Long, bitmap: Bitmap?, error: MacfException?) {
        waiting.remove(ticket)?.let { main.post { it.onSnapshot(bitmap, error) } }
    }
}

/** Goes by colours, since Android doesn't promise the order of a bitmap's bytes, and Robolectric has another. */
private fun bitmapOf(snapshot: Event.Snapshot): Bitmap {
    val bitmap = Bitmap.createBitmap(snapshot.width, snapshot.height, Bitmap.Config.ARGB_8888)
    val (pixels, row) = ByteBuffer.wrap(snapshot.pixels).asIntBuffer() to IntArray(snapshot.width)
    for (y in 0 until snapshot.height) {
        pixels.get(row)
        for (x in row.indices) row[x] = colourOf(row[x])
        bitmap.setPixels(row, 0, row.size, 0, y, row.size, 1)
    }
    return bitmap
}

/** From premultiplied RGBA to straight ARGB. */
private fun colourOf(pixel: Int): Int {
    val alpha = pixel and 255
    if (alpha == 0) return 0
    if (alpha == 255) return pixel.rotateRight(8)
    fun straight(shift: Int): Int = minOf(255, ((pixel ushr shift and 255) * 255 + alpha / 2) / alpha)
    return Color.argb(alpha, straight(24), straight(16), straight(8))
}
