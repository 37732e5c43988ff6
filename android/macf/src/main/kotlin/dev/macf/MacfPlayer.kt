package dev.macf

import android.content.Context
import dev.macf.core.ArmedTrack
import dev.macf.core.Command
import dev.macf.core.Description
import dev.macf.core.Fit
import dev.macf.core.Gesture
import dev.macf.core.Info
import dev.macf.core.Sensor
import dev.macf.core.SensorFallback
import dev.macf.core.Stage
import dev.macf.core.Status
import java.io.Closeable

/**
 * Plays one comic at a time. Time passes while it is in a [MacfView] that the reader can see.
 *
 * Any thread may call it, and no call waits for the comic or throws. Calls take effect in order, also those made while
 * a comic or a movie is still loading. [close] a player that you made yourself; after that each call does nothing.
 */
public class MacfPlayer(context: Context) : Closeable {
    internal val driver: Driver = Driver(context.applicationContext)

    /** How comics are opened. Set these before [load]. */
    public val options: MacfOptions get() = driver.options

    /** What was last loaded. */
    public val source: MacfSource? get() = driver.source

    /** What the comic says of itself, once it is open. */
    public val info: Info? get() = driver.comic.info

    /** The size and the labels of the current movie, once that is loaded. */
    public val stage: Stage? get() = driver.comic.stage

    /** The state of playback at the last frame. */
    public val status: Status? get() = driver.comic.status

    /** Where the reader is, as a text to store and [restore]. Every later release reads it. */
    public val position: String? get() = driver.comic.position

    /** What the comic waits for now. With [fire], a reader can continue without the gesture or the sensor. */
    public val armedTracks: List<ArmedTrack> get() = driver.comic.controls.armedTracks

    /** The texts of what is on stage. */
    public val descriptions: List<Description> get() = driver.comic.controls.descriptions

    /** The sensors that the comic waits for and can't have. */
    public val missingSensors: Map<Sensor, SensorProblem> get() = driver.events.missingSensors

    internal val sensorFallbacks: List<SensorFallback>
        get() = driver.comic.controls.sensorFallbacks.filter { it.sensor in missingSensors }

    /** Whether the app has paused playback. A new player has not. */
    public val isPaused: Boolean get() = driver.settings.isPaused

    /** How the stage is scaled to the view. */
    public var fit: Fit
        get() = driver.settings.fit
        set(value) = driver.update { settings = settings.copy(fit = value) }

    /** Where the stage lies when it doesn't fill the view, or overflows it: 0 is left and 1 is right. */
    public var alignmentX: Float
        get() = driver.settings.alignmentX
        set(value) = driver.update { settings = settings.copy(alignmentX = value) }

    /** Likewise, from 0 at the top to 1 at the bottom. */
    public var alignmentY: Float
        get() = driver.settings.alignmentY
        set(value) = driver.update { settings = settings.copy(alignmentY = value) }

    /** Whether pinch and double tap zoom. */
    public var zoomGestures: Boolean
        get() = driver.settings.zoomGestures
        set(value) = driver.update { settings = settings.copy(zoomGestures = value) }

    /** How fast time passes, from 0.1 to 8. */
    public var speed: Double
        get() = driver.settings.speed
        set(value) = driver.update { settings = settings.copy(speed = value) }

    /** Whether the first movie follows the last. */
    public var repeats: Boolean
        get() = driver.settings.repeats
        set(value) = driver.update { settings = settings.copy(repeats = value) }

    /** Linear amplitude, from 0 to 1. */
    public var volume: Float
        get() = driver.settings.volume
        set(value) = driver.update { settings = settings.copy(volume = value) }

    /** Whether the sound is muted. It continues unheard. */
    public var isMuted: Boolean
        get() = driver.settings.isMuted
        set(value) = driver.update { settings = settings.copy(isMuted = value) }

    /** The maximum frame rate, to save battery. With 0 it is the display's own rate. */
    public var frameRateLimit: Int
        get() = driver.settings.frameRateLimit
        set(value) = driver.update { settings = settings.copy(frameRateLimit = value) }

    /** Whether the picture cuts instead of moving. `null` follows the system's "remove animations". */
    public var reducesMotion: Boolean?
        get() = driver.reducesMotion
        set(value) = driver.update { reducesMotion = value }

    /** What happens to other apps' sound. */
    public var audioPolicy: AudioPolicy
        get() = driver.audioPolicy
        set(value) = driver.update { audioPolicy = value }

    /** Whether the comic may vibrate. */
    public var vibrates: Boolean
        get() = driver.vibrates
        set(value) = driver.update { vibrates = value }

    /** Adds a listener, which gets the events from now on. */
    public fun addListener(listener: MacfListener) {
        driver.events.listeners += listener
    }

    /** Undoes [addListener]. */
    public fun removeListener(listener: MacfListener) {
        driver.events.listeners -= listener
    }

    /** Replaces the comic, and opens it at its start or at a stored [position]. `null` leaves the player empty. */
    @JvmOverloads
    public fun load(source: MacfSource?, position: String? = null): Unit = driver.load(source, position)

    /** Starts a download again that has given up. That also happens whenever the view comes back into sight. */
    public fun retry(): Unit = driver.retry()

    /** Resumes after [pause]. This doesn't end a comic's own stop. */
    public fun play(): Unit = driver.update { settings = settings.copy(isPaused = false) }

    /** Holds picture and sound, and turns the sensors off. */
    public fun pause(): Unit = driver.update { settings = settings.copy(isPaused = true) }

    /** Goes to a time in the current movie. */
    public fun seek(seconds: Double): Unit = driver.send(Command.Seek(seconds))

    /** Plays a movie from its start. */
    public fun goToMovie(id: String): Unit = driver.send(Command.GoToMovie(id))

    /** Plays the next movie, if there is one. */
    public fun nextMovie(): Unit = driver.send(Command.NextMovie)

    /** Plays the previous movie, if there is one. */
    public fun previousMovie(): Unit = driver.send(Command.PreviousMovie)

    /** Goes to a stored [position]. */
    public fun restore(position: String): Unit = driver.restore(position)

    /** Zooms to between 1 and 16 times the fitted size, about a point in the view's pixels. */
    public fun zoom(factor: Float, x: Float, y: Float): Unit = driver.send(Command.Zoom(factor, x, y))

    /** Moves a stage that overflows the view, by the view's pixels. */
    public fun panBy(x: Float, y: Float): Unit = driver.send(Command.Pan(x, y))

    /** Fires one of the [armedTracks], whatever its condition. */
    public fun fire(track: ArmedTrack): Unit = driver.send(Command.Fire(track.id))

    /** Makes a gesture at a point in stage pixels, as a key or a remote control might. */
    public fun perform(gesture: Gesture, x: Float, y: Float): Unit = driver.send(Command.Perform(gesture, x, y))

    /** Stands in for a sensor, in the units of the comic: three numbers for rotation, two for location, else one. */
    public fun setReading(sensor: Sensor, vararg values: Double): Unit =
        driver.send(Command.SetReading(sensor, values.toList()))

    /** Looks again for the [missingSensors], as after the reader has granted location. */
    public fun refreshSensors(): Unit = driver.refreshSensors()

    /** Draws the current instant at any size, once all of it is here. It needs no view. */
    public fun snapshot(width: Int, height: Int, callback: SnapshotCallback): Unit =
        driver.snapshot(width, height, callback)

    /** Frees everything, and drops the listeners. */
    override fun close(): Unit = driver.close()
}
