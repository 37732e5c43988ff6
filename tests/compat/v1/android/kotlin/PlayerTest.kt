package dev.macf.compat.v1

import android.graphics.Color
import android.net.Uri
import dev.macf.AudioPolicy
import dev.macf.MacfException
import dev.macf.MacfHttpClient
import dev.macf.MacfListener
import dev.macf.MacfLog
import dev.macf.MacfOptions
import dev.macf.MacfPlayer
import dev.macf.MacfSource
import dev.macf.SensorProblem
import dev.macf.core.ArmedTrack
import dev.macf.core.Backend
import dev.macf.core.Bounds
import dev.macf.core.Description
import dev.macf.core.ErrorKind
import dev.macf.core.Fit
import dev.macf.core.Gesture
import dev.macf.core.Info
import dev.macf.core.Label
import dev.macf.core.LogLevel
import dev.macf.core.Movie
import dev.macf.core.ReadingDirection
import dev.macf.core.Sensor
import dev.macf.core.Stage
import dev.macf.core.Status
import dev.macf.core.TrackId
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertNotEquals
import org.junit.Assert.assertNull
import org.junit.Assert.assertSame
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.RobolectricTestRunner
import java.io.Closeable
import java.io.File
import java.util.concurrent.CopyOnWriteArrayList

/** `MacfPlayer` and the values that it takes and returns. The comic is `sources/api/comic.json`. */
@RunWith(RobolectricTestRunner::class)
class PlayerTest {
    @get:Rule val app: App = App()

    private fun Bounds.toList(): List<Float> = listOf(x, y, width, height)

    private fun takeError(): MacfException {
        waitFor("an error") { app.events.errors.isNotEmpty() }
        return app.events.errors.removeAt(0)
    }

    @Test
    fun eachEnumKeepsItsEntries() {
        fun assertKeepsOrder(entries: List<Enum<*>>, vararg released: Enum<*>) =
            assertEquals(released.toList(), entries.filter { it in released })
        assertKeepsOrder(Fit.entries, Fit.CONTAIN, Fit.COVER, Fit.FILL, Fit.WIDTH, Fit.HEIGHT, Fit.UNSCALED)
        assertKeepsOrder(Backend.entries, Backend.AUTO, Backend.VULKAN, Backend.GL, Backend.METAL)
        assertKeepsOrder(LogLevel.entries, LogLevel.ERROR, LogLevel.WARNING, LogLevel.INFO, LogLevel.DEBUG)
        assertKeepsOrder(AudioPolicy.entries, AudioPolicy.MIX, AudioPolicy.DUCK, AudioPolicy.INTERRUPT)
        assertKeepsOrder(SensorProblem.entries, SensorProblem.ABSENT, SensorProblem.NOT_PERMITTED, SensorProblem.TURNED_OFF)
        assertKeepsOrder(
            ReadingDirection.entries,
            ReadingDirection.LEFT_TO_RIGHT, ReadingDirection.RIGHT_TO_LEFT, ReadingDirection.TOP_TO_BOTTOM,
        )
        assertKeepsOrder(
            ErrorKind.entries,
            ErrorKind.IO, ErrorKind.NETWORK, ErrorKind.NOT_MACF, ErrorKind.INVALID, ErrorKind.LIMIT, ErrorKind.GPU,
            ErrorKind.ARGUMENT, ErrorKind.SETUP, ErrorKind.INTERNAL,
        )
    }

    @Test
    fun eachSettingHasItsDefaultAndKeepsItsValue() {
        fun MacfPlayer.settings(): List<Any?> = listOf(
            fit, alignmentX, alignmentY, zoomGestures, speed, repeats, volume, isMuted, frameRateLimit, reducesMotion,
            audioPolicy, vibrates, isPaused,
        )
        val player = app.newPlayer()
        assertEquals(
            listOf(Fit.CONTAIN, 0.5f, 0.5f, true, 1.0, false, 1f, false, 0, null, AudioPolicy.MIX, true, false),
            player.settings(),
        )
        with(player) {
            fit = Fit.UNSCALED
            alignmentX = 1f
            alignmentY = 0f
            zoomGestures = false
            speed = 2.0
            repeats = true
            volume = 0.5f
            isMuted = true
            frameRateLimit = 30
            reducesMotion = true
            audioPolicy = AudioPolicy.DUCK
            vibrates = false
            pause()
        }
        assertEquals(
            listOf(Fit.UNSCALED, 1f, 0f, false, 2.0, true, 0.5f, true, 30, true, AudioPolicy.DUCK, false, true),
            player.settings(),
        )
        player.load(comic("api"))
        val picture = player.picture(80, 80)
        assertEquals(listOf(Color.RED, Color.BLUE, 0), listOf(50 to 10, 70 to 10, 50 to 30).map { (x, y) -> picture.getPixel(x, y) })
    }

    @Test
    fun eachOptionHasItsDefaultAndCanBeSet() {
        with(MacfOptions()) {
            assertEquals(
                listOf(Backend.AUTO, null, true, true, null, 256L shl 20, Long.MAX_VALUE, Long.MAX_VALUE),
                listOf(backend, memoryBudget, playsSound, fetchesEverything, cacheFolder, cacheBytes, mostPicturePixels, mostResourceBytes),
            )
            assertSame(MacfHttpClient.DEFAULT, httpClient)
        }
        val player = app.newPlayer()
        player.options.backend = Backend.VULKAN
        player.options.memoryBudget = 16L shl 20
        player.options.mostPicturePixels = 1000L
        player.options.mostResourceBytes = 1L shl 20
        player.load(comic("api"))
        assertShowsHalves(player)
        assertEquals(ErrorKind.LIMIT, (player.trySnapshot(100, 100).exceptionOrNull() as MacfException).kind)
    }

    @Test
    fun eachSourceOpens() {
        val bytes = read("stored/comics/api.macf")
        val file = File(app.folder, "api.macf").apply { writeBytes(bytes) }
        val sources = listOf(
            comic("api"), MacfSource.file(file = file), MacfSource.uri(uri = Uri.fromFile(file)), MacfSource.bytes(bytes = bytes),
        )
        val player = app.newPlayer()
        for (source in sources) {
            player.load(source = source)
            assertEquals(source, player.source)
            assertShowsHalves(player)
        }
        assertEquals(MacfSource.file(file), sources[1])
        assertNotEquals(comic("book"), sources[0])
        player.load(null)
        assertEquals(listOf(null, null, null, null), listOf(player.source, player.info, player.stage, player.status))
    }

    @Test
    fun aComicDescribesItself() {
        val player = app.show().player
        assertTrue(app.events.lines.containsAll(listOf("opened Api", "movie halves", "stage 40.0 x 20.0", "armed [gotoMovie]")))

        val info: Info = checkNotNull(player.info)
        assertEquals(listOf("Api", "Plain colours.", "English"), listOf<String>(info.name, info.summary, info.language))
        assertEquals(listOf("Ann", "Bo") to ReadingDirection.RIGHT_TO_LEFT, info.authors to info.direction)
        val last: Movie = info.movies.last()
        assertEquals("last" to 1.0, last.id to last.seconds)

        val stage: Stage = checkNotNull(player.stage)
        val label: Label = stage.labels.single()
        assertEquals(listOf(40f, 20f, "later", 600.0), listOf(stage.width, stage.height, label.name, label.time))

        val description: Description = player.descriptions.single()
        assertEquals("A red square" to listOf(0f, 0f, 200f, 200f), description.text to description.bounds.toList())
        val track: ArmedTrack = player.armedTracks.single()
        assertEquals(
            listOf(listOf(Gesture.TAP), null, "gotoMovie", true, "A red square", description.bounds),
            listOf(track.gestures, track.sensor, track.action, track.movesStory, track.text, track.bounds),
        )
        val id: TrackId = track.id
        assertTrue(id.movie == 0 && id.node >= 0 && id.track == 0)
        player.fire(track = track)
        app.events.waitFor("stage 20.0 x 40.0")
    }

    @Test
    fun theControlsMoveThroughTheComic() {
        val player = app.show { it.player.pause() }.player
        player.nextMovie()
        player.waitForMovie("green")
        player.previousMovie()
        player.waitForMovie("halves")
        player.goToMovie("slide")
        player.seek(seconds = 900.0)
        waitFor("the seek") { player.status?.time == 900.0 }
        assertEquals(Color.BLUE, player.picture().getPixel(2, 10))

        val status: Status = checkNotNull(player.status)
        assertEquals(
            listOf("slide", 2, false, false, false, 1f, player.position),
            with(status) { listOf(movie, movieIndex, isPlaying, isBuffering, hasEnded, zoom, position) },
        )
        player.goToMovie("halves")
        player.waitForMovie("halves")
        player.zoom(factor = 2f, x = 0f, y = 0f)
        player.panBy(x = -100f, y = 0f)
        waitFor("the zoom and the pan") { player.status?.zoom == 2f && player.descriptions.singleOrNull()?.bounds?.width == 300f }

        player.restore(position = status.position)
        waitFor("the restore") { player.position == status.position }
        player.play()
        waitFor("time to pass") { checkNotNull(player.status).run { isPlaying && time > 900.0 } }
    }

    @Test
    fun theLastMovieReportsItsMarkersItsSoundAndItsEnd() {
        val player = app.show("last") {
            it.player.options.playsSound = true
            it.player.isMuted = true
        }.player
        app.events.waitFor("ended")
        assertEquals(
            listOf("movie last", "marker begun", "sound tone true", "sound tone false", "marker 2.5", "ended"),
            app.events.lines.dropWhile { it != "movie last" }.filter { it.substringBefore(' ') in setOf("movie", "marker", "sound", "ended") },
        )
        waitFor("the status") { player.status?.hasEnded == true }
    }

    @Test
    fun theAppStandsInForEachGestureAndSensor() {
        val player = app.show("gestures").player
        val gestures = listOf(
            Gesture.SWIPE_LEFT, Gesture.SWIPE_RIGHT, Gesture.SWIPE_DOWN, Gesture.SWIPE_UP, Gesture.LONG_PRESS, Gesture.TAP,
        )
        for ((index, gesture) in gestures.withIndex()) {
            player.perform(gesture = gesture, x = 10f, y = 10f)
            app.events.waitFor("link gesture:${index + 1} true")
        }

        player.goToMovie("sensors")
        player.waitForMovie("sensors")
        val readings = listOf(
            Triple(Sensor.LIGHT, "light_intensity", doubleArrayOf(5.0)),
            Triple(Sensor.DIRECTION, "direction", doubleArrayOf(1.5)),
            Triple(Sensor.LOCATION, "location", doubleArrayOf(-5.25, 49.5)),
            Triple(Sensor.AIR_PRESSURE, "air_pressure", doubleArrayOf(850.0)),
            Triple(Sensor.TEMPERATURE, "temperature", doubleArrayOf(45.0)),
            Triple(Sensor.ACCELERATION, "accelerator", doubleArrayOf(20.0)),
            Triple(Sensor.ANGULAR_ACCELERATION, "angle_accelerator", doubleArrayOf(30.0)),
        )
        for ((sensor, name, values) in readings) {
            player.setReading(sensor = sensor, values = values)
            app.events.waitFor("link sensor:$name false")
        }
        player.setReading(Sensor.ROTATION, 45.0, 0.0, 0.0)
        app.events.waitFor("link sensor:rotation false")
    }

    @Test
    fun errorsGoToTheListenerAndAreNeverThrown() {
        val player = app.newPlayer()
        player.load(comic("damaged"))
        assertEquals(Color.BLUE, player.picture().getPixel(10, 10))
        app.events.waitFor("failed red true")

        player.goToMovie("absent")
        val error: MacfException = takeError()
        val message: String = error.message
        val exception: Exception = error
        assertTrue(error.kind == ErrorKind.ARGUMENT && "absent" in message && exception.message == message)

        player.load(comic("absent"))
        assertEquals(ErrorKind.IO, takeError().kind)
        player.load(MacfSource.bytes(read("sources/page.png")))
        assertEquals(ErrorKind.NOT_MACF, takeError().kind)
    }

    @Test
    fun aRemovedListenerHearsNothingAndAClosedPlayerDoesNothing() {
        val player = app.newPlayer()
        player.addListener(object : MacfListener {})
        player.removeListener(listener = app.events)
        player.load(comic("api"))
        assertShowsHalves(player)
        assertEquals(emptyList<String>(), app.events.lines)

        val closeable: Closeable = player
        closeable.close()
        player.nextMovie()
        var failure: MacfException? = null
        player.snapshot(1, 1) { bitmap, error -> failure = error.also { assertNull(bitmap) } }
        waitFor("the refusal") { failure != null }
        assertFalse(object : MacfListener {}.onLink(url = "a", byGesture = true))
    }

    @Test
    fun theLogGoesToTheAppsSink() {
        val (level, sink) = MacfLog.level to MacfLog.sink
        assertEquals(LogLevel.WARNING, level)
        val lines = CopyOnWriteArrayList<Pair<LogLevel, String>>()
        try {
            MacfLog.level = LogLevel.INFO
            MacfLog.sink = MacfLog.Sink { lineLevel, text -> lines += lineLevel to text }
            MacfLog.sink.write(level = LogLevel.DEBUG, text = "ours")
            app.newPlayer().apply { load(comic("damaged")) }.picture()
            waitFor("a warning") { lines.any { (lineLevel, text) -> lineLevel == LogLevel.WARNING && "red" in text } }
            assertEquals(LogLevel.DEBUG to "ours", lines.first())
        } finally {
            MacfLog.level = level
            MacfLog.sink = sink
        }
    }

    @Test
    fun aStoredPositionOpensAtItsFrame() {
        val player = app.newPlayer()
        for ((name, frame) in listOf("stopped" to "8.875", "ended" to "14")) {
            player.load(source = comic("tour-standard"), position = read("stored/positions/$name.json").decodeToString())
            assertShows(player, "tour/$frame.png")
        }
    }
}
