package dev.macf.compat.v1

import android.app.Application
import android.graphics.Bitmap
import android.graphics.BitmapFactory
import android.graphics.Color
import android.graphics.SurfaceTexture
import android.os.Looper
import android.view.TextureView
import android.view.View
import android.view.ViewGroup
import android.widget.FrameLayout
import androidx.activity.ComponentActivity
import dev.macf.MacfException
import dev.macf.MacfListener
import dev.macf.MacfPlayer
import dev.macf.MacfSource
import dev.macf.MacfView
import dev.macf.SensorProblem
import dev.macf.SnapshotCallback
import dev.macf.core.ArmedTrack
import dev.macf.core.Info
import dev.macf.core.Sensor
import dev.macf.core.Stage
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.rules.ExternalResource
import org.robolectric.Robolectric
import org.robolectric.RuntimeEnvironment
import org.robolectric.Shadows.shadowOf
import org.robolectric.android.controller.ActivityController
import java.io.File
import java.nio.file.Files
import java.time.Duration
import kotlin.math.abs

val context: Application get() = RuntimeEnvironment.getApplication()

/** The folder of the releases is among the app's assets. */
fun read(path: String): ByteArray = context.assets.open("v1/$path").use { it.readBytes() }

fun comic(name: String): MacfSource = MacfSource.asset(path = "v1/stored/comics/$name.macf")

/** Runs the main thread and its clock until [condition] holds. The deadline only ends a test that has failed. */
fun waitFor(what: String, condition: () -> Boolean) {
    val deadline = System.nanoTime() + Duration.ofSeconds(60).toNanos()
    while (!condition()) {
        assertTrue("timed out waiting for $what", System.nanoTime() < deadline)
        shadowOf(Looper.getMainLooper()).idleFor(Duration.ofMillis(8))
        Thread.sleep(2)
    }
}

fun MacfPlayer.trySnapshot(width: Int, height: Int): Result<Bitmap> {
    var result: Result<Bitmap>? = null
    val callback = object : SnapshotCallback {
        override fun onSnapshot(bitmap: Bitmap?, error: MacfException?) {
            result = if (bitmap != null) Result.success(bitmap) else Result.failure(checkNotNull(error))
        }
    }
    snapshot(width = width, height = height, callback = callback)
    waitFor("a snapshot") { result != null }
    return checkNotNull(result)
}

fun MacfPlayer.picture(width: Int = 40, height: Int = 20): Bitmap = trySnapshot(width, height).getOrThrow()

fun MacfPlayer.waitForMovie(id: String) = waitFor("the movie $id") { status?.run { movie == id && !isBuffering } == true }

/** The first movie of `api` is a red square on the left of a blue stage. */
fun assertShowsHalves(player: MacfPlayer) {
    val picture = player.picture()
    assertEquals(listOf(Color.RED, Color.BLUE), listOf(picture.getPixel(10, 10), picture.getPixel(30, 10)))
}

/** For an opaque frame of `expected`, with the tolerance of the Rust program. */
fun assertShows(player: MacfPlayer, frame: String) {
    val png = read("expected/$frame")
    val expected = BitmapFactory.decodeByteArray(png, 0, png.size)
    val actual = player.picture(expected.width, expected.height)
    val outliers = (0 until expected.width * expected.height).count { index ->
        val (a, b) = listOf(expected, actual).map { it.getPixel(index % it.width, index / it.width) }
        listOf(0, 8, 16, 24).any { shift -> abs((a ushr shift and 255) - (b ushr shift and 255)) > 3 }
    }
    assertTrue("$outliers pixels differ from $frame", outliers <= expected.width * expected.height / 500)
}

fun View.descendants(): List<View> =
    listOf(this) + if (this is ViewGroup) (0 until childCount).flatMap { getChildAt(it).descendants() } else emptyList()

/** Notes each call of a listener as a line of text. */
class Events : MacfListener {
    val lines: MutableList<String> = mutableListOf()
    val errors: MutableList<MacfException> = mutableListOf()

    fun waitFor(line: String) = waitFor("\"$line\"") { line in lines }

    private fun note(line: String) {
        assertEquals(Looper.getMainLooper(), Looper.myLooper())
        lines += line
    }

    override fun onOpened(info: Info) = note("opened ${info.name}")

    override fun onFirstFrame() = note("first frame")

    override fun onBuffering(isBuffering: Boolean) = note("buffering $isBuffering")

    override fun onProgress(received: Long, total: Long?) = note("progress $received of $total")

    override fun onChanged() = note("changed")

    override fun onMovie(id: String) = note("movie $id")

    override fun onStage(stage: Stage) = note("stage ${stage.width} x ${stage.height}")

    override fun onMarker(value: String) = note("marker $value")

    override fun onLink(url: String, byGesture: Boolean): Boolean {
        note("link $url $byGesture")
        return true
    }

    override fun onSound(asset: String, isPlaying: Boolean) = note("sound $asset $isPlaying")

    override fun onArmedTracks(tracks: List<ArmedTrack>) = note("armed ${tracks.map { it.action }}")

    override fun onMissingSensors(sensors: Map<Sensor, SensorProblem>) = note("missing $sensors")

    override fun onEnded() = note("ended")

    override fun onResourceFailed(asset: String, reason: String) = note("failed $asset ${reason.isNotEmpty()}")

    override fun onError(error: MacfException) {
        errors += error
    }
}

/** An app around the library. It closes its players and its activity after each test. */
class App : ExternalResource() {
    val events: Events = Events()
    val folder: File by lazy { Files.createTempDirectory(context.cacheDir.toPath(), "compat").toFile() }
    private val players: MutableList<MacfPlayer> = mutableListOf()
    private val textures: MutableList<TextureView> = mutableListOf()
    private val controller: Lazy<ActivityController<ComponentActivity>> =
        lazy { Robolectric.buildActivity(ComponentActivity::class.java).setup() }
    val activity: ComponentActivity get() = controller.value.get()

    fun adopt(player: MacfPlayer): MacfPlayer = player.apply {
        players += this
        options.playsSound = false
        options.cacheFolder = folder
        addListener(listener = events)
    }

    fun newPlayer(): MacfPlayer = adopt(MacfPlayer(context = context))

    /** Returns once `api` is at that movie in a view of 400 x 200 pixels. */
    fun show(movie: String = "halves", setUp: (MacfView) -> Unit = {}): MacfView {
        val view = MacfView(activity)
        adopt(view.player)
        setUp(view)
        activity.setContentView(FrameLayout(activity).apply { addView(view, 400, 200) })
        view.load(source = comic("api"))
        waitForFirstFrame(view)
        view.player.goToMovie(id = movie)
        view.player.waitForMovie(movie)
        view.player.picture()
        return view
    }

    /** Robolectric never draws a TextureView, so this gives it a surface when Android would. */
    fun waitForFirstFrame(view: MacfView) = waitFor("a first frame") {
        for (texture in view.descendants().filterIsInstance<TextureView>().filter { it.tag == null && it.width > 0 }) {
            val surface = SurfaceTexture(0)
            texture.tag = surface
            textures += texture
            texture.surfaceTextureListener?.onSurfaceTextureAvailable(surface, texture.width, texture.height)
        }
        "first frame" in events.lines
    }

    override fun after() {
        textures.forEach { it.surfaceTextureListener?.onSurfaceTextureDestroyed(it.tag as SurfaceTexture) }
        if (controller.isInitialized()) controller.value.close()
        players.forEach(MacfPlayer::close)
        // Robolectric resets Android after a test, and a thread that is still ending then never does.
        waitFor("the players' threads") { Thread.getAllStackTraces().keys.none { it.name.startsWith("macf-") } }
        assertEquals(emptyList<MacfException>(), events.errors)
    }
}
