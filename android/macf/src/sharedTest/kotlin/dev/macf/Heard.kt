package dev.macf

import android.os.Looper
import dev.macf.core.Info
import dev.macf.core.Sensor
import java.util.concurrent.CopyOnWriteArrayList

/** Writes down what a player tells. */
class Heard : MacfListener {
    val opened = CopyOnWriteArrayList<Info>()
    val movies = CopyOnWriteArrayList<String>()
    val markers = CopyOnWriteArrayList<String>()
    val links = CopyOnWriteArrayList<String>()
    val sounds = CopyOnWriteArrayList<Pair<String, Boolean>>()
    val progress = CopyOnWriteArrayList<Pair<Long, Long?>>()
    val missing = CopyOnWriteArrayList<Map<Sensor, SensorProblem>>()
    val failedAssets = CopyOnWriteArrayList<String>()
    val errors = CopyOnWriteArrayList<MacfException>()

    @Volatile var firstFrames = 0

    @Volatile var ends = 0

    /** Takes the next error, which is then no longer a reason to fail the test. */
    fun takeError(): MacfException {
        waitFor("an error") { errors.isNotEmpty() }
        return errors.removeAt(0)
    }

    private fun note(write: () -> Unit) {
        check(Looper.myLooper() == Looper.getMainLooper()) { "a listener was called on ${Thread.currentThread()}" }
        write()
    }

    override fun onOpened(info: Info) = note { opened += info }

    override fun onFirstFrame() = note { firstFrames++ }

    override fun onProgress(received: Long, total: Long?) = note { progress += received to total }

    override fun onMovie(id: String) = note { movies += id }

    override fun onMarker(value: String) = note { markers += value }

    override fun onLink(url: String, byGesture: Boolean) = false.also { note { links += url } }

    override fun onSound(asset: String, isPlaying: Boolean) = note { sounds += asset to isPlaying }

    override fun onMissingSensors(sensors: Map<Sensor, SensorProblem>) = note { missing += sensors }

    override fun onEnded() = note { ends++ }

    override fun onResourceFailed(asset: String, reason: String) = note { failedAssets += asset }

    override fun onError(error: MacfException) = note { errors += error }
}
