package dev.macf

import android.content.ActivityNotFoundException
import android.content.Context
import android.content.Intent
import android.net.Uri
import android.os.Handler
import dev.macf.core.Controls
import dev.macf.core.Event
import dev.macf.core.Info
import dev.macf.core.LogLevel
import dev.macf.core.Sensor
import dev.macf.core.Stage
import dev.macf.core.Status
import java.util.concurrent.CopyOnWriteArraySet

/** Keeps what is known of the current comic, and tells the listeners on the main thread. */
internal class News(private val context: Context, private val main: Handler, private val snapshots: Snapshots) :
    Session.Output {
    /** One load, and what has been heard of it. News of any other is dropped. */
    class Comic(val opening: Opening?) {
        @Volatile var status: Status? = null

        @Volatile var info: Info? = null

        @Volatile var stage: Stage? = null

        @Volatile var controls: Controls = Controls(emptyList(), emptyList())
    }

    val listeners: MutableSet<MacfListener> = CopyOnWriteArraySet()

    @Volatile
    var comic: Comic = Comic(null)
        private set

    @Volatile
    var missingSensors: Map<Sensor, SensorProblem> = emptyMap()
        private set

    @Volatile
    var onTouched: ((Event.Touched) -> Unit)? = null

    fun begin(opening: Opening?) {
        val (old, new) = comic to Comic(opening)
        comic = new
        if (old.controls !=
            new.controls
        ) {
            main.post { listeners.forEach { it.onArmedTracks(comic.controls.armedTracks) } }
        }
    }

    override fun onStatus(status: Status?, opening: Opening?) {
        comic.takeIf { it.opening === opening }?.status = status
    }

    override fun onEvents(events: List<Event>, opening: Opening?) {
        // A listener may load another comic between two events.
        main.post { events.forEach { event -> comic.takeIf { it.opening === opening }?.let { tell(event, it) } } }
        // Afterwards, so that a snapshot's callback finds `info` and `stage` as they are in its picture.
        events.forEach(snapshots::take)
    }

    override fun onFailure(error: MacfException, opening: Opening?) {
        if (comic.opening === opening) snapshots.refuseAll(error)
        main.post { if (comic.opening === opening) listeners.forEach { it.onError(error) } }
    }

    override fun onMissingSensors(sensors: Map<Sensor, SensorProblem>) {
        main.post {
            missingSensors = sensors
            listeners.forEach { it.onMissingSensors(sensors) }
        }
    }

    private fun tell(event: Event, comic: Comic) {
        if (event is Event.Opened) comic.info = event.info
        if (event is Event.StageChanged) comic.stage = event.stage
        if (event is Event.ControlsChanged) comic.controls = event.controls
        if (event is Event.Touched) onTouched?.invoke(event)
        if (event is Event.Link) follow(event)
        listeners.forEach { it.hear(event) }
    }

    private fun MacfListener.hear(event: Event): Unit = when (event) {
        is Event.Opened -> onOpened(event.info)
        is Event.FirstFrame -> onFirstFrame()
        is Event.Buffering -> onBuffering(event.isBuffering)
        is Event.Progress -> onProgress(event.received, event.total)
        is Event.Changed -> onChanged()
        is Event.MovieBegan -> onMovie(event.id)
        is Event.StageChanged -> onStage(event.stage)
        is Event.Marker -> onMarker(event.value)
        is Event.Sound -> onSound(event.asset, event.isPlaying)
        is Event.ControlsChanged -> onArmedTracks(event.controls.armedTracks)
        is Event.Ended -> onEnded()
        is Event.ResourceFailed -> onResourceFailed(event.asset, event.reason)
        is Event.Failed -> onError(MacfException(event.failure))
        else -> Unit
    }

    private fun follow(link: Event.Link) {
        val isTaken = listeners.map { it.onLink(link.url, link.byGesture) }.any { it }
        if (isTaken || !link.isSafe) return
        val intent = Intent(Intent.ACTION_VIEW, Uri.parse(link.url).normalizeScheme())
        try {
            context.startActivity(intent.addCategory(Intent.CATEGORY_BROWSABLE).addFlags(Intent.FLAG_ACTIVITY_NEW_TASK))
        } catch (_: ActivityNotFoundException) {
            MacfLog.write(LogLevel.WARNING, "no app can open ${link.url}")
        }
    }
}
