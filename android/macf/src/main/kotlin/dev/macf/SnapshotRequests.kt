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
    public fun onSnapshot(bitmap: Bitmap?, error: MacfException?)
}

/** The snapshots that have been requested. Each gets exactly one answer. */
internal class SnapshotRequests(private val main: Handler) {
    private val lastId: AtomicLong = AtomicLong()
    private val callbacks: MutableMap<Long, SnapshotCallback> = ConcurrentHashMap()

    val isEmpty: Boolean get() = callbacks.isEmpty()

    /** Returns the command to send. */
    fun add(width: Int, height: Int, callback: SnapshotCallback): Command {
        val id = lastId.incrementAndGet()
        callbacks[id] = callback
        return Command.Snapshot(id, width, height)
    }

    fun receive(event: Event) {
        if (event is Event.SnapshotFailed) answer(event.id, null, MacfException(event.failure))
        if (event is Event.Snapshot) answer(event.id, bitmapOf(event), null)
    }

    fun failAll(error: MacfException): Unit = ArrayList(callbacks.keys).forEach { answer(it, null, error) }

    fun failAll(reason: String): Unit = failAll(MacfException(ErrorKind.ARGUMENT, reason))

    private fun answer(id: Long, bitmap: Bitmap?, error: MacfException?) {
        val callback = callbacks.remove(id) ?: return
        main.post { callback.onSnapshot(bitmap, error) }
    }
}

/** `ARGB_8888` stores premultiplied red, green, blue and alpha in this order, as the core returns them. */
private fun bitmapOf(snapshot: Event.Snapshot): Bitmap {
    val bitmap = Bitmap.createBitmap(snapshot.width, snapshot.height, Bitmap.Config.ARGB_8888)
    bitmap.copyPixelsFromBuffer(ByteBuffer.wrap(snapshot.pixels))
    return bitmap
}
