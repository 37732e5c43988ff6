package dev.macf

import android.view.Gravity
import android.widget.FrameLayout
import androidx.test.core.app.ActivityScenario
import org.junit.rules.TestRule
import org.junit.runner.Description
import org.junit.runners.model.Statement
import java.io.File
import java.nio.file.Files
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.math.roundToInt

fun dp(length: Int): Int = (length * app.resources.displayMetrics.density).roundToInt()

/** An app around the library. A test fails if it leaves an error untaken, or a thread of the library dies or stays. */
class PlayerFixture : TestRule {
    val events = RecordingListener()
    val folder: File by lazy { Files.createTempDirectory(app.cacheDir.toPath(), "test").toFile() }
    lateinit var scenario: ActivityScenario<TestActivity>

    @Volatile lateinit var activity: TestActivity

    @Volatile lateinit var view: MacfView
    val player: MacfPlayer get() = view.player
    private val players = CopyOnWriteArrayList<MacfPlayer>()

    /** Listens to a player, and closes it after the test. */
    fun adopt(player: MacfPlayer): MacfPlayer = player.apply {
        players += this
        options.playsSound = false
        options.cacheFolder = File(folder, "cache")
        // An emulator may have its animations off.
        reducesMotion = false
        addListener(events)
    }

    fun newPlayer(source: MacfSource? = null): MacfPlayer = adopt(MacfPlayer(app)).apply { source?.let(::load) }

    /** Starts an activity with a view of 100 dp square. [prepare] runs in each `onCreate`. */
    fun launch(prepare: (MacfView) -> Unit = {}) {
        TestActivity.fill = { created ->
            activity = created
            view = MacfView(created).apply { id = android.R.id.custom }
            adopt(view.player)
            created.root.addView(view, FrameLayout.LayoutParams(dp(100), dp(100), Gravity.CENTER))
            prepare(view)
        }
        scenario = ActivityScenario.launch(TestActivity::class.java)
    }

    /** Returns once a movie of a test comic is on the screen. */
    fun show(name: String, movie: String? = null, prepare: (MacfView) -> Unit = {}) {
        awaitFirstFrame {
            launch { view ->
                prepare(view)
                view.load(comic(name))
            }
        }
        movie?.let(::goTo)
    }

    fun goTo(movie: String) {
        player.goToMovie(movie)
        player.settle()
        waitFor("the movie $movie") { player.status?.run { this.movie == movie && !isBuffering } == true }
    }

    fun awaitFirstFrame(cause: () -> Unit) {
        val before = events.firstFrames
        cause()
        waitFor("a first frame") { events.firstFrames > before }
    }

    /** The links since the last call. The test comics tell by links what has been set off. */
    fun takeLinks(): List<String> {
        player.settle()
        return events.links.toList().also { events.links.clear() }
    }

    override fun apply(test: Statement, description: Description): Statement = object : Statement() {
        override fun evaluate() {
            val (crashes, usual) = CopyOnWriteArrayList<Throwable>() to Thread.getDefaultUncaughtExceptionHandler()
            Thread.setDefaultUncaughtExceptionHandler { _, crash -> crashes += crash }
            val failures = listOf(runCatching(test::evaluate), runCatching(::finish)).mapNotNull {
                it.exceptionOrNull()
            }
            Thread.setDefaultUncaughtExceptionHandler(usual)
            val all = crashes + failures + events.errors
            all.firstOrNull()?.let { first -> throw first.apply { all.drop(1).forEach(::addSuppressed) } }
        }
    }

    private fun finish() {
        if (::scenario.isInitialized) scenario.close()
        TestActivity.fill = {}
        players.forEach(MacfPlayer::close)
        waitFor("the library's threads to end") { libraryThreads().isEmpty() }
        folder.deleteRecursively()
    }
}
